import type { Clock } from '../clock';
import { LcdError, quote, refusal } from '../errors';
import type { Field, Glass } from '../glass/glass';
import type { DisplayOptions } from '../glass/options';
import { render } from '../glass/render';
import type { Rendering } from '../glass/rendering';
import { Signal } from '../signal';
import {
  checkNumber,
  checkSwitch,
  DELAY_SECONDS,
  isBlank,
  isRecord,
  parseObjectText,
  type Stored,
} from '../values';
import { FieldView } from './field-view';
import type { Wanted } from './wanted';

/** The parts of a message that say how to show its payload. */
export interface ShowModifiers {
  blink?: unknown;
  showFor?: unknown;
}

export interface Shown {
  field: Field;
  rendering: Rendering;
}

/** What is on the glass, field by field. */
export class Screen {
  /** Fires when a `showFor` has ended or a value has gone stale, with what the field shows now. */
  readonly timeUp = new Signal<Shown>();
  private views = new Map<Field, FieldView>();

  constructor(
    public glass: Glass,
    private readonly wanted: Wanted,
    private readonly clock: Clock,
  ) {}

  /** Takes on a new glass. A field that is wired as before keeps its content and its timers. */
  reconfigure(glass: Glass): void {
    const earlier = this.views;
    this.views = new Map();
    this.wanted.blankPictures();
    for (const [field, view] of earlier) {
      const counterpart = glass.counterpartOf(field, this.glass);
      if (counterpart) this.views.set(counterpart, view);
      else view.stop();
    }
    this.glass = glass;
    for (const [field, view] of this.views) view.moveTo(field);
    this.wanted.blinkingChanged();
  }

  /** Shows a value on `target`, or an object's values on its keys. All or nothing. */
  show(
    target: unknown,
    payload: unknown,
    options: DisplayOptions,
    { blink, showFor }: ShowModifiers,
  ): Shown[] {
    const blinks = !isBlank(blink) && checkSwitch('BAD_PAYLOAD', 'msg.blink', blink);
    const seconds = isBlank(showFor)
      ? 0
      : checkNumber('BAD_PAYLOAD', 'msg.showFor', showFor, DELAY_SECONDS);
    if (payload === undefined && !isBlank(blink)) {
      this.viewOf(this.glass.target(target)).setBlinking(blinks);
      return [];
    }
    const values = this.valuesByField(payload, options);
    const shown = values
      ? Object.keys(values).map((name) => this.prepare(name, values[name], options, seconds))
      : [this.prepare(target, payload, options, seconds)];
    for (const { field, rendering } of shown) {
      const content = { rendering, options, blinks };
      if (seconds > 0) this.viewOf(field).showFor(content, seconds);
      else this.viewOf(field).show(content);
    }
    return shown;
  }

  /** Keeps the time of day on a text field. Returns the function that stops it. */
  showTimeOfDay(target: unknown, options: DisplayOptions): () => void {
    const field = this.glass.target(target);
    if (field.type !== 'text')
      throw refusal('BAD_SETTING', "A clock's field", field.name, 'a text field');
    const view = this.viewOf(field);
    if (view.showsTimeOfDay)
      throw new LcdError(
        'BAD_SETTING',
        `Field ${quote(field.name)} has a clock already. Give this one another field.`,
      );
    view.showTimeOfDay(field, options);
    return () => view.stopTimeOfDay();
  }

  clear(): void {
    for (const view of this.views.values()) view.clear();
  }

  stop(): void {
    for (const view of this.views.values()) view.stop();
  }

  /** JSON text counts as an object if it names a field. Other text in braces is only text. */
  private valuesByField(payload: unknown, { format }: DisplayOptions): Stored | undefined {
    if (isRecord(payload)) return payload;
    const parsed = format === 'text' ? undefined : parseObjectText(payload);
    return isRecord(parsed) && Object.keys(parsed).some((name) => this.glass.knows(name))
      ? parsed
      : undefined;
  }

  private prepare(
    target: unknown,
    value: unknown,
    options: DisplayOptions,
    showForSeconds: number,
  ): Shown {
    const field = this.glass.target(target);
    if (showForSeconds === 0 && this.views.get(field)?.showsTimeOfDay) {
      throw refusal(
        'BAD_PAYLOAD',
        `The value for ${quote(field.name)}`,
        value,
        'only a value with msg.showFor, since a clock runs there',
      );
    }
    return { field, rendering: render(field, value, options) };
  }

  private viewOf(field: Field): FieldView {
    const existing = this.views.get(field);
    if (existing) return existing;
    const view: FieldView = new FieldView(field, this.wanted, this.clock, () =>
      this.timeUp.emit({ field, rendering: view.shown }),
    );
    this.views.set(field, view);
    return view;
  }
}
