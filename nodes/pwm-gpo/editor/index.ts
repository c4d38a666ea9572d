import { forSetting, orUndefined } from '../../../lib/base/errors';
import { findPort, type PortSettings } from '../../../lib/model/port-settings';
import { readPortControlSettings } from '../../../lib/features/port/options';
import { isBlank, type Stored, toNumber, toSwitch } from '../../../lib/values/basic';
import { generatorNote } from '../../chip/editor/ports-widget';
import { defineFlowNode, planOf, targetControl } from '../../chip/editor/users';
import { asText, type Choice } from '../../editor/dom';
import { foldedSection, type FormSpec, noteWidget } from '../../editor/form-spec';
import { type EditorNode, t } from '../../editor/red';
import { checkMessagePath } from '../../editor/validation';
import { checkValueSetting, valueControl } from '../../editor/value-control';
import { isOfFirstRelease, PWM_GPO_SCHEMA } from '../options';

function portsOfChip(values: Stored): readonly PortSettings[] | undefined {
  return planOf(values, 'ports')?.settings.ports;
}

/** Throws if the chip has no such port. */
function chosenPort(values: Stored): PortSettings | undefined {
  const ports = portsOfChip(values);
  if (!ports || values.portType === 'msg') return undefined;
  return forSetting(PWM_GPO_SCHEMA.port, () => findPort(ports, values.port));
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

/** A restore does not act through a Pulse. A tick is shown all the same, so that it can be taken off. */
const mayRemember = (values: Stored): boolean =>
  !(toNumber(values.pulseSeconds) > 0) || toSwitch(values.remember) === true;

const usesNoLimits = (values: Stored): boolean =>
  !isAboveZero('idleSeconds')(values) && isBlank(values.nightFrom);

const form: FormSpec = {
  schema: PWM_GPO_SCHEMA,
  // Saving gives a node all of today's properties, so what their absence meant must be stored.
  defaultsFor: (node) => ({ levelOnly: isOfFirstRelease(node) }),
  standIns: { nightFrom: ['', '22:01'], nightTo: ['', '07:01'] },
  check(values) {
    readPortControlSettings(values);
    checkValueSetting(values);
    if (values.portType === 'msg') checkMessagePath(values, PWM_GPO_SCHEMA.port);
    chosenPort(values);
  },
  sections: [
    {
      items: [
        targetControl('port', portChoices),
        noteWidget(sharingNote),
        valueControl,
        { name: 'transitionSeconds', hint: () => t('transitionSecondsHint'), isOffered: mayDim },
        'pulseSeconds',
        { name: 'pulseCount', isHalf: true, isOffered: isAboveZero('pulseSeconds') },
        {
          name: 'pulseGapSeconds',
          isHalf: true,
          isOffered: (values) => toNumber(values.pulseCount) !== 1,
        },
        { name: 'remember', isOffered: mayRemember },
      ],
    },
    foldedSection('sectionIdleAndNight', [
      'idleSeconds',
      { name: 'idleLevel', isOffered: isAboveZero('idleSeconds') },
      { name: 'nightFrom', isHalf: true },
      { name: 'nightTo', isHalf: true },
      { name: 'timeZone', isOffered: (values) => !isBlank(values.nightFrom) },
      { name: 'nightLevel', hint: () => t('nightLevelHint') },
      { name: 'nightIdleLevel', isOffered: isAboveZero('idleSeconds') },
      { name: 'levelOnly', isOffered: usesNoLimits },
    ]),
    foldedSection('sectionDimming', [
      { name: 'gamma', isOffered: mayDim },
      { name: 'minLevel', isOffered: mayDim },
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
