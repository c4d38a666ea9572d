import type { Field, Glass } from '../../../lib/glass/glass';
import type { FormatSettings } from '../../../lib/glass/options';
import { decoration, renderContents } from '../../../lib/layers/content';
import { readDisplaySettings } from '../../../lib/features/display/options';
import { type Stored, toNumber } from '../../../lib/values/basic';
import { glassOfChip, ledsOfChip } from '../../chip/editor/users';
import { createPreview } from '../../editor/preview';
import { t } from '../../editor/red';
import type { Sample } from '../../editor/sample-warnings';
import { readValueSetting } from '../../shared/value-options';
import { DISPLAY_NODE_SCHEMA, displayOptionsOf } from '../options';

/** A sample before it is drawn. */
interface Example extends Pick<Sample, 'caption' | 'subject'> {
  value: unknown;
  /** Where its formatting differs from the node's. */
  overrides: Partial<FormatSettings>;
}

/** A value that is as long as most. */
const TYPICAL_NUMBER = 21.5;
const TYPICAL_SPAN = 5;
/** A guess stands for the result, whatever it is multiplied by on the way. */
const UNSCALED = { scale: 1, offset: 0 };

function suchAs(text: string, value: unknown, format: FormatSettings['format']): Example {
  return {
    caption: t('sampleSuchAs', { text }),
    subject: t('subjectSuchAs', { text }),
    value,
    overrides: { ...UNSCALED, format },
  };
}

function present(format: 'time' | 'date'): Example {
  return {
    caption: t(format === 'time' ? 'sampleNow' : 'sampleToday'),
    subject: t(format === 'time' ? 'subjectTime' : 'subjectDate'),
    value: new Date(),
    overrides: { format },
  };
}

/** What a message might bring. */
function guessFor(field: Field, formatting: FormatSettings): Example {
  const { format, unit, spanUnit, barMin, barMax } = formatting;
  const middle = (barMin + barMax) / 2;
  if (field.type === 'icon') return suchAs(t('sampleOn'), true, 'auto');
  if (field.type === 'bar') return suchAs(String(middle), middle, 'auto');
  if (format === 'time' || format === 'date') return present(format);
  if (format === 'duration' || format === 'countdown')
    return suchAs(t(`sampleSpan_${spanUnit}`, { count: TYPICAL_SPAN }), TYPICAL_SPAN, 'duration');
  if (format === 'text') return suchAs(t('sampleText'), t('sampleText'), 'text');
  return suchAs(`${TYPICAL_NUMBER}${unit}`, TYPICAL_NUMBER, 'number');
}

function valueExample(values: Stored, field: Field, formatting: FormatSettings): Example {
  if (formatting.format === 'clock') return present('time');
  if (formatting.format === 'calendar') return present('date');
  const { type, text } = readValueSetting(values, DISPLAY_NODE_SCHEMA);
  if (type !== 'str' && type !== 'num') return guessFor(field, formatting);
  const format = formatting.format === 'countdown' ? 'duration' : formatting.format;
  return { caption: text, value: type === 'num' ? toNumber(text) : text, overrides: { format } };
}

/** The label, and the value or a guess at it. */
function displaySamples(values: Stored, glass: Glass): Sample[] {
  const { formatting, field, label, icons } = readDisplaySettings(displayOptionsOf(values), glass);
  const style = { options: formatting, blinks: false, owner: '' };
  const lit = icons.map((icon) => decoration(icon, true, style));
  const sampleOf = ({ value, overrides, ...words }: Example): Sample => {
    const options = { ...formatting, ...overrides };
    const contents = renderContents(glass, field, value, { ...style, options });
    return { ...words, contents: [...contents, ...lit] };
  };
  const labels: Example[] =
    label === '' ? [] : [{ caption: label, value: label, overrides: { format: 'text' } }];
  return [...labels, valueExample(values, glass.target(field), formatting)].map(sampleOf);
}

export const displayPreview = createPreview(glassOfChip, displaySamples, ledsOfChip);
