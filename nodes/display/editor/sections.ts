import { isBlank, type Stored, toSwitch } from '../../../lib/values/basic';
import { DISPLAY_SCHEMA, showsNow } from '../../../lib/features/display/options';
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
import { type Control, foldedSection, type Section, someChoices } from '../../editor/form-spec';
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
  return someChoices(DISPLAY_SCHEMA.events, [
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
    'layer',
    displayPreview.widget,
    { ...valueOrPortControl(portsOfChip), isOffered: (values) => !showsNow(values.format) },
    targetControl('field', fieldChoices),
    { name: 'format', isOffered: mayShow('text') },
    { name: 'decimals', isHalf: true, isOffered: showsNumbers },
    { name: 'unit', isHalf: true, isOffered: showsNumbers },
    { name: 'hour12', isHalf: true, isOffered: showsAs('time', 'clock') },
    { name: 'showSeconds', isHalf: true, isOffered: showsAs('time', 'clock') },
    { name: 'dateOrder', isOffered: showsAs('date', 'calendar') },
    { name: 'spanUnit', isOffered: showsAs('duration', 'countdown') },
  ],
};

const howLong: Section = {
  items: [
    {
      name: 'label',
      isHalf: true,
      isOffered: (values) => isPage(values) && mayShow('text')(values),
    },
    { name: 'pageSeconds', isHalf: true, isOffered: isPage },
    {
      name: 'showWhile',
      isOffered(values) {
        const hasText = hasTypedValue(values) && !showsNow(values.format);
        return isNotice(values) && (hasText || showsWhileOn(values));
      },
    },
    {
      name: 'noticeSeconds',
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
    { name: 'decimalMark', isOffered: takesNumbersAsText },
    { name: 'zeroPad', isOffered: showsNumbers },
    {
      ...fieldControl('pmIcon', 'icon', 'none'),
      isOffered: (values) =>
        showsAs('time', 'clock')(values) && toSwitch(values.hour12) === true && hasIcons(values),
    },
    { name: 'blinkColon', isOffered: showsAs('clock') },
    { name: 'showWeekday', isOffered: showsAs('date', 'calendar') },
    { name: 'timeZone', isOffered: showsAs('time', 'clock', 'date', 'calendar', 'countdown') },
  ],
};

const look = foldedSection('sectionLook', [
  { name: 'align', isOffered: mayShow('text') },
  'blink',
  {
    name: 'icons',
    choices: (values) => glassOfChip(values) && plainChoices(fieldsOfChip(values, 'icon')),
    isOffered: (values) => isLayer('page', 'notice')(values) && hasIcons(values),
  },
  { name: 'scroll', isOffered: mayScroll },
  { name: 'scrollStepMs', isHalf: true, isOffered: mayScroll },
  { name: 'scrollPauseMs', isHalf: true, isOffered: mayScroll },
]);

const behaviour = foldedSection('sectionBehaviour', [
  { name: 'staleSeconds', isOffered: mayGoStale },
  { name: 'labelSeconds', isOffered: (values) => isPage(values) && !isBlank(values.label) },
  { name: 'order', isOffered: isPage },
  { name: 'priority', isOffered: isNotice },
  { name: 'answerable', isOffered: isNotice },
  { name: 'remember', isOffered: (values) => values.format === 'countdown' || isNotice(values) },
  {
    name: 'events',
    choices: eventChoices,
    isOffered: (values) => eventChoices(values).length + listOf(values.events).length > 0,
  },
]);

export const DISPLAY_SECTIONS = [whatIsShown, howLong, formatDetails, look, behaviour];
