import type { Field } from '../../lib/glass/glass';
import { DECIMAL_MARKS } from '../../lib/glass/number-text';
import {
  ALIGNMENTS,
  DISPLAY_DEFAULTS,
  FORMATS,
  readDisplayOptions,
  SCROLL_MODES,
} from '../../lib/glass/options';
import { isBlank, type Stored } from '../../lib/values';
import { asText, type Choice } from '../editor/dom';
import { planOf, targetControls } from '../editor/flow-node';
import { choicesOf, formHooks, type FormSpec } from '../editor/form';
import { type EditorNode, t } from '../editor/red';
import { orUndefined, propertiesOf } from '../editor/validation';

/** Whether the node may be asked to show this type. With no fixed field, any may come in an object payload. */
const mayShow =
  (type: Field['type']) =>
  (values: Stored): boolean => {
    const glass = planOf(values)?.glass;
    if (!glass) return true;
    if (values.fieldType === 'msg' || isBlank(values.field))
      return [...glass.fields.values()].some((field) => field.type === type);
    return (orUndefined(() => glass.target(values.field))?.type ?? type) === type;
  };

const showsAs =
  (...formats: string[]) =>
  (values: Stored): boolean =>
    mayShow('text')(values) && formats.includes(asText(values.format));

function fieldChoices(values: Stored): Choice[] {
  const fields = [...(planOf(values)?.glass.fields.values() ?? [])];
  return [
    { value: '', label: t('firstTextField') },
    ...fields.map(({ name, type }) => ({
      value: name,
      label: `${name} (${t(`choice_type_${type}`)})`,
    })),
  ];
}

const spec: FormSpec = {
  defaults: { field: '', fieldType: 'str', ...DISPLAY_DEFAULTS },
  configProperty: 'chip',
  check(values) {
    readDisplayOptions(values);
    if (values.fieldType !== 'msg' && !isBlank(values.field))
      planOf(values)?.glass.target(values.field);
  },
  sections: [
    {
      items: [
        ...targetControls('field', fieldChoices, true),
        { name: 'format', choices: () => choicesOf('format', FORMATS), isOffered: mayShow('text') },
        {
          name: 'align',
          choices: () => choicesOf('align', ALIGNMENTS),
          isOffered: mayShow('text'),
        },
        { name: 'decimals', placeholder: 'asManyAsFit', isOffered: showsAs('auto', 'number') },
        { name: 'unit', isOffered: showsAs('auto', 'number') },
        {
          name: 'decimalMark',
          choices: () => choicesOf('decimalMark', DECIMAL_MARKS),
          isOffered: (values) => showsAs('auto', 'number')(values) || mayShow('bar')(values),
        },
        { name: 'zeroPad', isOffered: showsAs('auto', 'number') },
        { name: 'hour12', isOffered: showsAs('time', 'clock') },
        { name: 'showSeconds', isOffered: showsAs('time', 'clock') },
        { name: 'blinkColon', isOffered: showsAs('clock') },
        { name: 'timeZone', placeholder: 'hostZone', isOffered: showsAs('time', 'clock') },
        { name: 'barMin', isOffered: mayShow('bar') },
        { name: 'barMax', isOffered: mayShow('bar') },
        { name: 'staleSeconds', unit: 's', isOffered: (values) => values.format !== 'clock' },
      ],
    },
    {
      title: 'sectionScrolling',
      isCollapsed: true,
      isOffered: showsAs('auto', 'text', 'clock'),
      items: [
        { name: 'scroll', choices: () => choicesOf('scroll', SCROLL_MODES) },
        { name: 'scrollStepMs', unit: 'ms' },
        { name: 'scrollPauseMs', unit: 'ms' },
      ],
    },
  ],
};

export const displayEditor = {
  ...formHooks(spec),
  properties: propertiesOf(spec.defaults, spec.check),
  label(this: EditorNode): string {
    return asText(this.name) || (this.fieldType !== 'msg' && asText(this.field)) || 'display';
  },
};
