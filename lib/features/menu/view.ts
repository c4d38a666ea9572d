import type { Contents } from '../../layers/content';
import { asWords, type Showable, showableContent } from '../../layers/dialog-parts';
import { itemLabel, type ItemValue, itemValue, type MenuItem } from './items';
import type { MenuFields } from './options';

/**
 * `list` moves between items, `edit` changes one, `sent` shows a value until its echo has come,
 * and `failed` says that it did not.
 */
export type MenuMode = 'closed' | 'list' | 'edit' | 'sent' | 'failed';

export interface MenuPicture {
  mode: MenuMode;
  item: MenuItem;
  value: ItemValue | null;
  isSetPoint: boolean;
  isPending: boolean;
  /** A key was pressed a moment ago. */
  isMoving: boolean;
}

function blinks(
  { mode, isSetPoint, isPending, isMoving }: MenuPicture,
  { labelField }: MenuFields,
): boolean {
  // Beside its label a value is on show all the time, so only blinking can tell that it is being edited.
  if (mode === 'edit') return !isSetPoint && labelField !== undefined && !isMoving;
  return isPending && (mode === 'sent' || labelField !== undefined);
}

function mainText(
  { mode, item, value, isSetPoint }: MenuPicture,
  { field, labelField }: MenuFields,
): Showable {
  if (mode === 'failed') return asWords('Err');
  const showsLabel = item.type === 'action' || (mode === 'list' && !isSetPoint);
  return showsLabel && !labelField ? itemLabel(item) : itemValue(item, value, field);
}

export function menuContents(picture: MenuPicture, fields: MenuFields, owner: string): Contents {
  if (picture.mode === 'closed') return [];
  const main = showableContent(
    fields.field,
    mainText(picture, fields),
    owner,
    blinks(picture, fields),
  );
  return fields.labelField
    ? [main, showableContent(fields.labelField, itemLabel(picture.item), owner)]
    : [main];
}
