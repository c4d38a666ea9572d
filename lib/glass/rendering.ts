import type { Field } from './glass';
import { dashes } from './number';
import { blankCells } from './placement';
import type { ScrollUnit } from './text';

/** Why the glass does not simply show what was sent. The first three come with dashes. */
export type Remark = 'noValue' | 'tooBig' | 'stale' | 'ambiguous' | 'unitLeftOff';

/** A value as one field shows it. */
export interface Rendering {
  /** One stroke mask per cell; for a scroll, its first position. */
  masks: readonly number[];
  /** What it says, for a status. */
  text: string;
  /** Characters that the glass cannot show, and shows as blanks. */
  missing: string;
  scroll: readonly ScrollUnit[] | undefined;
  remark: Remark | undefined;
  /** Only for a time of day. */
  isAfterNoon?: boolean;
}

export function still(masks: readonly number[], text: string, missing = ''): Rendering {
  return { masks, text, missing, scroll: undefined, remark: undefined };
}

export function renderBlank(field: Field): Rendering {
  return still(blankCells(field.cells.length), '');
}

/** What a field shows in place of a value: dashes on text, nothing on the others. */
export function renderAbsent(field: Field, remark: Remark): Rendering {
  if (field.type === 'text') return { ...still(dashes(field.cells), '----'), remark };
  return { ...still(blankCells(field.cells.length), 'off'), remark };
}
