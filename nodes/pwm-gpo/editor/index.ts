import { forProperty, orUndefined } from '../../../lib/base/errors';
import { findPort, type PortSettings } from '../../../lib/model/port-settings';
import { PORT_CONTROL_DEFAULTS, readPortControlSettings } from '../../../lib/features/port/options';
import { LEVEL_DEFAULTS } from '../../../lib/panel/ports/command';
import { isBlank, type Stored, toNumber, toSwitch } from '../../../lib/values/basic';
import { generatorNote } from '../../chip/editor/ports-widget';
import { defineFlowNode, planOf, targetControl } from '../../chip/editor/users';
import { asText, type Choice } from '../../editor/dom';
import { foldedSection, type FormSpec, noteWidget } from '../../editor/form-spec';
import { type EditorNode, t } from '../../editor/red';
import { checkMessagePath } from '../../editor/validation';
import { checkValueSetting, valueControl } from '../../editor/value-control';
import { VALUE_DEFAULTS } from '../../shared/value-options';
import { PWM_GPO_DEFAULTS, readLevelOnly } from '../options';

function portsOfChip(values: Stored): readonly PortSettings[] | undefined {
  return planOf(values, 'ports')?.settings.ports;
}

/** Throws if the chip has no such port. */
function chosenPort(values: Stored): PortSettings | undefined {
  const ports = portsOfChip(values);
  if (!ports || values.portType === 'msg') return undefined;
  return forProperty('port', () => findPort(ports, values.port));
}

function portChoices(values: Stored): Choice[] {
  const ports = portsOfChip(values)?.filter(({ mode }) => mode !== 'external-pwm') ?? [];
  const choices = ports.map(({ name, spec }) => ({
    value: name,
    label: name === spec.name ? name : `${name} (${spec.name})`,
  }));
  const blankLabel = ports.length === 1 ? t('onlyPort', { name: ports[0].name }) : t('choosePort');
  return isBlank(RED.nodes.node(values.id)?.port)
    ? [{ value: '', label: blankLabel }, ...choices]
    : choices;
}

function sharingNote(values: Stored): string {
  const model = planOf(values, 'model')?.settings.model;
  const port = orUndefined(() => chosenPort(values));
  return model && port ? generatorNote(model, [port.spec]) : '';
}

function mayDim(values: Stored): boolean {
  return orUndefined(() => chosenPort(values))?.mode !== 'gpo';
}

const isAboveZero =
  (name: string) =>
  (values: Stored): boolean =>
    toNumber(values[name]) !== 0;

/** Saving gives a node all of today's properties, so what their absence meant must be stored first. */
function keepLevelOnly(): (values: Record<string, unknown>) => void {
  let isDone = false;
  return (values) => {
    const stored = RED.nodes.node(values.id);
    if (!isDone && stored && stored.levelOnly === undefined)
      values.levelOnly = readLevelOnly(stored);
    isDone = true;
  };
}

/** A restore does not act through a Pulse. A tick is shown all the same, so that it can be taken off. */
const mayRemember = (values: Stored): boolean =>
  !(toNumber(values.pulseSeconds) > 0) || toSwitch(values.remember) === true;

const usesNoLimits = (values: Stored): boolean =>
  !isAboveZero('idleSeconds')(values) && isBlank(values.nightFrom);

const form: FormSpec = {
  defaults: {
    port: '',
    portType: 'str',
    ...VALUE_DEFAULTS,
    ...LEVEL_DEFAULTS,
    ...PORT_CONTROL_DEFAULTS,
    ...PWM_GPO_DEFAULTS,
  },
  createAdjuster: keepLevelOnly,
  standIns: { nightFrom: ['', '22:01'], nightTo: ['', '07:01'] },
  check(values) {
    readPortControlSettings(values);
    checkValueSetting(values);
    if (values.portType === 'msg') checkMessagePath(values, 'port');
    chosenPort(values);
  },
  sections: [
    {
      items: [
        targetControl('port', portChoices),
        noteWidget(sharingNote),
        valueControl,
        { name: 'transitionSeconds', unit: 's', isOffered: mayDim },
        { name: 'pulseSeconds', unit: 's' },
        { name: 'pulseCount', isHalf: true, isOffered: isAboveZero('pulseSeconds') },
        {
          name: 'pulseGapSeconds',
          isHalf: true,
          unit: 's',
          isOffered: (values) => toNumber(values.pulseCount) !== 1,
        },
        { name: 'remember', isOffered: mayRemember },
      ],
    },
    foldedSection('sectionIdleAndNight', [
      { name: 'idleSeconds', unit: 's' },
      { name: 'idleLevel', unit: '%', isOffered: isAboveZero('idleSeconds') },
      { name: 'nightFrom', isHalf: true, placeholder: 'nightFromExample' },
      { name: 'nightTo', isHalf: true, placeholder: 'nightToExample' },
      {
        name: 'timeZone',
        placeholder: 'hostZone',
        isOffered: (values) => !isBlank(values.nightFrom),
      },
      { name: 'nightLevel', unit: '%' },
      { name: 'nightIdleLevel', unit: '%', isOffered: isAboveZero('idleSeconds') },
      { name: 'levelOnly', isOffered: usesNoLimits },
    ]),
    foldedSection('sectionDimming', [
      { name: 'gamma', isOffered: mayDim },
      { name: 'minLevel', unit: '%', isOffered: mayDim },
    ]),
  ],
};

/** "The only port" would come to mean a boiler, once the chip has that in place of its backlight. */
function nameOnlyPort(node: EditorNode): void {
  const ports = portsOfChip(node);
  if (ports?.length === 1) node.port = ports[0].name;
}

export default defineFlowNode({
  order: 20,
  options: { inputs: 1, outputs: 1, paletteLabel: 'pwm-gpo' },
  form,
  onDrop: nameOnlyPort,
  label: (node) => (node.portType !== 'msg' && asText(node.port)) || 'pwm-gpo',
});
