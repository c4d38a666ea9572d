import { forProperty, orUndefined } from '../../../lib/base/errors';
import type { Field } from '../../../lib/glass/glass';
import { DECIMAL_MARKS } from '../../../lib/glass/number-text';
import {
  ALIGNMENTS,
  DATE_ORDERS,
  DISPLAY_DEFAULTS,
  FORMATS,
  SCROLL_MODES,
  SPAN_UNITS,
} from '../../../lib/glass/options';
import {
  LAYER_DEFAULTS,
  LAYERS,
  PRIORITIES,
  readDisplaySettings,
  runsByItself,
  showsNow,
} from '../../../lib/features/display/options';
import { NOTICE_EVENTS } from '../../../lib/layers/notices';
import type { PortSettings } from '../../../lib/model/port-settings';
import { isBlank, type Stored, toSwitch } from '../../../lib/base/values';
import {
  defineFlowNode,
  fieldControl,
  fieldsOfChip,
  glassOfChip,
  ledsOfChip,
  planOf,
  targetControl,
} from '../../chip/editor/users';
import { asText, type Choice, plainChoices } from '../../editor/dom';
import { choicesOf, type FormSpec } from '../../editor/form-spec';
import { listOf } from '../../editor/inputs';
import { type EditorNode, t } from '../../editor/red';
import { samplesWidget } from '../../editor/samples-widget';
import { checkMessagePath } from '../../editor/validation';
import { checkValueSetting, valueOrPortControl } from '../../editor/value-control';
import { VALUE_DEFAULTS } from '../../shared/value-options';
import { canBeOffered, displayOptionsOf, OFFER_DEFAULTS } from '../options';
import { displaySamples } from './samples';

/** Whether the node may be asked to show this type. With no fixed field, any may come in an object payload. */
const mayShow =
  (type: Field['type']) =>
  (values: Stored): boolean => {
    const glass = glassOfChip(values);
    if (!glass) return true;
    if (values.fieldType === 'msg' || isBlank(values.field))
      return [...glass.fields.values()].some((field) => field.type === type);
    return (orUndefined(() => glass.target(values.field))?.type ?? type) === type;
  };

const showsAs =
  (...formats: string[]) =>
  (values: Stored): boolean =>
    mayShow('text')(values) && formats.includes(asText(values.format));

const mayFillBar = (values: Stored): boolean =>
  mayShow('bar')(values) && !runsByItself(values.format);

const takesNumbers = (values: Stored): boolean =>
  showsAs('auto', 'number')(values) || mayFillBar(values);

const isScalable = (values: Stored): boolean => takesNumbers(values) || showsAs('duration')(values);

const showsWhileOn = ({ showWhile }: Stored): boolean => toSwitch(showWhile) === true;

const portsOfChip = (values: Stored): readonly PortSettings[] | undefined =>
  planOf(values)?.settings.ports;

function fieldChoices(values: Stored): Choice[] {
  const fields = [...(glassOfChip(values)?.fields.values() ?? [])];
  return [
    { value: '', label: t('firstTextField') },
    ...fields.map(({ name, type }) => ({
      value: name,
      label: `${name} (${t(`choice_type_${type}`)})`,
    })),
  ];
}

const isLayer =
  (...layers: string[]) =>
  (values: Stored): boolean =>
    layers.includes(asText(values.layer));

function eventChoices({ layer, format }: Stored): Choice[] {
  return choicesOf('displayEvent', [
    ...(layer === 'notice' ? NOTICE_EVENTS : []),
    ...(format === 'countdown' ? ['finished'] : []),
  ]);
}

function checkDisplay(values: Stored): void {
  const glass = glassOfChip(values);
  if (values.fieldType === 'msg') checkMessagePath(values, 'field');
  else if (!isBlank(values.field)) forProperty('field', () => glass?.target(values.field));
  readDisplaySettings(displayOptionsOf(values), glass);
  checkValueSetting(values, portsOfChip);
}

const spec: FormSpec = {
  defaults: {
    field: '',
    fieldType: 'str',
    ...VALUE_DEFAULTS,
    ...LAYER_DEFAULTS,
    ...DISPLAY_DEFAULTS,
    ...OFFER_DEFAULTS,
    remember: true,
    outputs: 0,
  },
  // A node that was stored without the property has never remembered.
  defaultsFor: () => ({ remember: LAYER_DEFAULTS.remember }),
  check: checkDisplay,
  createAdjuster: () => (values) => {
    values.outputs = listOf(values.events).length > 0 ? 1 : 0;
  },
  sections: [
    {
      items: [
        { name: 'layer', choices: () => choicesOf('layer', LAYERS) },
        { ...valueOrPortControl(portsOfChip), isOffered: (values) => !showsNow(values.format) },
        targetControl('field', fieldChoices),
        { name: 'format', choices: () => choicesOf('format', FORMATS), isOffered: mayShow('text') },
        {
          name: 'align',
          choices: () => choicesOf('align', ALIGNMENTS),
          isOffered: mayShow('text'),
        },
        { name: 'decimals', placeholder: 'asManyAsFit', isOffered: showsAs('auto', 'number') },
        { name: 'scale', isOffered: isScalable },
        { name: 'offset', isOffered: isScalable },
        { name: 'unit', isOffered: showsAs('auto', 'number') },
        {
          name: 'decimalMark',
          choices: () => choicesOf('decimalMark', DECIMAL_MARKS),
          isOffered: takesNumbers,
        },
        { name: 'zeroPad', isOffered: showsAs('auto', 'number') },
        { name: 'hour12', isOffered: showsAs('time', 'clock') },
        {
          ...fieldControl('pmIcon', 'icon', 'none'),
          isOffered: (values) =>
            showsAs('time', 'clock')(values) &&
            toSwitch(values.hour12) === true &&
            fieldsOfChip(values, 'icon').length > 0,
        },
        { name: 'showSeconds', isOffered: showsAs('time', 'clock') },
        { name: 'blinkColon', isOffered: showsAs('clock') },
        {
          name: 'dateOrder',
          choices: () => choicesOf('dateOrder', DATE_ORDERS),
          isOffered: showsAs('date', 'calendar'),
        },
        { name: 'showWeekday', isOffered: showsAs('date', 'calendar') },
        {
          name: 'spanUnit',
          choices: () => choicesOf('spanUnit', SPAN_UNITS),
          isOffered: showsAs('duration', 'countdown'),
        },
        {
          name: 'timeZone',
          placeholder: 'hostZone',
          isOffered: showsAs('time', 'clock', 'date', 'calendar', 'countdown'),
        },
        { name: 'barMin', isOffered: mayFillBar },
        { name: 'barMax', isOffered: mayFillBar },
        {
          name: 'staleSeconds',
          unit: 's',
          isOffered: (values) =>
            !runsByItself(values.format) &&
            values.layer !== 'notice' &&
            values.valueType !== 'port',
        },
        { name: 'blink' },
        {
          name: 'remember',
          isOffered: (values) => values.format === 'countdown' || values.layer === 'notice',
          hint: () => t('displayRememberHint'),
        },
        { name: 'offered', isOffered: canBeOffered },
      ],
    },
    {
      title: 'sectionPage',
      isOffered: isLayer('page'),
      items: [
        { name: 'label' },
        { name: 'labelSeconds', unit: 's', isOffered: (values) => !isBlank(values.label) },
        { name: 'pageSeconds', unit: 's' },
        { name: 'order' },
      ],
    },
    {
      title: 'sectionNotice',
      isOffered: isLayer('notice'),
      items: [
        {
          name: 'showWhile',
          isOffered: (values) => !showsNow(values.format),
          resetsWhenHidden: true,
        },
        {
          name: 'noticeSeconds',
          unit: 's',
          isOffered: (values) => values.format !== 'countdown' && !showsWhileOn(values),
        },
        { name: 'answerable' },
        { name: 'priority', choices: () => choicesOf('priority', PRIORITIES) },
      ],
    },
    {
      items: [
        {
          name: 'icons',
          isList: true,
          choices: (values) => glassOfChip(values) && plainChoices(fieldsOfChip(values, 'icon')),
          isOffered: (values) =>
            isLayer('page', 'notice')(values) && fieldsOfChip(values, 'icon').length > 0,
        },
        {
          name: 'events',
          isList: true,
          choices: eventChoices,
          isOffered: (values) => eventChoices(values).length + listOf(values.events).length > 0,
          hint: () => t('displayEventsHint'),
        },
        samplesWidget(glassOfChip, displaySamples, ledsOfChip),
      ],
    },
    {
      title: 'sectionScrolling',
      isCollapsed: () => true,
      isOffered: showsAs('auto', 'text', 'clock'),
      items: [
        { name: 'scroll', choices: () => choicesOf('scroll', SCROLL_MODES) },
        { name: 'scrollStepMs', unit: 'ms' },
        { name: 'scrollPauseMs', unit: 'ms' },
      ],
    },
  ],
};

function displayLabel(node: EditorNode): string {
  if (node.layer === 'page') return `${t('layer_page')} ${asText(node.label)}`.trim();
  if (node.layer === 'notice')
    return `${t('layer_notice')} ${node.valueType === 'str' ? asText(node.value) : ''}`.trim();
  return (node.fieldType !== 'msg' && asText(node.field)) || 'display';
}

export default defineFlowNode({
  order: 10,
  options: { inputs: 1, outputs: 0, align: 'right', paletteLabel: 'display' },
  form: spec,
  label: displayLabel,
});
