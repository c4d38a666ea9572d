import { orUndefined } from '../../lib/base/errors';
import type { Glass } from '../../lib/glass/glass';
import type { Content, Contents } from '../../lib/layers/content';
import type { Board } from '../../lib/model/board';
import type { Stored } from '../../lib/base/values';
import { html, warning } from './dom';
import type { Widget } from './form-spec';
import { GlassView } from './glass-view';
import { t } from './red';

/** Something that the node will put on the glass. */
export interface Sample {
  /** What it is meant to say. */
  caption: string;
  contents: Contents;
  /** Samples of one group must be told apart, as a menu's labels must. */
  group?: string;
  /** For a number: the decimals that its steps need. */
  decimals?: number;
}

/** More would push the rest of the form out of sight. The warnings cover them all. */
const MAX_PICTURES = 12;

function drawSample(glass: Glass, { caption, contents }: Sample, leds: Board['leds']): HTMLElement {
  const view = new GlassView(glass.layout, leds);
  view.show(glass, contents);
  return html('figure', {}, view.element, html('figcaption', { class: 'rohm-hint' }, caption));
}

function warningFor(
  { caption, decimals = 0 }: Sample,
  { field, rendering, options }: Content,
): string[] {
  const words = { text: caption, name: field.name, characters: rendering.missing };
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

function hardLetterWarnings(
  glass: Glass,
  { caption, contents: [{ field, rendering }] }: Sample,
): string[] {
  const layout = glass.layout.fields[field.name];
  const hasDiagonals = layout.type !== 'text' || layout.cells.some((cell) => 'h' in cell);
  const letters = [...new Set(rendering.text.match(NEEDS_DIAGONALS))];
  return hasDiagonals || letters.length === 0
    ? []
    : [t('sampleHardLetters', { text: caption, characters: letters.join(', ') })];
}

function sampleWarnings(glass: Glass, samples: readonly Sample[]): string[] {
  const own = samples.flatMap((sample) => [
    ...warningFor(sample, sample.contents[0]),
    ...(sample.contents[0].field.type === 'text' ? hardLetterWarnings(glass, sample) : []),
  ]);
  return [...new Set([...own, ...lookAlikeWarnings(samples)])];
}

/** Draws what a node will show on the user's own glass, and warns of what cannot be read there. */
export function samplesWidget(
  glassOf: (values: Stored) => Glass | undefined,
  samplesOf: (values: Stored, glass: Glass) => readonly Sample[],
  ledsOf: (values: Stored) => Board['leds'],
): Widget {
  return {
    inputs: (values) => values,
    draw({ values }) {
      const glass = glassOf(values);
      // While the values are wrong, the form's own check says why.
      const samples = glass && orUndefined(() => samplesOf(values, glass));
      if (!glass || !samples) return [];
      const warnings = sampleWarnings(glass, samples).map(warning);
      const pictures = samples
        .slice(0, MAX_PICTURES)
        .map((sample) => drawSample(glass, sample, ledsOf(values)));
      return [...warnings, html('div', { class: 'rohm-samples' }, ...pictures)];
    },
  };
}
