import { hexByte } from '../../../lib/base/bits';
import { BOARDS } from '../../../lib/boards/boards';
import { MODELS } from '../../../lib/chips/models';
import { CHIP_DEFAULTS, CHIP_SCHEMA } from '../../../lib/chips/settings';
import { lineOf } from '../../../lib/model/chip';
import { circuitRulesOf } from '../../../lib/model/circuit-rules';
import { hasAddressChoice } from '../../../lib/model/facts';
import type { Stored } from '../../../lib/values/basic';
import { defineNode } from '../../editor/definition';
import { asText, type Choice, plainChoices } from '../../editor/dom';
import { isEnvReference } from '../../editor/environment';
import {
  foldedSection,
  type FormSpec,
  noteWidget,
  someChoices,
  warningsWidget,
} from '../../editor/form-spec';
import { t } from '../../editor/red';
import { busOfferWidget } from './bus-offer';
import { busOf, saveBus, spareBus } from './bus-plan';
import { changeWarnings, chipDefaultsFor, createChipFollower, noteSetAside } from './chip-change';
import {
  boardOf,
  BUS_TYPE,
  checkChip,
  CHIP_STAND_INS,
  modelHas,
  modelOf,
  settingsOf,
  settledByBoard,
} from './context';
import { correctionsSection, driveSection } from './drive-section';
import { cureWidget, glassWidget, keepStarterGlass } from './glass-widget';
import { firstKeysNamer, keysSection, usesKeys } from './keys-section';
import { nameNewChip, startNewChip } from './new-chip';
import { portsNote, portsWidget } from './ports-widget';

function boardChoices(): Choice[] {
  const boards = BOARDS.map(({ name, title }) => ({ value: name, label: title }));
  return [{ value: '', label: t('ownCircuit') }, ...boards];
}

function boardHint(values: Stored): string {
  const settled = boardOf(values)?.settings();
  return settled ? t('boardSettles', { model: settled.model }) : t('boardHint');
}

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
  return someChoices(CHIP_SCHEMA.commons, commons);
}

function supplyHint(values: Stored): string {
  const { pinNames, supplyVolts } = modelOf(values);
  return t('vddHint', { ...supplyVolts, pin: pinNames.supply });
}

function addressHint(values: Stored): string {
  const addresses = modelOf(values).i2cAddresses?.map(hexByte);
  return addresses ? t('i2cAddressHint', { all: addresses.join(', '), lowest: addresses[0] }) : '';
}

function enableHint(values: Stored): string {
  const line = lineOf(modelOf(values), 'enablePin');
  return t(line?.spiPin ? 'csbHint' : 'sceHint', { pin: line?.pin ?? '' });
}

function circuitWarnings(values: Stored): string[] {
  const settings = settingsOf(values);
  return settings ? circuitRulesOf(settings).map((rule) => t(`circuit_${rule}`)) : [];
}

function busNote(values: Stored): string {
  return busOf(values) || spareBus() || isEnvReference(values.bus) ? '' : t('newChipBus');
}

function label(node: Stored): string {
  return boardOf(node)?.title ?? (asText(node.model) || asText(node.board) || CHIP_DEFAULTS.model);
}

const hasSdo = modelHas((model) => lineOf(model, 'sdoPin'));

const form: FormSpec = {
  schema: CHIP_SCHEMA,
  defaultsFor: chipDefaultsFor,
  check: checkChip,
  onOpen: startNewChip,
  standIns: CHIP_STAND_INS,
  createFollower: createChipFollower,
  createAdjuster() {
    const nameFirstKeys = firstKeysNamer();
    return (values, setAside) => {
      noteSetAside(values, setAside);
      nameFirstKeys(values);
      keepStarterGlass(values);
    };
  },
  sections: [
    {
      items: [
        noteWidget(busNote),
        { name: 'board', choices: boardChoices, hint: boardHint },
        busOfferWidget,
        { name: 'model', choices: modelChoicesFor, isSettled: settledByBoard('model') },
        warningsWidget(changeWarnings),
        { name: 'commons', choices: commonsChoices, isSettled: settledByBoard('commons') },
        { name: 'vdd', hint: supplyHint, isSettled: settledByBoard('vdd') },
        {
          name: 'i2cAddress',
          hint: addressHint,
          isOffered: modelHas(hasAddressChoice),
          resetsWhenHidden: true,
        },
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
      isOffered: modelHas(({ protocol }) => protocol.lines.length > 0),
      items: [
        {
          name: 'enablePin',
          hint: enableHint,
          isOffered: modelHas((model) => lineOf(model, 'enablePin')),
          resetsWhenHidden: true,
        },
        {
          name: 'sdoPin',
          isOffered: hasSdo,
          resetsWhenHidden: true,
        },
        {
          name: 'keyPollMs',
          isOffered: (values) => usesKeys(values) && hasSdo(values) && values.sdoPin === '',
        },
        {
          name: 'inhibitPin',
          isOffered: modelHas((model) => lineOf(model, 'inhibitPin')),
          resetsWhenHidden: true,
        },
      ],
    },
    driveSection,
    correctionsSection,
    foldedSection('sectionUpkeep', [
      'refreshSeconds',
      {
        name: 'partialWrites',
        isOffered: modelHas(({ protocol }) => protocol.allowsPartialWrites),
      },
    ]),
  ],
};

export default defineNode({
  category: 'config',
  order: 0,
  form,
  configs: { bus: { value: '', type: BUS_TYPE, required: true } },
  label,
  afterSave(_node, values) {
    saveBus(values);
    nameNewChip(values, label(values));
  },
});
