import { cellPitch } from '../glass/drawing/stroke-paths';
import { ICON_SIZE } from '../glass/drawing/icon-shapes';
import type { FieldLayout } from '../glass/format';
import type { Board, BoardKey } from '../model/board';
import { range } from '../values/basic';
import { eightDigits, TM1638_WARNINGS, TM1638_WIRING, tm1638Settings } from './tm1638';

// Eight digits, with an LED above each and a key below.

const NUMBERS = range(1, 8);
const KEY_NAMES = ['back', 'down', 'up', 'ok', 'next'];
const DIGITS_Y = ICON_SIZE + 14;

const ledName = (number: number): string => `led${number}`;

function led(number: number): [string, FieldLayout] {
  const x = (number - 0.5) * cellPitch(7) - ICON_SIZE / 2;
  return [
    ledName(number),
    { type: 'icon', segments: [`SEG9/COM${number}`], shape: 'dot', x, y: 0 },
  ];
}

/** All are on K3: S1 to S4 on the odd KS lines, and S5 to S8 on the even ones. */
function key(number: number): BoardKey {
  return {
    number,
    name: KEY_NAMES.at(number - 1) ?? `S${number}`,
    row: number <= 4 ? 2 * number - 1 : 2 * (number - 4),
    column: 3,
    printedAt: { row: 1, column: number },
  };
}

export const TM1638_LED_KEY: Board<'tm1638-led-key'> = {
  name: 'tm1638-led-key',
  title: 'TM1638 LED&KEY (8 digits, 8 LEDs, 8 keys)',
  settings() {
    const digits = eightDigits((digit, stroke) => `SEG${stroke}/COM${digit}`);
    const fields = {
      main: { ...digits, x: 0, y: DIGITS_Y },
      ...Object.fromEntries(NUMBERS.map(led)),
    };
    return tm1638Settings(fields, { keyDiodes: true });
  },
  keys: NUMBERS.map(key),
  header: [
    { label: 'VCC', signal: 'supply' },
    { label: 'GND', signal: 'ground' },
    { label: 'STB', signal: 'enablePin' },
    { label: 'CLK', signal: 'clock' },
    { label: 'DIO', signal: 'data' },
  ],
  suggested: TM1638_WIRING,
  leds: { lamps: NUMBERS.map(ledName) },
  warnings: TM1638_WARNINGS,
};
