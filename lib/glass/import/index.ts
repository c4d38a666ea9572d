import { modelNamed } from '../../chips/models';
import { CHIP_DEFAULTS, defaultCommons, readChipSettings } from '../../chips/settings';
import { refusal } from '../../base/errors';
import type { SegmentSpace } from '../../model/pin-claims';
import { checkChoice, isBlank } from '../../values/basic';
import { type GlassLayout, glassOf } from '../format';
import type { Stroke } from '../strokes';
import { assemble, type Assembly } from './assemble';
import { readChoices } from './choices';
import { decodeTable } from './decode';
import type { Lettering, LetteringName } from './lettering';
import { findMatrix } from './matrix';
import { readNames } from './names';
import { splitTable } from './formats';
import { dutyFor, pinNamesOf, wire, type Wiring } from './wiring';

export const DIGIT_ORDERS = ['left-to-right', 'right-to-left'] as const;

export interface ImportOptions {
  model?: string;
  /** By default, the smallest duty that drives the glass. */
  commons?: number;
  /** These three are the chip node's properties. They decide which pins are free. */
  ports?: unknown;
  keyRows?: number;
  externalClock?: boolean;
  /** The chip's pin for a pin or common of the glass: {"5": "S20", "COM0": "COM2"}. The rest go in order. */
  wiring?: Record<string, string | number>;
  /** Which way the table's digit numbers rise. */
  digitOrder?: (typeof DIGIT_ORDERS)[number];
  /** What the letters of a 14- or 16-segment digit mean: a convention, or strokes by letter. */
  lettering?: LetteringName | Record<string, Stroke>;
  /** The digit that a dot or colon stands after, from 1 at the left; 0 makes it an icon: {"COL": 2}. */
  marks?: Record<string, number>;
  /** The numbered runs that are bars (["BAT"] for BAT1 to BAT3), or true for all. */
  bars?: string[] | boolean;
  /** For bytes that are neither UTF-8 nor UTF-16. */
  encoding?: string;
}

export interface ImportResult {
  glass: GlassLayout;
  /** Each guess that was made, and all that was left out. */
  warnings: string[];
  /** The chip's `commons` setting that goes with this glass. */
  commons: number;
}

/** How a table was read, for the editor to offer each decision. */
export interface Reading extends ImportResult, Omit<Assembly, 'fields'> {
  space: SegmentSpace;
  wiring: Wiring;
  /** For the glass's `pins`. */
  pinNames: Record<string, string>;
  lettering: Lettering;
  letters: string[];
}

function barsOption(bars: unknown): readonly string[] | true {
  if (bars === true) return true;
  if (bars === undefined || bars === false) return [];
  if (!Array.isArray(bars) || !bars.every((bar) => typeof bar === 'string'))
    throw refusal('BAD_SETTING', 'bars', bars, 'true, or a list of names like ["BAT"]');
  return bars;
}

export function readPinTable(input: unknown, options: ImportOptions): Reading {
  const warnings: string[] = [];
  const model = modelNamed(options.model ?? CHIP_DEFAULTS.model);
  const matrix = findMatrix(splitTable(decodeTable(input, options.encoding, warnings)), warnings);
  const asked = isBlank(options.commons)
    ? undefined
    : checkChoice('BAD_SETTING', 'commons', options.commons, model.commons);
  const commons = dutyFor(matrix, model, asked);
  if (commons !== matrix.commons.size)
    warnings.push(
      `The glass has ${matrix.commons.size} commons and the chip will drive ${commons}, which lowers the contrast.`,
    );
  else if (asked === undefined && commons !== defaultCommons(model))
    warnings.push(`This glass needs the chip's commons set to ${commons}.`);

  const { space } = readChipSettings({
    model: model.name,
    commons,
    ports: options.ports,
    keyRows: options.keyRows,
    externalClock: options.externalClock,
  });
  const wiring = wire(matrix, space, readChoices('wiring', options.wiring));
  const entries = matrix.pins
    .flatMap(({ label, entries: onPin }) =>
      onPin.map((entry) => {
        const index = space.addresses.indexOf(
          wiring.pins.get(label) ?? 0,
          wiring.commons.get(entry.common) ?? 0,
        );
        return { ...entry, pinLabel: label, address: space.addresses.format(index) };
      }),
    )
    .sort((left, right) => left.row - right.row || left.column - right.column);

  const texts = entries.map(({ text }) => text);
  const { meanings, lettering, letters } = readNames(texts, options.lettering, warnings);
  const order = options.digitOrder ?? DIGIT_ORDERS[0];
  const choices = {
    isRightToLeft:
      checkChoice('BAD_SETTING', 'digitOrder', order, DIGIT_ORDERS) === 'right-to-left',
    marks: readChoices('marks', options.marks),
    bars: barsOption(options.bars),
  };
  const named = entries.map((entry, index) => ({ ...entry, meaning: meanings[index] }));
  const { fields, ...assembly } = assemble(named, choices, warnings);
  if (options.digitOrder === undefined && assembly.digitCount > 1)
    warnings.push(
      'The digit with the lowest number was taken to be on the left. If the glass reads backwards, change the digit order.',
    );
  return {
    ...assembly,
    glass: glassOf(fields),
    warnings,
    commons,
    space,
    wiring,
    pinNames: pinNamesOf(matrix, wiring, space.addresses),
    lettering,
    letters,
  };
}

/** Turns a glass's pin table, as printed or saved, into a glass for one chip. Throws an LcdError that names the row, column and cause. */
export function importPinTable(
  input: string | Uint8Array,
  options: ImportOptions = {},
): ImportResult {
  const { glass, warnings, commons } = readPinTable(input, options);
  return { glass, warnings, commons };
}
