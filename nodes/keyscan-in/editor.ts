import { LcdError } from '../../lib/errors';
import { GESTURE_DEFAULTS, KEY_EVENTS, readGestureOptions } from '../../lib/keys/gestures';
import { SettingsReader, type Stored } from '../../lib/values';
import { asText, checkbox, html } from '../editor/dom';
import { planOf } from '../editor/flow-node';
import { formHooks, type FormSpec, type Widget } from '../editor/form';
import { type EditorNode, t } from '../editor/red';
import { propertiesOf } from '../editor/validation';

const eventsOf = (values: Stored): unknown[] =>
  new SettingsReader(values, GESTURE_DEFAULTS).list('events');
const asksFor =
  (...events: string[]) =>
  (values: Stored): boolean =>
    events.some((event) => eventsOf(values).includes(event));

const eventsWidget: Widget = {
  inputs: () => 'once',
  draw(form) {
    const toggle = (event: string, isOn: boolean): void =>
      form.set(
        'events',
        KEY_EVENTS.filter((each) => (each === event ? isOn : asksFor(each)(form.values))),
      );
    const boxes = KEY_EVENTS.map((event) =>
      html(
        'label',
        {},
        checkbox(asksFor(event)(form.values), (isOn) => toggle(event, isOn), { value: event }),
        t(`choice_event_${event}`),
      ),
    );
    return [
      html(
        'div',
        { class: 'form-row' },
        html('label', {}, t('label_events')),
        html('span', { class: 'rohm-checks' }, ...boxes),
      ),
    ];
  },
};

const spec: FormSpec = {
  defaults: GESTURE_DEFAULTS,
  configProperty: 'chip',
  check(values) {
    const keys = planOf(values)?.settings.keys;
    if (keys?.length === 0) throw new LcdError('BAD_SETTING', t('chipHasNoKeys'));
    readGestureOptions(keys ? values : { ...values, keys: '' }, keys ?? []);
  },
  sections: [
    {
      items: [
        eventsWidget,
        {
          name: 'keys',
          placeholder: 'allKeys',
          hint: (values) =>
            t('keysHint', {
              names:
                planOf(values)
                  ?.settings.keys.map(({ name }) => name)
                  .join(', ') ?? '',
            }),
        },
        { name: 'doubleMs', unit: 'ms', isOffered: asksFor('double') },
        { name: 'holdMs', unit: 'ms', isOffered: asksFor('click', 'hold', 'repeat') },
        { name: 'repeatMs', unit: 'ms', isOffered: asksFor('repeat') },
        { name: 'chordMs', unit: 'ms', isOffered: asksFor('chord') },
      ],
    },
  ],
};

export const keyscanInEditor = {
  ...formHooks(spec),
  properties: propertiesOf(spec.defaults, spec.check),
  label(this: EditorNode): string {
    return asText(this.name) || asText(this.keys) || 'keyscan-in';
  },
};
