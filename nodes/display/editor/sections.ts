import { isBlank, type Stored, toSwitch } from '../../../lib/values/basic';
import { LAYERS, PRIORITIES, showsNow } from '../../../lib/features/display/options';
import { DECIMAL_MARKS } from '../../../lib/values/number-text';
import { ALIGNMENTS, DATE_ORDERS, FORMATS, SCROLL_MODES } from '../../../lib/glass/options';
import { SPAN_UNITS } from '../../../lib/values/span';
import { NOTICE_EVENTS } from '../../../lib/layers/notices';
import type { PortSettings } from '../../../lib/model/port-settings';
import {
  fieldControl,
  fieldsOfChip,
  glassOfChip,
  planOf,
  targetControl,
} from '../../chip/editor/users';
import { type Choice, plainChoices } from '../../editor/dom';
import { choicesOf, type Control, foldedSection, type Section } from '../../editor/form-spec';
import { listOf } from '../../editor/inputs';
import { t } from '../../editor/red';
import { valueOrPortControl } from '../../editor/value-control';
import { canBeOffered } from '../options';
import {
  fillsOnlyBar,
  hasFixedValue,
  hasTypedValue,
  isLayer,
  isScalable,
  mayFillBar,
  mayGoStale,
  mayScroll,
  mayShow,
  showsAs,
  showsNumbers,
  showsWhileOn,
  takesNumbersAsText,
} from './applies';
import { displayPreview } from './samples';

const isPage = isLayer('page');
const isNotice = isLayer('notice');
const hasIcons = (values: Stored): boolean => fieldsOfChip(values, 'icon').length > 0;

export const portsOfChip = (values: Stored): readonly PortSettings[] | undefined =>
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

function eventChoices({ layer, format }: Stored): Choice[] {
  return choicesOf('displayEvent', [
    ...(layer === 'notice' ? NOTICE_EVENTS : []),
    ...(format === 'countdown' ? ['finished'] : []),
  ]);
}

const offeredControl: Control = {
  name: 'offered',
  hint: (values) => t(isNotice(values) ? 'offeredNoticeHint' : 'offeredValueHint'),
  isOffered(values) {
    // Home Assistant can raise a fixed notice, but has nothing to give any other fixed value.
    const isOfUse = isNotice(values) || !hasFixedValue(values);
    return canBeOffered(values) && (isOfUse || toSwitch(values.offered) === true);
  },
};

const whatIsShown: Section = {
  items: [
    { name: 'layer', choices: () => choicesOf('layer', LAYERS) },
    displayPreview.widget,
    { ...valueOrPortControl(portsOfChip), isOffered: (values) => !showsNow(values.format) },
    targetControl('field', fieldChoices),
    { name: 'format', choices: () => choicesOf('format', FORMATS), isOffered: mayShow('text') },
    { name: 'decimals', isHalf: true, placeholder: 'asManyAsFit', isOffered: showsNumbers },
    { name: 'unit', isHalf: true, placeholder: 'unitExample', isOffered: showsNumbers },
    { name: 'hour12', isHalf: true, isOffered: showsAs('time', 'clock') },
    { name: 'showSeconds', isHalf: true, isOffered: showsAs('time', 'clock') },
    {
      name: 'dateOrder',
      choices: () => choicesOf('dateOrder', DATE_ORDERS),
      isOffered: showsAs('date', 'calendar'),
    },
    {
      name: 'spanUnit',
      choices: () => choicesOf('spanUnit', SPAN_UNITS),
      isOffered: showsAs('duration', 'countdown'),
    },
  ],
};

const howLong: Section = {
  items: [
    {
      name: 'label',
      isHalf: true,
      placeholder: 'labelExample',
      isOffered: (values) => isPage(values) && mayShow('text')(values),
    },
    { name: 'pageSeconds', isHalf: true, unit: 's', isOffered: isPage },
    {
      name: 'showWhile',
      isOffered(values) {
        const hasText = hasTypedValue(values) && !showsNow(values.format);
        return isNotice(values) && (hasText || showsWhileOn(values));
      },
    },
    {
      name: 'noticeSeconds',
      unit: 's',
      isOffered: (values) =>
        isNotice(values) && values.format !== 'countdown' && !showsWhileOn(values),
    },
    offeredControl,
  ],
};

const formatDetails: Section = {
  title: 'sectionFormat',
  isCollapsed: (values) => !fillsOnlyBar(values),
  items: [
    { name: 'barMin', isHalf: true, isOffered: mayFillBar },
    { name: 'barMax', isHalf: true, isOffered: mayFillBar },
    { name: 'scale', isHalf: true, isOffered: isScalable },
    { name: 'offset', isHalf: true, isOffered: isScalable },
    {
      name: 'decimalMark',
      choices: () => choicesOf('decimalMark', DECIMAL_MARKS),
      isOffered: takesNumbersAsText,
    },
    { name: 'zeroPad', isOffered: showsNumbers },
    {
      ...fieldControl('pmIcon', 'icon', 'none'),
      isOffered: (values) =>
        showsAs('time', 'clock')(values) && toSwitch(values.hour12) === true && hasIcons(values),
    },
    { name: 'blinkColon', isOffered: showsAs('clock') },
    { name: 'showWeekday', isOffered: showsAs('date', 'calendar') },
    {
      name: 'timeZone',
      placeholder: 'hostZone',
      isOffered: showsAs('time', 'clock', 'date', 'calendar', 'countdown'),
    },
  ],
};

const look = foldedSection('sectionLook', [
  { name: 'align', choices: () => choicesOf('align', ALIGNMENTS), isOffered: mayShow('text') },
  { name: 'blink' },
  {
    name: 'icons',
    isList: true,
    choices: (values) => glassOfChip(values) && plainChoices(fieldsOfChip(values, 'icon')),
    isOffered: (values) => isLayer('page', 'notice')(values) && hasIcons(values),
  },
  { name: 'scroll', choices: () => choicesOf('scroll', SCROLL_MODES), isOffered: mayScroll },
  { name: 'scrollStepMs', isHalf: true, unit: 'ms', isOffered: mayScroll },
  { name: 'scrollPauseMs', isHalf: true, unit: 'ms', isOffered: mayScroll },
]);

const behaviour = foldedSection('sectionBehaviour', [
  { name: 'staleSeconds', unit: 's', isOffered: mayGoStale },
  {
    name: 'labelSeconds',
    unit: 's',
    isOffered: (values) => isPage(values) && !isBlank(values.label),
  },
  { name: 'order', isOffered: isPage },
  { name: 'priority', choices: () => choicesOf('priority', PRIORITIES), isOffered: isNotice },
  { name: 'answerable', isOffered: isNotice },
  {
    name: 'remember',
    isOffered: (values) => values.format === 'countdown' || isNotice(values),
    hint: () => t('displayRememberHint'),
  },
  {
    name: 'events',
    isList: true,
    choices: eventChoices,
    isOffered: (values) => eventChoices(values).length + listOf(values.events).length > 0,
    hint: () => t('displayEventsHint'),
  },
]);

export const DISPLAY_SECTIONS = [whatIsShown, howLong, formatDetails, look, behaviour];
