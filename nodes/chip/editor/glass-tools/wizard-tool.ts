import { modelNamed } from '../../../../lib/chips/models';
import { Mapping } from '../../../../lib/glass/mapping';
import type { CellKind } from '../../../../lib/glass/strokes';
import { AddressMap } from '../../../../lib/model/address';
import { range } from '../../../../lib/values/basic';
import { button, hint, html, labelled, plainChoices, row, select } from '../../../editor/dom';
import { t } from '../../../editor/red';
import { deployedChip, storable, type Tool, type ToolContext } from './tool';
import { WizardSteps } from './wizard-steps';

const MAX_DIGITS = 16;

/** Work in progress by chip, so that it can be resumed after an accidental Cancel. */
const unfinished = new Map<string, Mapping>();

export async function wizardTool(context: ToolContext): Promise<Tool> {
  const chip = await deployedChip(context.values);
  const addresses = new AddressMap(modelNamed(chip.model), chip.commons);
  const workKey = JSON.stringify([chip.id, chip.model, chip.commons, chip.freePins]);
  const pinChoices = chip.freePins.map((pin) => ({ value: pin, label: addresses.pinName(pin) }));
  const ignoreChange = (): void => undefined;
  const [digits, kind, firstPin, lastPin] = [
    select(plainChoices(range(1, MAX_DIGITS)), 4, ignoreChange),
    select(plainChoices([7, 14, 16]), 7, ignoreChange),
    select(pinChoices, chip.freePins[0], ignoreChange),
    select(pinChoices, chip.freePins.at(-1), ignoreChange),
  ];
  const element = html('div');
  let steps: WizardSteps | undefined;
  let mapping: Mapping | undefined;

  const begin = (chosen: Mapping): void => {
    mapping = chosen;
    unfinished.set(workKey, chosen);
    steps = new WizardSteps(chosen, chip.id, context);
    element.replaceChildren(steps.element);
    steps.focus();
  };
  const beginAfresh = (): void => {
    const ends = [Number(firstPin.value), Number(lastPin.value)];
    const pins = chip.freePins.filter(
      (pin) => pin >= Math.min(...ends) && pin <= Math.max(...ends),
    );
    begin(new Mapping(addresses, pins, Number(digits.value), Number(kind.value) as CellKind));
  };
  const earlier = unfinished.get(workKey);
  element.append(
    html('p', {}, t('wizardIntro')),
    row(labelled(t('wizardDigits'), digits), labelled(t('wizardKind'), kind)),
    row(labelled(t('wizardFirstPin'), firstPin), labelled(t('wizardLastPin'), lastPin)),
    row(
      button(t('start'), beginAfresh),
      earlier && button(t('wizardResume', earlier.progress), () => begin(earlier)),
    ),
    hint(t(chip.isSimulated ? 'wizardSimulated' : 'wizardSafe')),
  );

  return {
    element,
    result() {
      const glass = mapping?.glass();
      if (!glass || Object.keys(glass.fields).length === 0) throw new Error(t('nothingToUse'));
      return { glass: storable(glass) };
    },
    close: () => steps?.close(),
  };
}
