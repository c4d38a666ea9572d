import { keysInUse } from '../../../lib/model/key-settings';
import { isRecord, type Stored } from '../../../lib/base/values';
import { asText, button, hint, html, row, textInput } from '../../editor/dom';
import { isEnvReference } from '../../editor/environment';
import type { FormValues, Widget } from '../../editor/form-spec';
import { t } from '../../editor/red';
import { modelOf } from './context';
import { keyNamingTool } from './glass-tools/key-naming-tool';
import { openTool } from './glass-tools/tool';

const namesOf = (values: Stored): Stored => (isRecord(values.keyNames) ? values.keyNames : {});

function rename(form: FormValues, number: number, name: string): void {
  const others = Object.entries(namesOf(form.values)).filter(([key]) => key !== String(number));
  const entries = name === '' ? others : [...others, [String(number), name] as const];
  form.set('keyNames', Object.fromEntries(entries), true);
}

/** One box per key, laid out as the matrix is. */
export const keysWidget: Widget = {
  property: 'keyNames',
  inputs: (values) => [values.model, values.keyRows],
  draw(form) {
    const model = modelOf(form.values);
    const rowCount = Math.min(Number(form.values.keyRows) || 0, model.keys?.rows ?? 0);
    const keys = keysInUse(model, rowCount);
    if (keys.length === 0 || isEnvReference(form.values.keyNames)) return [];
    const names = namesOf(form.values);
    const boxes = keys.map((key) =>
      textInput(asText(names[key.number]), (typed) => rename(form, key.number, typed), {
        placeholder: key.name,
        title: `KS${key.row} × KI${key.column}`,
        'aria-label': key.name,
      }),
    );
    const style = `--columns: ${model.keys?.columns}`;
    const grid = html('div', { class: 'rohm-key-grid', style }, ...boxes);
    const openNaming = (): void => openTool(form, 'titleKeyNaming', keyNamingTool);
    return [grid, row(button(t('openKeyNaming'), openNaming), hint(t('keyNamesHint')))];
  },
};
