import { MODELS } from '../../../lib/chips/models';
import { CHIP_DEFAULTS } from '../../../lib/chips/settings';
import { lineOf } from '../../../lib/model/chip';
import { circuitRulesOf } from '../../../lib/model/circuit-rules';
import type { Stored } from '../../../lib/base/values';
import { defineNode } from '../../editor/definition';
import { asText, type Choice, html, plainChoices } from '../../editor/dom';
import { isEnvReference } from '../../editor/environment';
import { choicesOf, type FormSpec, noteWidget, warningsWidget } from '../../editor/form-spec';
import { addConfigNode, t } from '../../editor/red';
import { BUS_TYPE, checkChip, CHIP_STAND_INS, modelHas, modelOf, settingsOf } from './context';
import { driveSection } from './drive-section';
import { cureWidget, glassWidget, keepStarterGlass } from './glass-widget';
import { firstKeysNamer, keysSection, usesKeys } from './keys-section';
import { MODEL_NOTES, ModelChange } from './model-change';
import { portsNote, portsWidget } from './ports-widget';
import { firstBus } from './users';

function modelChoices(): Choice[] {
  return MODELS.map(({ name, aliases }) => ({
    value: name,
    label: aliases ? `${name} (${aliases.join(', ')})` : name,
  }));
}

/** A stored alias stays as it is, so it is a choice too. */
function modelChoicesFor(values: Stored): Choice[] {
  const isAlias = modelOf(values).aliases?.includes(asText(values.model));
  return isAlias ? [...modelChoices(), ...plainChoices([asText(values.model)])] : modelChoices();
}

function commonsChoices(values: Stored): Choice[] {
  const commons = isEnvReference(values.model)
    ? CHIP_STAND_INS.commons.toSorted()
    : modelOf(values).commons;
  return choicesOf('commons', commons);
}

function supplyHint(values: Stored): string {
  const { pinNames, supplyVolts } = modelOf(values);
  return t('vddHint', { ...supplyVolts, pin: pinNames.supply });
}

function enableHint(values: Stored): string {
  const line = lineOf(modelOf(values), 'enablePin');
  return t(line?.spiPin ? 'csbHint' : 'sceHint', { pin: line?.pin ?? '' });
}

function circuitWarnings(values: Stored): string[] {
  const settings = settingsOf(values);
  return settings ? circuitRulesOf(settings).map((rule) => t(`circuit_${rule}`)) : [];
}

const form: FormSpec = {
  defaults: CHIP_DEFAULTS,
  check: checkChip,
  standIns: CHIP_STAND_INS,
  createAdjuster() {
    const modelChange = new ModelChange();
    const nameFirstKeys = firstKeysNamer();
    return (values, setAside) => {
      modelChange.adjust(values, setAside);
      nameFirstKeys(values);
      keepStarterGlass(values);
    };
  },
  sections: [
    {
      items: [
        { name: 'model', choices: modelChoicesFor },
        warningsWidget((values) => values[MODEL_NOTES] as string[]),
        { name: 'commons', choices: commonsChoices },
        { name: 'vdd', unit: 'V', hint: supplyHint },
        warningsWidget(circuitWarnings),
      ],
    },
    { title: 'sectionGlass', items: [glassWidget, cureWidget] },
    {
      title: 'sectionPorts',
      isOffered: modelHas(({ ports }) => ports),
      items: [portsWidget, noteWidget(portsNote)],
    },
    keysSection,
    {
      title: 'sectionWiring',
      items: [
        { name: 'enablePin', hint: enableHint },
        {
          name: 'sdoPin',
          isOffered: modelHas((model) => lineOf(model, 'sdoPin')),
          resetsWhenHidden: true,
        },
        {
          name: 'keyPollMs',
          unit: 'ms',
          isOffered: (values) => usesKeys(values) && values.sdoPin === '',
        },
        {
          name: 'inhibitPin',
          isOffered: modelHas((model) => lineOf(model, 'inhibitPin')),
          resetsWhenHidden: true,
        },
      ],
    },
    driveSection,
    {
      title: 'sectionUpkeep',
      isCollapsed: () => true,
      items: [
        { name: 'refreshSeconds', unit: 's' },
        {
          name: 'partialWrites',
          isOffered: modelHas(({ protocol }) => protocol.allowsPartialWrites),
        },
        { name: 'onStop', choices: () => choicesOf('onStop', ['blank', 'hold']) },
      ],
    },
  ],
};

/** With no bus chosen the chip goes on the first, or on a new simulated one. */
function chooseBusIfNone(): void {
  const selector = document.getElementById('node-config-input-bus') as HTMLSelectElement;
  if (selector.value !== '' && selector.value !== '_ADD_') return;
  const { id } = firstBus() ?? addConfigNode(BUS_TYPE, {});
  selector.append(html('option', { value: id }));
  selector.value = id;
}

export default defineNode({
  category: 'config',
  order: 0,
  form,
  configs: { bus: { value: '', type: BUS_TYPE, required: true } },
  label: (node) => asText(node.model) || CHIP_DEFAULTS.model,
  afterSave: chooseBusIfNone,
});
