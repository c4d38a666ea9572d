import type { Note } from '../../../../lib/boards/sheet/notes';
import { t } from '../../../editor/red';

/** A rule of the circuit has the same words here as in the chip's form. */
export function noteText(note: Note): string {
  if ('rule' in note) return t(`circuit_${note.rule}`, note.values);
  return t(`sheetNote_${note.kind}`, note.values);
}
