import type { TextField } from './glass';
import type { FormatSettings } from './options';
import { isShownAsTyped } from './render-string';
import { renderAbsent, type Rendering, still } from './rendering';
import { COLON, DP } from './strokes';
import { layOutText } from './text';

/** Splits a count of seconds into minutes and seconds, or of minutes into hours and minutes. */
function inSixties(count: number): string[] {
  return [String(Math.floor(count / 60)), String(count % 60).padStart(2, '0')];
}

/** Shorter ways to write a span, best first. Each has a letter, so that none reads as minutes and seconds. */
function shortForms(allMinutes: number): string[] {
  const [hours, minutes] = inSixties(allMinutes);
  if (allMinutes === 0) return [];
  return allMinutes < 60 ? [`${allMinutes}m`] : [`${hours}h${minutes}`, `${hours}h`];
}

/** As minutes and seconds, like "4:59". When that does not fit, like "1h40", and then like "12h". */
export function renderDuration(
  field: TextField,
  seconds: number,
  { align }: FormatSettings,
  round: (value: number) => number,
): Rendering {
  if (seconds >= Number.MAX_SAFE_INTEGER) return renderAbsent(field, 'tooBig');
  const side = align === 'auto' ? 'right' : align;
  const hasMarks = field.cells.some((cell) => cell.has(COLON) || cell.has(DP));
  const parts = inSixties(round(seconds));
  for (const mark of hasMarks ? [':', '.'] : ['']) {
    const layout = layOutText(field.cells, [...parts.join(mark)], side);
    if (isShownAsTyped(layout)) return still(layout.masks, parts.join(':'));
  }
  for (const form of shortForms(round(seconds / 60))) {
    const layout = layOutText(field.cells, [...form], side);
    if (isShownAsTyped(layout)) return still(layout.masks, form);
  }
  return renderAbsent(field, 'tooBig');
}
