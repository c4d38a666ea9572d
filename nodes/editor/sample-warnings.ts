import type { Glass } from '../../lib/glass/glass';
import type { Content, Contents } from '../../lib/layers/content';
import { t } from './red';

/** Something that the node will put on the glass. */
export interface Sample {
  /** Stands under its picture. */
  caption: string;
  /** What a warning about it starts with. By default the caption, in quotes. */
  subject?: string;
  contents: Contents;
  /** Samples of one group must be told apart, as a menu's labels must. */
  group?: string;
  /** For a number: the decimals that its steps need. */
  decimals?: number;
}

function subjectOf({ subject, caption }: Sample): string {
  return subject ?? t('subjectText', { text: caption });
}

function warningFor(sample: Sample, { field, rendering, options }: Content): string[] {
  const { decimals = 0 } = sample;
  const words = { subject: subjectOf(sample), name: field.name, characters: rendering.missing };
  const shownDecimals = /[.,](\d+)/.exec(rendering.text)?.[1].length ?? 0;
  const isNumber = options.format === 'number';
  if (rendering.missing !== '') return [t('sampleMissing', words)];
  if (rendering.scroll) return [t('sampleScrolls', words)];
  if (rendering.remark === 'tooBig') return [t('sampleTooBig', words)];
  if (isNumber && shownDecimals < decimals)
    return [t('sampleRounded', { ...words, shown: rendering.text })];
  if (isNumber && !rendering.text.endsWith(options.unit.trim())) return [t('sampleNoUnit', words)];
  return [];
}

function lookAlikeWarnings(samples: readonly Sample[]): string[] {
  const captionByLook = new Map<string, string>();
  return samples.flatMap(({ group, caption, contents: [{ rendering }] }) => {
    const look = JSON.stringify([group, rendering.masks, rendering.scroll]);
    const other = captionByLook.get(look);
    captionByLook.set(look, caption);
    return group === undefined || other === undefined
      ? []
      : [t('sampleLookAlike', { text: caption, other })];
  });
}

/** These need diagonals. A cell without them draws only a hint of each. */
const NEEDS_DIAGONALS = /[kmvwx]/gi;

function hardLetterWarnings(glass: Glass, sample: Sample): string[] {
  const [{ field, rendering }] = sample.contents;
  const layout = glass.layout.fields[field.name];
  const hasDiagonals = layout.type !== 'text' || layout.cells.some((cell) => 'h' in cell);
  const letters = [...new Set(rendering.text.match(NEEDS_DIAGONALS))];
  return hasDiagonals || letters.length === 0
    ? []
    : [t('sampleHardLetters', { subject: subjectOf(sample), characters: letters.join(', ') })];
}

/** What cannot be read on this glass. */
export function sampleWarnings(glass: Glass, samples: readonly Sample[]): string[] {
  const own = samples.flatMap((sample) => [
    ...warningFor(sample, sample.contents[0]),
    ...(sample.contents[0].field.type === 'text' ? hardLetterWarnings(glass, sample) : []),
  ]);
  return [...new Set([...own, ...lookAlikeWarnings(samples)])];
}
