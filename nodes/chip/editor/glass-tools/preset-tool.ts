import { isPlainPreset, PRESET_NAMES, PRESETS, readPreset } from '../../../../lib/glass/presets';
import { html, labelled, row, select } from '../../../editor/dom';
import { t } from '../../../editor/red';
import { likelyProperties } from '../context';
import { ReadingView } from './reading-view';
import type { Tool, ToolContext } from './tool';

export function presetTool(context: ToolContext): Tool {
  const view = new ReadingView(context, false);
  // A preset of plain digits adapts to the chip's duty. One of a real glass has a duty of its own.
  const commonsFor = (name: string): number | undefined =>
    isPlainPreset(name) ? Number(likelyProperties(context.values).commons) : undefined;
  const open = (name: string): void =>
    view.open((options) => readPreset(name, { ...options, commons: commonsFor(name) }));
  const choices = PRESET_NAMES.map((name) => ({ value: name, label: PRESETS[name].title }));
  const list = select(choices, PRESET_NAMES[0], open);
  open(PRESET_NAMES[0]);
  return {
    element: html('div', {}, row(labelled(t('preset'), list)), view.element),
    result: () => view.result(),
  };
}
