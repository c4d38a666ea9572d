import {
  isPlainPreset,
  PRESET_NAMES,
  PRESETS,
  presetVolts,
  readPreset,
} from '../../../../lib/glass/presets';
import { contrastToSuit, voltageNoteOf } from '../../../../lib/glass/voltage';
import { hint, html, labelled, row, select } from '../../../editor/dom';
import { isEnvReference } from '../../../editor/environment';
import { t } from '../../../editor/red';
import { likelyProperties, settingsOf } from '../context';
import { noteText } from '../sheet/elements';
import { ReadingView } from './reading-view';
import type { Tool, ToolContext } from './tool';

export function presetTool(context: ToolContext): Tool {
  const view = new ReadingView(context, false);
  // A preset of plain digits adapts to the chip's duty. One of a real glass has a duty of its own.
  const commonsFor = (name: string): number | undefined =>
    isPlainPreset(name) ? Number(likelyProperties(context.values).commons) : undefined;
  const settings = settingsOf(context.values);
  const voltageHint = html('div');
  let contrast: { initialContrast?: number } = {};
  const suitVoltage = (volts: number | undefined): void => {
    contrast = {};
    voltageHint.replaceChildren();
    if (!settings || volts === undefined) return;
    const initialContrast = contrastToSuit(settings, volts);
    if (initialContrast !== undefined && !isEnvReference(context.values.initialContrast))
      contrast = { initialContrast };
    voltageHint.append(hint(noteText(voltageNoteOf({ ...settings, ...contrast }, volts))));
  };
  const open = (name: string): void => {
    view.open((options) => readPreset(name, { ...options, commons: commonsFor(name) }));
    suitVoltage(presetVolts(name));
  };
  const choices = PRESET_NAMES.map((name) => ({ value: name, label: PRESETS[name].title }));
  const list = select(choices, PRESET_NAMES[0], open);
  open(PRESET_NAMES[0]);
  return {
    element: html('div', {}, row(labelled(t('preset'), list)), voltageHint, view.element),
    result: () => ({ ...view.result(), ...contrast }),
  };
}
