import { orUndefined } from '../../../lib/base/errors';
import { type GlassLayout, readGlass } from '../../../lib/glass/format';
import { Glass } from '../../../lib/glass/glass';
import { moveToFreePins } from '../../../lib/glass/rewire';
import { isStarter, starterGlass } from '../../../lib/glass/starter';
import type { Board } from '../../../lib/model/board';
import { isBlank, type Stored } from '../../../lib/values/basic';
import { asText, button, hint, row } from '../../editor/dom';
import type { FormValues, Widget } from '../../editor/form-spec';
import { GlassView, ledsOf } from '../../editor/glass-view';
import { t } from '../../editor/red';
import { boardOf, inEffect, modelOf, settingsOf } from './context';
import { Designer } from './glass-tools/designer-tool';
import { importTool } from './glass-tools/import-tool';
import { presetTool } from './glass-tools/preset-tool';
import { openTool, storable } from './glass-tools/tool';
import { wiringTool } from './glass-tools/wiring-tool';
import { wizardTool } from './glass-tools/wizard-tool';
import { openWiringSheet } from './sheet';

/** A starter glass follows its chip's model, duty and free pins until the user edits it. */
export function keepStarterGlass(values: Record<string, unknown>): void {
  if (!isBlank(values.board)) return;
  const glass = orUndefined(() => readGlass(values.glass));
  const settings = settingsOf(values);
  if (settings && glass && isStarter(glass)) values.glass = starterGlass(settings.space);
}

function preview(glass: GlassLayout, leds: Board['leds']): HTMLElement {
  if (Object.keys(glass.fields).length === 0) return hint(t('noGlass'));
  const view = new GlassView(glass, leds);
  view.mark('lit', () => true);
  view.picture.setAttribute('aria-label', t('glassWithAllLit'));
  return view.element;
}

/** The glass on other pins, if it does not fit the chip as it is and would fit there. */
function glassOnFreePins(values: Stored): GlassLayout | undefined {
  if (!isBlank(values.board)) return undefined;
  const space = settingsOf(values)?.space;
  if (!space || orUndefined(() => new Glass(values.glass, space))) return undefined;
  return orUndefined(() => moveToFreePins(readGlass(values.glass), space));
}

export const cureWidget: Widget = {
  inputs: glassOnFreePins,
  draw(form) {
    const moved = glassOnFreePins(form.values);
    if (!moved) return [];
    const move = (): void => form.setAll({ glass: storable(moved) });
    return [row(button(t('moveToFreePins'), move), hint(t('cureHint')))];
  },
};

function designerButton(form: FormValues): HTMLElement {
  return button(t('openDesigner'), () =>
    openTool(form, 'titleDesigner', (context) => new Designer(context)),
  );
}

function ownGlassButtons(form: FormValues): HTMLElement[] {
  return [
    button(t('openPresets'), () => openTool(form, 'titlePresets', presetTool)),
    button(t('openImport'), () => openTool(form, 'titleImport', importTool)),
    button(t('openWizard'), () => openTool(form, 'titleWizard', wizardTool)),
    designerButton(form),
    button(t('openWiring'), () => openTool(form, 'titleWiring', wiringTool)),
  ];
}

/** A board's glass is wired for good, but its fields can still be renamed and split. */
function boardGlassButtons(form: FormValues): HTMLElement[] {
  if (isBlank(form.values.glass)) return [designerButton(form)];
  return [designerButton(form), button(t('useBoardGlass'), () => form.setAll({ glass: '' }))];
}

export const glassWidget: Widget = {
  property: 'glass',
  inputs: (values) => [values.board, values.model, values.glass],
  draw(form) {
    const glass = orUndefined(() => readGlass(inEffect(form.values).glass));
    const board = boardOf(form.values);
    const tools = row(
      ...(board ? boardGlassButtons(form) : ownGlassButtons(form)),
      button(t('openSheet'), () => openWiringSheet(form.values)),
    );
    const leds = ledsOf(modelOf(form.values), board);
    return glass ? [preview(glass, leds), hint(asText(glass.source)), tools] : [tools];
  },
};
