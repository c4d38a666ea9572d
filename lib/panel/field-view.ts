import { Alarm, type Clock } from '../clock';
import type { Field, TextField } from '../glass/glass';
import type { DisplayOptions } from '../glass/options';
import { blankCells } from '../glass/placement';
import { renderTime } from '../glass/render';
import { renderAbsent, renderBlank, type Rendering } from '../glass/rendering';
import { Stencil } from '../glass/stencil';
import { scrollLength, scrollWindow } from '../glass/text';
import type { Wanted } from './wanted';

export interface Content {
  rendering: Rendering;
  options: DisplayOptions;
  blinks: boolean;
}

const HALF_SECOND_MS = 500;
const STOPPED_CLOCK_MS = 5000;

/** One field over time: its latest value, a passing one in front of it, and their timers. */
export class FieldView {
  private ordinary: Content | undefined;
  private passing: Content | undefined;
  /** What is in the picture now. */
  private painted: Content | undefined;
  private stencil: Stencil;
  private scrollPosition = 0;
  private readonly scroll: Alarm;
  private readonly expiry: Alarm;
  private readonly stale: Alarm;
  private readonly tick: Alarm;

  /** `onTimeUp` is told when a timer, and not a message, has changed what the field shows. */
  constructor(
    private field: Field,
    private readonly wanted: Wanted,
    private readonly clock: Clock,
    private readonly onTimeUp: () => void,
  ) {
    this.stencil = new Stencil(field.cells);
    this.scroll = new Alarm(clock);
    this.expiry = new Alarm(clock);
    this.stale = new Alarm(clock);
    this.tick = new Alarm(clock);
  }

  get showsTimeOfDay(): boolean {
    return this.tick.isSet;
  }

  get shown(): Rendering {
    return this.painted?.rendering ?? renderBlank(this.field);
  }

  /** Carries on, timers and all, on the same field of a new glass. */
  moveTo(field: Field): void {
    this.field = field;
    this.stencil = new Stencil(field.cells);
    this.paintBlinking();
    this.paintSegments();
  }

  show(content: Content): void {
    const { options } = content;
    this.ordinary = content;
    this.stale.cancel();
    if (options.staleSeconds > 0) {
      this.stale.set(options.staleSeconds * 1000, () => {
        this.ordinary = { rendering: renderAbsent(this.field, 'stale'), options, blinks: false };
        this.repaint();
        this.onTimeUp();
      });
    }
    this.repaint();
  }

  showFor(content: Content, seconds: number): void {
    this.passing = content;
    this.expiry.set(seconds * 1000, () => {
      this.passing = undefined;
      this.repaint();
      this.onTimeUp();
    });
    this.repaint();
  }

  setBlinking(blinks: boolean): void {
    if (this.passing) this.passing = { ...this.passing, blinks };
    else if (this.ordinary) this.ordinary = { ...this.ordinary, blinks };
    this.repaint();
  }

  showTimeOfDay(field: TextField, options: DisplayOptions): void {
    const nowMs = this.clock.epochMs();
    // A time zone or a set clock can jump at any moment, so it never sleeps for longer than a second.
    const periodMs = options.blinkColon ? HALF_SECOND_MS : 2 * HALF_SECOND_MS;
    const showsColon = !options.blinkColon || nowMs % 1000 < HALF_SECOND_MS;
    this.stale.cancel();
    this.ordinary = {
      rendering: renderTime(field, nowMs, options, showsColon),
      options,
      blinks: this.ordinary?.blinks ?? false,
    };
    this.tick.set(periodMs - (nowMs % periodMs), () => this.showTimeOfDay(field, options));
    this.repaint();
  }

  /** The time stays up for a moment, in case a deploy brings the clock back, but never stands still for long. */
  stopTimeOfDay(): void {
    if (!this.tick.isSet) return;
    this.tick.cancel();
    this.stale.set(STOPPED_CLOCK_MS, () => this.clear());
  }

  /** Leaves a running clock alone, because no later message would restart it. */
  clear(): void {
    this.expiry.cancel();
    this.stale.cancel();
    this.ordinary = undefined;
    this.passing = undefined;
    this.repaint();
  }

  stop(): void {
    for (const alarm of [this.scroll, this.expiry, this.stale, this.tick]) alarm.cancel();
  }

  private repaint(): void {
    const before = this.painted;
    const content = this.passing ?? this.ordinary;
    const isSameText = content?.rendering.text === before?.rendering.text;
    const blinks = content?.blinks ?? false;
    const blinked = before?.blinks ?? false;
    this.painted = content;
    if (blinks !== blinked) this.paintBlinking();
    if (blinks && !(blinked && isSameText)) this.wanted.restartBlinking();
    // A sensor that repeats a long text must not send it back to its start.
    const keepsScrolling =
      content?.rendering.scroll && (content === before || (this.scroll.isSet && isSameText));
    if (!keepsScrolling) this.scrollTo(0);
    this.wanted.flush();
  }

  private paintBlinking(): void {
    const masks = blankCells(this.field.cells.length).fill(this.painted?.blinks ? ~0 : 0);
    this.stencil.paint(this.wanted.blinking, masks);
    this.wanted.blinkingChanged();
  }

  private paintSegments(): void {
    const { field, shown } = this;
    const masks =
      shown.scroll && field.type === 'text'
        ? scrollWindow(field.cells, shown.scroll, this.scrollPosition)
        : shown.masks;
    this.stencil.paint(this.wanted.segments, masks);
  }

  private scrollTo(position: number): void {
    const { painted } = this;
    const units = painted?.rendering.scroll;
    this.scrollPosition = position;
    this.paintSegments();
    if (!units) return this.scroll.cancel();
    const { scroll, scrollStepMs, scrollPauseMs } = painted.options;
    this.scroll.set(position === 0 ? Math.max(scrollPauseMs, scrollStepMs) : scrollStepMs, () => {
      const next = (position + 1) % scrollLength(this.field.cells, units);
      this.scrollTo(next);
      if (next === 0 && scroll === 'once') this.scroll.cancel();
      this.wanted.flush();
    });
  }
}
