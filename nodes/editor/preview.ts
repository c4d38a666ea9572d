import { orUndefined } from '../../lib/base/errors';
import type { Stored } from '../../lib/values/basic';
import type { Glass } from '../../lib/glass/glass';
import type { Board } from '../../lib/model/board';
import { html } from './dom';
import type { Widget } from './form-spec';
import { GlassView } from './glass-view';
import { t } from './red';
import { type Sample, sampleWarnings } from './sample-warnings';

/** What a node will show on the user's own glass. */
export interface Preview {
  widget: Widget;
  /** Empty while the values are wrong. The form's own check then says why. */
  samples: (values: Stored) => readonly Sample[];
  /** What cannot be read on that glass. */
  warnings: (values: Stored) => readonly string[];
}

/** Limits the pictures, since each keystroke draws them again. Samples with no picture still get their warnings. */
const MAX_PICTURES = 12;
/** Holds the preview's place, so that the form does not jump while a value is half typed. */
const BLANK: Sample = { caption: '', contents: [] };

function drawSample(glass: Glass, { caption, contents }: Sample, leds: Board['leds']): HTMLElement {
  const view = new GlassView(glass.layout, leds);
  view.show(glass, contents);
  if (caption !== '') view.picture.setAttribute('aria-label', t('glassShowing', { caption }));
  return html('figure', {}, view.element, html('figcaption', { title: caption }, caption));
}

export function createPreview(
  glassOf: (values: Stored) => Glass | undefined,
  samplesOf: (values: Stored, glass: Glass) => readonly Sample[],
  ledsOf: (values: Stored) => Board['leds'],
): Preview {
  function samples(values: Stored): readonly Sample[] {
    const glass = glassOf(values);
    return (glass && orUndefined(() => samplesOf(values, glass))) ?? [];
  }

  function warnings(values: Stored): string[] {
    const glass = glassOf(values);
    return glass ? sampleWarnings(glass, samples(values)) : [];
  }

  const widget: Widget = {
    inputs: (values) => values,
    draw({ values }) {
      const glass = glassOf(values);
      if (!glass || glass.fields.size === 0) return [];
      const first = samples(values).slice(0, MAX_PICTURES);
      const shown = first.length > 0 ? first : [BLANK];
      const pictures = shown.map((sample) => drawSample(glass, sample, ledsOf(values)));
      const strip = html('div', { class: 'rohm-samples' }, ...pictures);
      return [html('div', { class: 'form-row' }, html('span', {}, t('preview')), strip)];
    },
  };
  return { widget, samples, warnings };
}
