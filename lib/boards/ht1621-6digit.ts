import { range } from '../values/basic';
import type { GlassLayout } from '../glass/format';
import type { Board } from '../model/board';

// The module that is marked PDC-6X1. The pins of its glass are on SEG0 to SEG11, in order.

/** Digits count from 1, on the left. A dot shares a pin with the digit after it. */
function cellOf(digit: number): Record<string, string> {
  const [right, left] = [`SEG${12 - 2 * digit}`, `SEG${13 - 2 * digit}`];
  const hasDot = digit >= 3 && digit <= 5;
  return {
    a: `${right}/COM3`,
    b: `${right}/COM2`,
    c: `${right}/COM1`,
    d: `${left}/COM0`,
    e: `${left}/COM1`,
    f: `${left}/COM3`,
    g: `${left}/COM2`,
    ...(hasDot && { dp: `SEG${10 - 2 * digit}/COM0` }),
  };
}

/** The same as the preset. That is read from a pin table, and every start would have to load the importer. */
function glass(): GlassLayout {
  return {
    version: 1,
    fields: {
      main: { type: 'text', cells: range(1, 6).map(cellOf) },
      battery: { type: 'bar', segments: ['SEG6/COM0', 'SEG8/COM0', 'SEG10/COM0'] },
    },
    source:
      'The glass of the usual hobby module (6 digits, battery). Pin table model-transcribed from petrkr/SegLCDLib and valerionew/ht1621-7-seg. Not tried on the glass itself.',
  };
}

export const HT1621_6DIGIT: Board<'ht1621-6digit'> = {
  name: 'ht1621-6digit',
  title: 'HT1621 LCD module (6 digits and a battery)',
  settings: () => ({ model: 'HT1621', commons: 4, vdd: 3.3, glass: glass() }),
  header: [
    { label: 'CS', signal: 'enablePin' },
    { label: 'WR', signal: 'clock' },
    { label: 'Data', signal: 'data' },
    { label: 'Gnd', signal: 'ground' },
    { label: 'Vcc', signal: 'supply' },
    { label: 'Led+', signal: 'unused' },
  ],
  suggested: { transport: 'spi' },
  warnings: [
    'Connect Vcc to 3.3 V. On 5 V the chip needs 4 V on its inputs, which a Raspberry Pi cannot give, and it pulls the three signal wires up towards 5 V.',
    'The module is sold for 3.3 V and for 5 V. Buy the one for 3.3 V, since the other may be faint.',
    'Leave Led+ unconnected. As sold, the backlight is tied to Vcc and is always on.',
    'SPI is safer than GPIO. A busy host can stretch a clock pulse on a GPIO beyond what the chip allows, and the picture may then be wrong until the next refresh.',
    'The module cannot answer, so a loose wire shows no fault.',
  ],
};
