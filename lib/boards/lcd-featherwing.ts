import { range } from '../values/basic';
import { cellPitch } from '../glass/drawing/stroke-paths';
import { type CellLayout, type FieldLayout, type GlassLayout, glassOf } from '../glass/format';
import type { Board } from '../model/board';

// Oddly Specific Objects' LCD FeatherWing (Adafruit 5581): a sign, five digits and seven symbols.

const DIGIT_COUNT = 5;
const DIGIT_BEFORE_COLON = 2;

const at = (pin: number, common: number): string => `SEG${pin}/COM${common}`;

/** Digits count from 1 at the left. */
function digitCell(digit: number): CellLayout {
  const [left, right] = [2 * digit, 2 * digit + 1];
  const cell: CellLayout = {
    a: at(left, 0),
    b: at(right, 0),
    c: at(right, 1),
    d: at(right, 3),
    e: at(left, 3),
    f: at(left, 1),
    g: at(right, 2),
  };
  // A dot is on the first pin of the digit that follows it.
  if (digit < DIGIT_COUNT) cell.dp = at(left + 2, 2);
  if (digit === DIGIT_BEFORE_COLON) cell.colon = at(0, 3);
  return cell;
}

function icon(address: string, x: number, y: number, shape?: string): FieldLayout {
  return { type: 'icon', segments: [address], x, y, ...(shape && { shape }) };
}

function glass(): GlassLayout {
  const sign: CellLayout = { g: at(2, 2) };
  const cells = [sign, ...range(1, DIGIT_COUNT).map(digitCell)];
  const rightX = cells.length * cellPitch(7);
  const fields: Record<string, FieldLayout> = {
    main: { type: 'text', cells, x: 0, y: 0 },
    // Four symbols stand around the sign, and three in a column after the digits.
    bell: icon(at(1, 0), -24, 0, 'bell'),
    wifi: icon(at(1, 1), 20, 0, 'wifi'),
    moon: icon(at(1, 3), -24, 68, 'moon'),
    data: icon(at(1, 2), 20, 68, 'arrows'),
    am: icon(at(0, 0), rightX, 0),
    pm: icon(at(0, 1), rightX, 34),
    battery: icon(at(0, 2), rightX, 68, 'battery'),
  };
  return glassOf(Object.entries(fields), {
    source:
      'LCD FeatherWing. Pin table model-transcribed from joeycastillo/LCD-FeatherWing. Not tried on the glass itself.',
  });
}

export const LCD_FEATHERWING: Board<'lcd-featherwing'> = {
  name: 'lcd-featherwing',
  title: 'LCD FeatherWing (Adafruit 5581)',
  settings: () => ({ model: 'BU9796AMUV', commons: 4, vdd: 3.3, glass: glass() }),
  header: [
    { label: '3V3', signal: 'supply' },
    { label: 'GND', signal: 'ground' },
    { label: 'SCL', signal: 'clock' },
    { label: 'SDA', signal: 'data' },
  ],
  suggested: { transport: 'i2c' },
  warnings: [
    'Power it from 3.3 V, never from 5 V. Its glass is made for 3 V, and the board pulls SDA and SCL up to its supply.',
    'The glass and the header come loose, and must be soldered first.',
    'Only these four pins of the Feather header are used. Leave the others open.',
    'Its I²C address, 3Eh, is fixed. No other device on the same I²C bus may have that address.',
  ],
};
