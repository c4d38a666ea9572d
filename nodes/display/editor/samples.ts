import type { Glass } from '../../../lib/glass/glass';
import type { FormatSettings } from '../../../lib/glass/options';
import { decoration, renderContents } from '../../../lib/layers/content';
import { readDisplaySettings } from '../../../lib/features/display/options';
import { type Stored, toNumber } from '../../../lib/base/values';
import { t } from '../../editor/red';
import type { Sample } from '../../editor/samples-widget';
import { readValueSetting, VALUE_TYPES_WITH_PORT } from '../../shared/value-options';
import { displayOptionsOf } from '../options';

/** A value that is as long as most. */
const TYPICAL_NUMBER = 21.5;

/** The label, and the value if the form has it or can guess at it. */
export function displaySamples(values: Stored, glass: Glass): Sample[] {
  const { formatting, field, label, icons, layer } = readDisplaySettings(
    displayOptionsOf(values),
    glass,
  );
  const { type, text } = readValueSetting(values, VALUE_TYPES_WITH_PORT);
  const lit = icons.map((icon) =>
    decoration(icon, true, { options: formatting, blinks: false, owner: '' }),
  );
  const sampleOf = (caption: string, value: unknown, format: FormatSettings['format']): Sample => ({
    caption,
    contents: [
      ...renderContents(glass, field, value, {
        options: { ...formatting, format },
        blinks: false,
        owner: '',
      }),
      ...lit,
    ],
  });
  const labels = label === '' ? [] : [sampleOf(label, label, 'text')];
  const format = formatting.format === 'countdown' ? 'duration' : formatting.format;
  if (format === 'calendar') return [...labels, sampleOf(t('sampleToday'), new Date(), format)];
  if (type === 'str' || type === 'num')
    return [...labels, sampleOf(text, type === 'num' ? toNumber(text) : text, format)];
  const showsNumbers = format === 'number' || (format === 'auto' && formatting.unit !== '');
  if (!showsNumbers || layer === 'notice' || glass.target(field).type !== 'text') return labels;
  return [
    ...labels,
    sampleOf(
      t('sampleSuchAs', { text: `${TYPICAL_NUMBER}${formatting.unit}` }),
      TYPICAL_NUMBER,
      'number',
    ),
  ];
}
