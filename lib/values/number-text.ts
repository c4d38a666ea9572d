import { isShortText, toNumber } from './basic';
import { foldText } from './fold';

// Numbers that arrive as text, as they do from MQTT and serial ports: "21,5", "87%", "1,234.5 W".

export const DECIMAL_MARKS = ['auto', 'point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export interface NumberText {
  /** The number as JavaScript writes it. */
  plain: string;
  /** Empty if there is none. */
  unit: string;
  /** True for "2,033", which is about two in Paris and about two thousand in London. */
  isAmbiguous: boolean;
}

const NUMBER_THEN_REST = /^([+-]?[\d.,]+(?:e[+-]?\d+)?)\s*(.*)$/is;
const GROUPED_BY_COMMAS = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/;
const GROUPED_BY_POINTS = /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/;

/** Only a known unit is split off, so that "3 cats" stays text. Units are matched after folding. */
const PREFIXED_UNIT = /^[umchkMG]?(m|g|s|l|L|V|A|W|Wh|Ah|VA|Hz|Pa|bar|B|J|N|Ω)$/;
const OTHER_UNITS = new Set(
  `° °C °F C F K % %RH %rH sec min h d ppm ppb lx lux lm dB dBm dBA rpm mph km/h m/s kn psi inHg mmHg
   in ft mi lb lbs oz gal m2 m3 ug/m3 mg/m3 m3/h l/min L/min l/h L/h mm/h W/m2`.split(/\s+/),
);

const NO_CUSTOM_GLYPHS = new Map<string, never>();

function isUnit(text: string): boolean {
  return OTHER_UNITS.has(text) || PREFIXED_UNIT.test(text);
}

function toPlain(written: string, mark: DecimalMark): string {
  // One mark alone could be either kind. Two or more settle it by themselves.
  const hasSeveralMarks = /[.,].*[.,]/.test(written);
  if (GROUPED_BY_COMMAS.test(written) && (hasSeveralMarks || mark === 'point')) {
    return written.replaceAll(',', '');
  }
  if (GROUPED_BY_POINTS.test(written) && (hasSeveralMarks || mark === 'comma')) {
    return written.replaceAll('.', '').replace(',', '.');
  }
  return written.replace(',', '.');
}

/** Undefined unless the whole text is one number, with at most a unit after it. */
export function readNumberText(text: string, mark: DecimalMark): NumberText | undefined {
  if (!isShortText(text)) return undefined;
  const match = NUMBER_THEN_REST.exec(foldText(text, NO_CUSTOM_GLYPHS).join('').trim());
  if (!match) return undefined;
  const [, written, unit] = match;
  const plain = toPlain(written, mark);
  if (Number.isNaN(toNumber(plain))) return undefined;
  if (unit !== '' && !isUnit(unit)) return undefined;
  return { plain, unit, isAmbiguous: mark === 'auto' && plain !== toPlain(written, 'point') };
}

/** A number, or the number in a text like "87%". NaN for anything else. */
export function toLevel(value: unknown, mark: DecimalMark = 'auto'): number {
  return toNumber(typeof value === 'string' ? readNumberText(value, mark)?.plain : value);
}
