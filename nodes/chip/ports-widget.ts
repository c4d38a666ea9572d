import type { ChipModel, PortSpec } from '../../lib/chips/model';
import { shareGenerator } from '../../lib/chips/port-settings';
import { isRecord, type Stored } from '../../lib/values';
import { asText, button, hint, html, select, textInput } from '../editor/dom';
import { choicesOf, type Form, type Widget } from '../editor/form';
import { t } from '../editor/red';
import { modelOf } from './context';

const portsOf = (values: Stored): Stored[] =>
  Array.isArray(values.ports) ? values.ports.filter(isRecord) : [];
const specOf = (model: ChipModel, port: Stored): PortSpec | undefined =>
  model.ports.find(({ name }) => name === port.port);

function portRow(form: Form, port: Stored, index: number): HTMLElement {
  const model = modelOf(form.values);
  const spec = specOf(model, port);
  const change = (update: Stored): void =>
    form.set(
      'ports',
      portsOf(form.values).map((each, at) => (at === index ? { ...each, ...update } : each)),
    );
  const pins = model.ports.map(({ name, pin }) => ({
    value: name,
    label: pin === undefined ? name : `${name} (${model.pinPrefix}${pin})`,
  }));
  const pick = (name: string): void => {
    const modes = specOf(model, { port: name })?.modes ?? [];
    change({ port: name, mode: modes.find((mode) => mode === port.mode) ?? modes[0] });
  };
  const cells = [
    select(
      spec ? pins : [{ value: asText(port.port), label: `${asText(port.port)} ?` }, ...pins],
      port.port,
      pick,
      { 'aria-label': t('portPin') },
    ),
    select(
      choicesOf('mode', spec?.modes ?? [asText(port.mode)]),
      port.mode,
      (mode) => change({ mode }),
      { 'aria-label': t('portMode') },
    ),
    textInput(asText(port.name), (name) => change({ name }), { 'aria-label': t('portName') }),
    textInput(asText(port.initial), (initial) => change({ initial }), {
      'aria-label': t('portInitial'),
      disabled: port.mode === 'external-pwm',
    }),
    textInput(asText(port.maxOnSeconds), (maxOnSeconds) => change({ maxOnSeconds }), {
      'aria-label': t('portMaxOn'),
      disabled: port.mode === 'external-pwm',
    }),
    button(
      '×',
      () =>
        form.set(
          'ports',
          portsOf(form.values).filter((_, at) => at !== index),
        ),
      { 'aria-label': t('portRemove') },
    ),
  ];
  return html('tr', {}, ...cells.map((cell) => html('td', {}, cell)));
}

/** Names the ports that move together with this one, among those that the chip will drive. */
export function generatorNote(model: ChipModel, specs: readonly PortSpec[]): string {
  const shared = specs
    .map((spec) => model.ports.filter((other) => shareGenerator(other, spec)))
    .find((group) => group.length > 1);
  return shared ? t('sharedGenerator', { ports: shared.map(({ name }) => name).join(', ') }) : '';
}

export const portsWidget: Widget = {
  inputs: (values) => [values.model, portsOf(values).map(({ port, mode }) => [port, mode])],
  draw(form) {
    const model = modelOf(form.values);
    const ports = portsOf(form.values);
    const unused = model.ports.find(({ name }) => !ports.some(({ port }) => port === name));
    const add = (): void =>
      form.set('ports', [
        ...portsOf(form.values),
        {
          port: unused?.name,
          mode: unused?.modes[0],
          name: ports.length === 0 ? 'backlight' : '',
          initial: 0,
        },
      ]);
    const head = html(
      'tr',
      {},
      ...[t('portPin'), t('portMode'), t('portName'), t('portInitial'), t('portMaxOn'), ''].map(
        (title) => html('th', {}, title),
      ),
    );
    return [
      html(
        'table',
        { class: 'rohm-table rohm-ports', hidden: ports.length === 0 },
        head,
        ...ports.map((port, index) => portRow(form, port, index)),
      ),
      button(t('portAdd'), add, { disabled: !unused }),
      hint(
        generatorNote(
          model,
          ports.flatMap((port) => specOf(model, port) ?? []),
        ),
      ),
      hint(t('portsHint')),
    ];
  },
};
