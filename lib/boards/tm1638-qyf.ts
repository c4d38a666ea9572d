import type { Board, BoardKey } from '../model/board';
import { eightDigits, TM1638_WARNINGS, TM1638_WIRING, tm1638Settings } from './tm1638';

// Eight digits over four rows of four keys. Each GRID is one stroke of every digit.

const KEY_NAMES = [
  ['1', '2', '3', 'up'],
  ['4', '5', '6', 'down'],
  ['7', '8', '9', 'next'],
  ['back', '0', 'ok', 'S16'],
];

/** S1 to S8 are KS1 to KS8 on K1, and S9 to S16 the same on K2. */
const KEYS = KEY_NAMES.flat().map((name, index): BoardKey => ({
  number: index + 1,
  name,
  row: (index % 8) + 1,
  column: Math.floor(index / 8) + 1,
  printedAt: { row: Math.floor(index / 4) + 1, column: (index % 4) + 1 },
}));

/** `digitPins` has the SEG pin of each digit, from the left. */
export function qyfBoard<Name extends string>(
  name: Name,
  title: string,
  digitPins: readonly number[],
): Board<Name> {
  return {
    name,
    title,
    settings() {
      const main = eightDigits((digit, stroke) => `SEG${digitPins[digit - 1]}/COM${stroke}`);
      return tm1638Settings({ main }, { keyDiodes: false });
    },
    keys: KEYS,
    header: [
      { label: 'VCC', signal: 'supply' },
      { label: 'STB', signal: 'enablePin' },
      { label: 'CLK', signal: 'clock' },
      { label: 'DIO', signal: 'data' },
      { label: 'GND', signal: 'ground' },
    ],
    suggested: TM1638_WIRING,
    leds: { lamps: [] },
    warnings: [
      ...TM1638_WARNINGS,
      'The keys have no diodes, so press one at a time. Two at once can light stray segments, and a third may be ignored.',
      'The board is made in two ways. If 12345678 shows as 56781234, choose the other QYF board.',
    ],
  };
}

export const TM1638_QYF = qyfBoard(
  'tm1638-qyf',
  'TM1638 QYF (8 digits, 16 keys)',
  [8, 7, 6, 5, 4, 3, 2, 1],
);
