import { blaming } from '../../../lib/errors';
import type { Field } from '../../../lib/glass/glass';
import { DECIMAL_MARKS } from '../../../lib/glass/number-text';
import {
  ALIGNMENTS,
  DISPLAY_DEFAULTS,
  FORMATS,
  readDisplayOptions,
  SCROLL_MODES,
} from '../../../lib/glass/options';
import { isBlank, type Stored } from '../../../lib/values';
import { defineFlowNode, glassOfChip, targetControl } from '../../chip/editor/users';
import { asText, type Choice } from '../../editor/dom';
import { orUndefined } from '../../editor/environment';
import { choicesOf, type FormSpec } from '../../editor/form-spec';
import { t } from '../../editor/red';
import { checkMessagePath } from '../../editor/validation';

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

const spec: FormSpec = {
  defaults: { field: '', fieldType: 'str', ...DISPLAY_DEFAULTS },
  check(values) {
    readDisplayOptions(values);
    if (values.fieldType === 'msg') checkMessagePath(values, 'field');
    else if (!isBlank(values.field))
      blaming('field', () => glassOfChip(values)?.target(values.field));
  },
  sections: [
    {
      items: [
        targetControl('field', fieldChoices),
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

export default defineFlowNode({
  order: 10,
  options: { inputs: 1, outputs: 0, align: 'right', paletteLabel: 'display' },
  form: spec,
  label: (node) => (node.fieldType !== 'msg' && asText(node.field)) || 'display',
});
