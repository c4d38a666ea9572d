import { LcdError, orUndefined } from '../../../../lib/base/errors';
import { addressesOf } from '../../../../lib/glass/edit';
import { DIGIT_ORDERS, type ImportOptions, type Reading } from '../../../../lib/glass/import';
import { LETTERING_NAMES, type LetteringName } from '../../../../lib/glass/import/lettering';
import type { GlassWires } from '../../../../lib/glass/rewire';
import { INNER_STROKES, type Stroke } from '../../../../lib/glass/strokes';
import { range, type Stored } from '../../../../lib/values/basic';
import {
  checkbox,
  hint,
  html,
  labelled,
  labelledSelect,
  plainChoices,
  row,
  select,
} from '../../../editor/dom';
import { choicesOf } from '../../../editor/form-spec';
import { t } from '../../../editor/red';
import { likelyProperties } from '../context';
import { Preview } from './preview';
import { storable, type ToolContext } from './tool';
import { WiringView } from './wiring-view';

/** The glass's pins and commons, named as the importer's `wiring` option names them. */
function wiresOfReading({ wiring, space: { addresses } }: Reading): GlassWires {
  return {
    pins: [...wiring.pins].map(([name, pin]) => ({ name, target: addresses.pinName(pin) })),
    commons: [...wiring.commons].map(([number, common]) => ({
      name: `COM${number}`,
      target: addresses.commonName(common),
    })),
  };
}

/** What the importer and the presets share: the preview, the warnings, and a control for each decision. */
export class ReadingView {
  readonly element = html('div', { hidden: true });
  private readonly preview = new Preview();
  private readonly details = html('div');
  private readonly wiring = new WiringView((movesOf) => this.rewire(movesOf));
  private choices: ImportOptions = {};
  private read: ((options: ImportOptions) => Reading) | undefined;
  private reading: Reading | undefined;

  /** `offersDecisions` is false for a preset, where only the wiring can be chosen. */
  constructor(
    private readonly context: ToolContext,
    private readonly offersDecisions: boolean,
  ) {
    this.element.append(this.preview.element, this.details, this.wiring.element);
  }

  get hasReading(): boolean {
    return this.reading !== undefined;
  }

  /** Starts on a new table, or on none. */
  open(read: ((options: ImportOptions) => Reading) | undefined): void {
    this.read = read;
    this.choices = {};
    this.reading = undefined;
    this.element.hidden = true;
    this.choose({});
  }

  result(): Stored {
    if (!this.reading) throw new LcdError('BAD_TABLE', t('nothingToUse'));
    const { glass, pinNames, commons } = this.reading;
    return { glass: storable({ ...glass, pins: pinNames }), commons };
  }

  /** A choice that cannot work is reported and not kept. */
  private choose(change: ImportOptions): void {
    const { model, ports, keyRows, externalClock } = likelyProperties(this.context.values);
    this.context.attempt(() => {
      this.reading = this.read?.({
        ...({ model, ports, keyRows, externalClock } as ImportOptions),
        ...this.choices,
        ...change,
      });
      this.choices = { ...this.choices, ...change };
    });
    if (this.reading) this.draw(this.reading);
  }

  private draw(reading: Reading): void {
    const { glass, warnings, wiring, space } = reading;
    const segments = new Set(Object.values(glass.fields).flatMap(addressesOf)).size;
    const counts = { segments, pins: wiring.pins.size, commons: wiring.commons.size };
    this.element.hidden = false;
    this.preview.show(glass, space);
    this.details.replaceChildren(
      hint(glass.source),
      html('p', {}, t('readingSummary', counts)),
      html('ul', { class: 'rohm-warnings' }, ...warnings.map((warning) => html('li', {}, warning))),
      ...(this.offersDecisions
        ? [this.orderAndBars(reading), this.markRow(reading), this.letteringRow(reading)]
        : []),
    );
    this.wiring.show(wiresOfReading(reading), space);
  }

  private orderAndBars({ digitCount, runs }: Reading): HTMLElement {
    const bars = Array.isArray(this.choices.bars) ? this.choices.bars : [];
    const order = select(choicesOf('digitOrder', DIGIT_ORDERS), this.choices.digitOrder, (value) =>
      this.choose({ digitOrder: value as ImportOptions['digitOrder'] }),
    );
    const barBox = (stem: string): HTMLElement =>
      checkbox(bars.includes(stem), (isBar) =>
        this.choose({ bars: runs.filter((run) => (run === stem ? isBar : bars.includes(run))) }),
      );
    return row(
      digitCount > 1 && labelled(t('digitOrder'), order),
      ...runs.map((stem) => labelled(t('makeBar', { stem }), barBox(stem))),
    );
  }

  private markRow({ marks, digitCount }: Reading): HTMLElement {
    const places = [
      { value: 0, label: t('markIsIcon') },
      ...range(1, digitCount).map((digit) => ({ value: digit, label: t('markAfter', { digit }) })),
    ];
    return row(
      ...[...marks]
        .sort(([left], [right]) => left.localeCompare(right))
        .map(([name, position]) =>
          labelledSelect(name, places, position, (value) =>
            this.choose({ marks: { ...this.choices.marks, [name]: Number(value) } }),
          ),
        ),
    );
  }

  private letteringRow({ lettering, letters }: Reading): HTMLElement {
    if (!lettering.name) return html('div');
    const inner = letters.filter((letter) => letter >= 'G');
    const reassign = (letter: string, stroke: Stroke): void => {
      // The letter that had this stroke takes the other's, so that no stroke is named twice.
      const swapped = inner.map((each) => [
        each,
        each === letter
          ? stroke
          : lettering.strokes.get(lettering.strokes.get(each) === stroke ? letter : each),
      ]);
      this.choose({
        lettering: Object.fromEntries(swapped.filter(([, each]) => each)) as Record<string, Stroke>,
      });
    };
    const convention = select(plainChoices(LETTERING_NAMES), lettering.name, (name) =>
      this.choose({ lettering: name as LetteringName }),
    );
    return row(
      labelled(t('lettering'), convention),
      ...inner.map((letter) => {
        const stroke = lettering.strokes.get(letter);
        const choices = choicesOf('stroke', stroke ? INNER_STROKES : ['', ...INNER_STROKES]);
        return labelledSelect(letter, choices, stroke, (to) => reassign(letter, to as Stroke));
      }),
    );
  }

  private rewire(movesOf: () => ReadonlyMap<string, string>): void {
    const moves = orUndefined(movesOf);
    if (!this.reading || !moves) return this.context.attempt(() => void movesOf());
    const { pins, commons } = wiresOfReading(this.reading);
    const wiring = [...pins, ...commons].map(
      ({ name, target }) => [name, moves.get(target) ?? target] as const,
    );
    this.choose({ wiring: Object.fromEntries(wiring) });
  }
}
