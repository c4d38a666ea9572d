import { orUndefined } from '../../../lib/base/errors';
import {
  isBlank,
  isRecord,
  parseObjectText,
  type Stored,
  toNumber,
  toSwitch,
} from '../../../lib/values/basic';
import { runsByItself, showsNow } from '../../../lib/features/display/options';
import type { Field } from '../../../lib/glass/glass';
import { DECIMAL_MARKS, readNumberText } from '../../../lib/values/number-text';
import { meansNoNumber } from '../../../lib/values/words';
import { glassOfChip } from '../../chip/editor/users';
import { asText } from '../../editor/dom';
import { isEnvReference } from '../../editor/environment';
import { displayPreview } from './samples';

// Which of a display's settings can have an effect, given the others.

type Condition = (values: Stored) => boolean;

export const isLayer =
  (...layers: string[]): Condition =>
  (values) =>
    layers.includes(asText(values.layer));

export const showsWhileOn: Condition = ({ showWhile }) => toSwitch(showWhile) === true;

export const hasTypedValue: Condition = ({ valueType }) =>
  valueType === 'str' || valueType === 'num';

/** Whether the form knows the one value that the node will ever show. */
export const hasFixedValue: Condition = (values) =>
  hasTypedValue(values) &&
  !showsNow(values.format) &&
  !isEnvReference(values.value) &&
  !isRecord(parseObjectText(asText(values.value)));

const isOneValue: Condition = (values) => hasFixedValue(values) || values.valueType === 'port';

/** With no fixed field, a value for any field may come in an object payload. */
export const mayShow =
  (type: Field['type']): Condition =>
  (values) => {
    const glass = glassOfChip(values);
    if (!glass) return true;
    const mayBeAnyField = isBlank(values.field) && !isOneValue(values);
    if (values.fieldType === 'msg' || mayBeAnyField)
      return [...glass.fields.values()].some((field) => field.type === type);
    return (orUndefined(() => glass.target(values.field))?.type ?? type) === type;
  };

/** A format from the environment may be any of them. */
export const showsAs =
  (...formats: string[]): Condition =>
  (values) =>
    mayShow('text')(values) &&
    (isEnvReference(values.format) || formats.includes(asText(values.format)));

/** A text such as "n/a" counts, since the settings for numbers turn it into dashes. */
const mayBeNumber: Condition = (values) => {
  if (!hasFixedValue(values)) return true;
  const text = asText(values.value);
  return meansNoNumber(text) || DECIMAL_MARKS.some((mark) => readNumberText(text, mark));
};

/** As text, a number is still fitted and scaled by these, so those that are set must stay in view. */
const hasNumberSettings: Condition = ({ decimals, unit, zeroPad, scale, offset }) =>
  !isBlank(decimals) ||
  !isBlank(unit) ||
  toSwitch(zeroPad) === true ||
  (!isBlank(scale) && toNumber(scale) !== 1) ||
  (!isBlank(offset) && toNumber(offset) !== 0);

export const showsNumbers: Condition = (values) => {
  const isNumberFormat = showsAs('auto', 'number')(values);
  const mayFitNumber = isNumberFormat || (showsAs('text')(values) && hasNumberSettings(values));
  return mayFitNumber && mayBeNumber(values);
};

export const mayFillBar: Condition = (values) =>
  mayShow('bar')(values) && !runsByItself(values.format);

export const fillsOnlyBar: Condition = (values) => mayFillBar(values) && !mayShow('text')(values);

const takesNumbers: Condition = (values) => showsNumbers(values) || mayFillBar(values);

export const takesNumbersAsText: Condition = (values) =>
  takesNumbers(values) && values.valueType !== 'num' && values.valueType !== 'port';

export const isScalable: Condition = (values) =>
  takesNumbers(values) || showsAs('duration')(values);

export const mayGoStale: Condition = ({ format, layer, valueType }) =>
  !runsByItself(format) && layer !== 'notice' && valueType !== 'port';

/** A label or a fixed text scrolls only if it is too long, which the preview knows. */
export const mayScroll: Condition = (values) => {
  const samples = displayPreview.samples(values);
  const hasLongText = samples.some(({ contents }) => contents[0].rendering.scroll);
  const isKnown = isOneValue(values) && samples.length > 0 && values.fieldType !== 'msg';
  return hasLongText || (showsAs('auto', 'text', 'clock')(values) && !isKnown);
};
