import { isRecord } from '../../../../lib/base/values';
import { asText, hint, html, labelled, row, textInput } from '../../../editor/dom';
import { ProbeSession } from '../../../editor/probe-session';
import { t } from '../../../editor/red';
import { deployedChip, type Tool, type ToolContext } from './tool';

/** Press a key on the deployed chip, then type its name. Flows hear none of these presses. */
export async function keyNamingTool({ values, report }: ToolContext): Promise<Tool> {
  const chip = await deployedChip(values);
  if (chip.keys.length === 0) throw new Error(t('deployKeysFirst'));
  const names = new Map(Object.entries(isRecord(values.keyNames) ? values.keyNames : {}));
  const boxes = new Map<number, HTMLInputElement>();
  const list = html('div');

  const session = new ProbeSession(chip.id, ({ key, fault }) => {
    report(fault ?? '');
    if (!key) return;
    const number = String(key.number);
    let box = boxes.get(key.number);
    if (!box) {
      box = textInput(
        asText(names.get(number)),
        (name) => (name === '' ? names.delete(number) : names.set(number, name)),
        { placeholder: `KD${number}` },
      );
      boxes.set(key.number, box);
      list.append(row(labelled(t('keyAt', { ...key }), box)));
    }
    box.focus();
    box.select();
  });
  const note = hint(chip.isSimulated ? t('keyNamingSimulated') : '');
  return {
    element: html('div', {}, html('p', {}, t('keyNamingIntro')), list, note),
    result: () => ({ keyNames: Object.fromEntries(names) }),
    close: () => session.end(),
  };
}
