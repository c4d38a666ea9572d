import type { Glass, TextField } from '../../../lib/glass/glass';
import {
  itemLabel,
  type ItemValue,
  itemValue,
  type MenuItem,
} from '../../../lib/features/menu/items';
import { readMenuFields, readMenuSettings } from '../../../lib/features/menu/options';
import { showableContent } from '../../../lib/layers/dialog-parts';
import type { Stored } from '../../../lib/values/basic';
import type { Sample } from '../../editor/sample-warnings';

function valueSamples(item: MenuItem, field: TextField): Sample[] {
  const sampleOf = (caption: string, value: ItemValue): Sample => ({
    caption,
    contents: [showableContent(field, itemValue(item, value, field), '')],
  });
  if (item.type === 'choice')
    return item.options.map((option) => ({
      ...sampleOf(option, option),
      group: `options of ${item.topic}`,
    }));
  if (item.type !== 'number') return [];
  const { min, max, decimals, unit } = item;
  return [...new Set([min, max])].map((end) => {
    const content = showableContent(field, itemValue(item, end, field), '');
    // The menu may have left the unit off, and the form warns of that.
    const contents = [{ ...content, options: { ...content.options, unit } }];
    return { caption: `${end.toFixed(decimals)}${unit}`, contents, decimals };
  });
}

/** Each item's label, the ends of each number, and every option. */
export function menuSamples(values: Stored, glass: Glass): Sample[] {
  const { items, isSetPoint } = readMenuSettings(values, undefined);
  const { field, labelField } = readMenuFields(values, glass);
  return items.flatMap((item) => {
    const showsLabel = !isSetPoint || labelField !== undefined || item.type === 'action';
    const label = {
      caption: item.label || item.topic,
      contents: [showableContent(labelField ?? field, itemLabel(item), '')],
      group: 'labels',
    };
    return [...(showsLabel ? [label] : []), ...valueSamples(item, field)];
  });
}
