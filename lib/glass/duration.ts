import type { TextField } from './glass';
import type { FormatSettings } from './options';
import { isShownAsTyped } from './render-string';
import { renderAbsent, type Rendering, still } from './rendering';
import { COLON, DP } from './strokes';
import { layOutText } from './text';

/** More than two digits of minutes or hours before a mark are hard to read as a time: "165.00". */
const MOST_BEFORE_A_MARK = 99;
/** Beyond this, days say more than hours do. */
const MOST_HOURS = 999;

const twoDigits = (count: number): string => String(count).padStart(2, '0');

/** Ways to write a span to the second, best first, each as the parts between its marks. */
function exactForms(allSeconds: number): string[][] {
  const allMinutes = Math.floor(allSeconds / 60);
  const hours = Math.floor(allMinutes / 60);
  const seconds = twoDigits(allSeconds % 60);
  const forms: string[][] = [];
  if (hours > 0 && hours <= MOST_BEFORE_A_MARK)
    forms.push([String(hours), twoDigits(allMinutes % 60), seconds]);
  if (allMinutes <= MOST_BEFORE_A_MARK) forms.push([String(allMinutes), seconds]);
  return forms;
}

/** The marks that may stand between the parts, best first. Only minutes and seconds can do without. */
function spellingsOf(parts: readonly string[], hasMarks: boolean): string[] {
  if (parts.length === 2) return hasMarks ? [parts.join(':'), parts.join('.')] : [parts.join('')];
  const [hours, minutes, seconds] = parts;
  return [parts.join(':'), `${hours}:${minutes}.${seconds}`, parts.join('.')];
}

/** Shorter ways to write a span, best first. Each has a letter, so that none reads as minutes and seconds. */
function shortForms(allMinutes: number): string[] {
  if (allMinutes === 0) return [];
  if (allMinutes < 60) return [`${allMinutes}m`];
  const hours = Math.floor(allMinutes / 60);
  const inHours = hours > MOST_HOURS ? [] : [`${hours}h${twoDigits(allMinutes % 60)}`, `${hours}h`];
  return hours < 24 ? inHours : [...inHours, `${Math.floor(hours / 24)}d`];
}

/** To the second, like "4:59" or "2:45:00". When that does not fit, like "1h40", "12h" or "124d". */
export function renderDuration(
  field: TextField,
  seconds: number,
  { align }: FormatSettings,
  round: (value: number) => number,
): Rendering {
  if (seconds >= Number.MAX_SAFE_INTEGER) return renderAbsent(field, 'tooBig');
  const side = align === 'auto' ? 'right' : align;
  const hasMarks = field.cells.some((cell) => cell.has(COLON) || cell.has(DP));
  for (const parts of exactForms(round(seconds))) {
    for (const spelling of spellingsOf(parts, hasMarks)) {
      const layout = layOutText(field.cells, [...spelling], side);
      if (isShownAsTyped(layout)) return still(layout.masks, parts.join(':'));
    }
  }
  for (const form of shortForms(round(seconds / 60))) {
    const layout = layOutText(field.cells, [...form], side);
    if (isShownAsTyped(layout)) return still(layout.masks, form);
  }
  return renderAbsent(field, 'tooBig');
}
