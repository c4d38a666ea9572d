import { isRecord } from '../../../../lib/values/basic';
import { asText, hint, html, labelled, row, textInput } from '../../../editor/dom';
import { printedName } from '../../../editor/key-grid';
import { ProbeSession } from '../../../editor/probe-session';
import { t } from '../../../editor/red';
import { boardOf } from '../context';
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
      const printed = boardOf(values)?.keys?.find((each) => each.number === key.number);
      box = textInput(
        asText(names.get(number)),
        (name) => (name === '' ? names.delete(number) : names.set(number, name)),
        { placeholder: printed?.name ?? `KD${number}` },
      );
      boxes.set(key.number, box);
      list.append(row(labelled(printed ? printedName(key) : t('keyAt', { ...key }), box)));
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
