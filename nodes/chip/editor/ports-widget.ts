import type { ChipModel } from '../../../lib/model/chip';
import { portsOf, type PortSpec } from '../../../lib/model/facts';
import { shareGenerator } from '../../../lib/model/port-settings';
import type { Stored } from '../../../lib/values/basic';
import { asText, type Choice, select, textInput } from '../../editor/dom';
import { choicesOf } from '../../editor/form-spec';
import { ledsOf } from '../../editor/glass-view';
import { type ListRow, listWidget, recordsOf } from '../../editor/list-widget';
import { t } from '../../editor/red';
import type { StringKey } from '../../shared/strings';
import { modelOf } from './context';

function specOf(model: ChipModel, port: Stored): PortSpec | undefined {
  return portsOf(model).find(({ name }) => name === port.port);
}

function portChoices(model: ChipModel, port: Stored): Choice[] {
  const choices = portsOf(model).map(({ name, pin }) => ({
    value: name,
    label: pin === undefined ? name : `${name} (${model.pinPrefix}${pin})`,
  }));
  const unknown = { value: asText(port.port), label: `${asText(port.port)} ?` };
  return specOf(model, port) ? choices : [unknown, ...choices];
}

function drawPort(row: ListRow, values: Stored): Node[] {
  const { item: port } = row;
  const model = modelOf(values);
  const modes = specOf(model, port)?.modes ?? [asText(port.mode)];
  const pickPort = (name: string): void => {
    const allowed = specOf(model, { port: name })?.modes ?? [];
    row.choose({ port: name, mode: allowed.find((mode) => mode === port.mode) ?? allowed[0] });
  };
  const box = (property: string, label: StringKey, disabled = false): HTMLElement =>
    textInput(asText(port[property]), (typed) => row.type({ [property]: typed }), {
      'aria-label': t(label),
      disabled,
    });
  const takesNoLevel = port.mode === 'external-pwm';
  return [
    select(portChoices(model, port), port.port, pickPort, { 'aria-label': t('portPin') }),
    select(choicesOf('mode', modes), port.mode, (mode) => row.choose({ mode }), {
      'aria-label': t('portMode'),
    }),
    box('name', 'portName'),
    box('initial', 'portInitial', takesNoLevel),
    box('maxOnSeconds', 'portMaxOn', takesNoLevel),
  ];
}

/** The ports listed, or with none those that the part has anyway, under the names that flows know them by. */
export function portsInEffect(listed: unknown, model: ChipModel): Stored[] {
  const ports = recordsOf(listed);
  if (ports.length > 0) return ports;
  return recordsOf(model.defaultPorts).map((port) => ({ name: port.port, ...port }));
}

function newPort(values: Stored): Stored | undefined {
  const ports = recordsOf(values.ports);
  const implied = portsInEffect([], modelOf(values));
  // The list shows these from the start, so none is left to add.
  if (implied.length > 0) return undefined;
  const unused = portsOf(modelOf(values)).find(
    ({ name }) => !ports.some(({ port }) => port === name),
  );
  const name = ports.length === 0 ? 'backlight' : '';
  return unused && { port: unused.name, mode: unused.modes[0], name, initial: 0 };
}

/** Names the ports that move together with one of these. */
export function generatorNote(model: ChipModel, specs: readonly PortSpec[]): string {
  const groups = specs.map((spec) => portsOf(model).filter((other) => shareGenerator(other, spec)));
  const shared = groups.find((group) => group.length > 1);
  return shared ? t('sharedGenerator', { ports: shared.map(({ name }) => name).join(', ') }) : '';
}

export function portsNote(values: Stored): string {
  const model = modelOf(values);
  if (ledsOf(model)) return t('brightnessHint');
  const specs = recordsOf(values.ports).flatMap((port) => specOf(model, port) ?? []);
  return `${generatorNote(model, specs)} ${t('portsHint')}`.trim();
}

export const portsWidget = listWidget({
  property: 'ports',
  inputs: (values) => [values.board, values.model],
  impliedItems: (values) => portsInEffect([], modelOf(values)),
  headings: () => [t('portPin'), t('portMode'), t('portName'), t('portInitial'), t('portMaxOn')],
  addLabel: 'portAdd',
  newItem: newPort,
  drawRow: drawPort,
});
