import { type Key, keysInUse } from '../../../lib/model/key-settings';
import { isRecord, type Stored } from '../../../lib/values/basic';
import { asText, button, hint, row, textInput } from '../../editor/dom';
import { isEnvReference } from '../../editor/environment';
import type { FormValues, Widget } from '../../editor/form-spec';
import { keyGrid, printedName } from '../../editor/key-grid';
import { t } from '../../editor/red';
import { boardOf, inEffect, modelOf } from './context';
import { keyNamingTool } from './glass-tools/key-naming-tool';
import { openTool } from './glass-tools/tool';

const namesOf = (values: Stored): Stored => (isRecord(values.keyNames) ? values.keyNames : {});

function rename(form: FormValues, number: number, name: string): void {
  const others = Object.entries(namesOf(form.values)).filter(([key]) => key !== String(number));
  const entries = name === '' ? others : [...others, [String(number), name] as const];
  form.set('keyNames', Object.fromEntries(entries), true);
}

/** One box per key, laid out as the board or the matrix is. */
export const keysWidget: Widget = {
  property: 'keyNames',
  inputs: (values) => [values.board, values.model, values.keyRows],
  draw(form) {
    const model = modelOf(form.values);
    const rowCount = Math.min(Number(inEffect(form.values).keyRows) || 0, model.keys?.rows ?? 0);
    const board = boardOf(form.values);
    const keys = rowCount > 0 && board?.keys ? board.keys : keysInUse(model, rowCount);
    if (keys.length === 0 || isEnvReference(form.values.keyNames)) return [];
    const names = namesOf(form.values);
    const box = (key: Key): HTMLElement =>
      textInput(asText(names[key.number]), (typed) => rename(form, key.number, typed), {
        placeholder: key.name,
        title: board ? printedName(key) : `KS${key.row} × KI${key.column}`,
        'aria-label': board ? printedName(key) : key.name,
      });
    const grid = keyGrid(keys, board, box);
    const openNaming = (): void => openTool(form, 'titleKeyNaming', keyNamingTool);
    return [grid, row(button(t('openKeyNaming'), openNaming), hint(t('keyNamesHint')))];
  },
};
