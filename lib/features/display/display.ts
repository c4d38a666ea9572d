import type { FormatSettings } from '../../glass/options';
import { Signal } from '../../base/signal';
import { isBlank } from '../../values/basic';
import {
  type Contents,
  renderContents,
  repeatsStale,
  type Style,
  textFieldNamed,
} from '../../layers/content';
import { Countdown, COUNTDOWN_ACTIONS, countingDown, type CountdownTime } from './countdown';
import { readCountdownRequest } from './countdown-request';
import { type Memory, volatileMemory } from '../../memory/memory';
import { type Restorable, Restorer } from './restorer';
import {
  type DisplayEvent,
  type DisplaySettings,
  readBlink,
  readShowFor,
  runsByItself,
  type ShowModifiers,
  showsNow,
} from './options';
import { NoticeDestination } from './notice-destination';
import { type Destination, styleOf, wantsDashes } from './destination';
import { PageDestination } from './page-destination';
import type { LayerStack } from '../../layers/stack';
import { type Live, Ticker, timeOfDay, today } from './ticker';
import { ValueDestination } from './value-destination';
import { clockInTheWay } from '../../layers/values';

export type DisplayListener = (event: DisplayEvent, message: ShowModifiers) => void;

/** All that one display has on a glass: its values, its page or its notices, and its clock or countdown. */
export class Display implements Restorable {
  /** Fires when a timer, a key or another display has changed what `contents` gives. */
  readonly changed = new Signal();
  /** Fires with each event, whether or not the listener wants it. */
  readonly reported = new Signal<{ event: DisplayEvent; message: ShowModifiers }>();
  readonly countdown: Countdown;
  readonly restorer: Restorer;
  /** The message that began the countdown. */
  countdownMessage: ShowModifiers = {};
  private destination: Destination;
  /** Made once for each edit, since nearly every message has it. */
  private usualStyle: Style;
  private ticker: Ticker | undefined;
  private isWatched = false;
  /** The latest values with `showFor`, for as long as they are on their fields. */
  private passing: Contents = [];
  private readonly stoppers: (() => void)[];

  constructor(
    readonly id: string,
    readonly layers: LayerStack,
    public settings: DisplaySettings,
    private listener: DisplayListener,
    memory: Memory = volatileMemory(),
  ) {
    this.countdown = new Countdown(layers.surface.clock, (hasFinished) =>
      this.showCountdown(hasFinished),
    );
    this.restorer = new Restorer(this, memory);
    this.usualStyle = styleOf(this);
    this.destination = this.createDestination();
    this.stoppers = [
      layers.timeUp.listen((field) => this.noteTimeUp(field)),
      layers.cleared.listen(() => this.ticker?.tick()),
    ];
    this.reconfigure(settings, listener);
    this.restorer.restore();
  }

  /** What it shows for its latest value. */
  get contents(): Contents {
    return this.passing.length > 0 ? this.passing : this.destination.contents;
  }

  /** The actions that it adds to those of the whole glass. */
  get actions(): readonly string[] {
    return [
      ...this.destination.actions,
      ...(this.settings.formatting.format === 'countdown' ? COUNTDOWN_ACTIONS : []),
    ];
  }

  get notices(): NoticeDestination | undefined {
    return this.destination instanceof NoticeDestination ? this.destination : undefined;
  }

  reconfigure(settings: DisplaySettings, listener: DisplayListener): void {
    const before = this.settings;
    const { format } = settings.formatting;
    const wasLive = runsByItself(before.formatting.format);
    this.ticker?.setRunning(false);
    this.ticker = undefined;
    if (format !== 'countdown') this.countdown.act('cancel');
    if (settings.layer !== before.layer) this.destination.stop();
    else if (wasLive && (format !== before.formatting.format || settings.field !== before.field))
      this.destination.empty('withdrawn');
    else if (before.port !== undefined && settings.port === undefined)
      this.destination.empty('withdrawn');
    this.settings = settings;
    this.listener = listener;
    this.usualStyle = styleOf(this);
    if (settings.layer !== before.layer) this.destination = this.createDestination();
    this.destination.reconfigure(before);
    if (runsByItself(format)) this.startTicker();
    this.remember();
  }

  /**
   * Throws for a bad value, and then changes nothing, except that words in place of a number show
   * as dashes. `formatting` is for this value only.
   */
  show(target: unknown, value: unknown, message: ShowModifiers, formatting?: FormatSettings): void {
    const { layers, settings } = this;
    const blinks = readBlink(message, settings.blink);
    const isUsual = blinks === settings.blink && !formatting;
    const options = formatting ?? settings.formatting;
    const style = isUsual ? this.usualStyle : { ...this.usualStyle, options, blinks };
    if (value === undefined && !isBlank(message.blink))
      return this.setBlinking(layers.surface.glass.target(target).name, blinks);
    if (settings.textWhileOn === undefined) this.showValue(target, value, message, style);
    else if (this.notices?.switchBy(value, message))
      this.showValue(target, settings.textWhileOn, message, style);
  }

  private showValue(target: unknown, value: unknown, message: ShowModifiers, style: Style): void {
    const { layers, settings } = this;
    const isNotice = settings.layer === 'notice';
    const passingSeconds = isNotice ? 0 : readShowFor(message, 0);
    if (passingSeconds > 0) {
      this.passing = renderContents(layers.surface.glass, target, value, style);
      return layers.passing.show(this.passing, passingSeconds);
    }
    if (settings.formatting.format === 'countdown') return this.startCountdown(value, message);
    try {
      this.put(this.contentsFor(target, value, style), message);
    } catch (error) {
      // The old number must not stay on the glass once its sensor has failed.
      if (wantsDashes(value, settings)) this.put(this.contentsFor(target, null, style), message);
      throw error;
    }
  }

  private put(contents: Contents, message: ShowModifiers): void {
    if (message.retain === true && repeatsStale(contents, this.ordinaryContents)) return;
    this.destination.put(contents, message);
    if (this.passing.length > 0) this.passing = [];
  }

  /** One of `actions`. */
  act(action: string, message: ShowModifiers): void {
    const forCountdown = COUNTDOWN_ACTIONS.find((each) => each === action);
    if (forCountdown) this.countdown.act(forCountdown);
    else this.destination.act(action, message);
  }

  report(event: DisplayEvent, message: ShowModifiers): void {
    // What a late `finished` has begun is not late itself.
    const { lateSeconds, ...onTime } = message;
    this.tell(event, lateSeconds === undefined ? message : onTime);
  }

  reportLateFinish(): void {
    const message = this.restorer.takeLateFinish();
    if (message) this.tell('finished', message);
  }

  remember(): void {
    this.restorer.remember();
  }

  setWatched(isWatched: boolean): void {
    if (isWatched === this.isWatched) return;
    this.isWatched = isWatched;
    this.ticker?.setRunning(isWatched);
  }

  onChange(): void {
    this.changed.emit();
  }

  /** Removes all that it has put on the glass. */
  stop(): void {
    this.ticker?.setRunning(false);
    this.ticker = undefined;
    this.countdown.stop();
    this.destination.stop();
    this.layers.passing.keepOnly(({ owner }) => owner !== this.id);
    for (const stop of this.stoppers) stop();
    this.restorer.forget();
  }

  private tell(event: DisplayEvent, message: ShowModifiers): void {
    this.reported.emit({ event, message });
    if (this.settings.events.has(event)) this.listener(event, message);
  }

  /** What a new value would replace. */
  private get ordinaryContents(): Contents {
    if (this.settings.layer !== 'value') return this.destination.contents;
    return [...this.layers.values.byField.values()];
  }

  private createDestination(): Destination {
    const { layer } = this.settings;
    if (layer === 'page') return new PageDestination(this);
    if (layer === 'value') return new ValueDestination(this);
    // A countdown whose notice has been answered or withdrawn is over.
    return new NoticeDestination(this, () => this.countdown.act('cancel'));
  }

  contentsFor(target: unknown, value: unknown, style: Style): Contents {
    const { layer, formatting } = this.settings;
    const { glass } = this.layers.surface;
    if (showsNow(formatting.format) && layer === 'notice') return this.live().contentsNow();
    const contents = renderContents(glass, target, value, style);
    if (layer === 'value') this.layers.values.checkNoClockOn(contents);
    else if (showsNow(formatting.format)) throw clockInTheWay(contents[0], value);
    return contents;
  }

  private setBlinking(field: string, blinks: boolean): void {
    if (!this.layers.passing.setBlinking(field, blinks))
      this.destination.setBlinking(field, blinks);
  }

  private noteTimeUp(name: string): void {
    const isOwn = this.contents.some(({ field }) => field.name === name);
    const stillPassing = this.layers.passing.contents();
    if (!isOwn) return;
    if (!this.passing.some((content) => stillPassing.includes(content))) this.passing = [];
    this.changed.emit();
  }

  private live(): Live {
    const { surface } = this.layers;
    const field = textFieldNamed(surface.glass, this.settings.field);
    if (this.settings.formatting.format === 'clock')
      return timeOfDay(surface, field, styleOf(this), this.settings.layer === 'value');
    if (this.settings.formatting.format === 'calendar') return today(surface, field, styleOf(this));
    return countingDown(this.countdown, field, styleOf(this));
  }

  private startTicker(): void {
    this.ticker = new Ticker(this.layers.surface.clock, this.live(), (contents) =>
      this.showLive(contents),
    );
    if (this.isWatched) this.ticker.setRunning(true);
    else this.ticker.tick();
  }

  private showLive(contents: Contents): void {
    const { format } = this.settings.formatting;
    if (format === 'countdown' && !this.hasCountdownToShow) return;
    this.destination.refresh(contents);
    if (format !== 'clock') this.changed.emit();
  }

  /** A page is skipped unless its countdown is running. On a field, 0:00 stays. */
  private get hasCountdownToShow(): boolean {
    const { state } = this.countdown;
    if (this.settings.layer === 'page') return state === 'running';
    return this.settings.layer === 'value'
      ? state !== 'idle'
      : state === 'running' || state === 'paused';
  }

  private startCountdown(payload: unknown, message: ShowModifiers): void {
    const request = readCountdownRequest(payload, this.settings.formatting);
    if (typeof request === 'string') this.countdown.act(request);
    else if (!this.countdown.isRepeat(request)) this.runCountdown(request, message);
  }

  runCountdown(time: CountdownTime, message: ShowModifiers): void {
    this.countdown.start(time);
    if (!this.countdown.position) return;
    this.countdownMessage = message;
    this.remember();
    if (!this.hasCountdownToShow) return;
    try {
      this.destination.put(this.live().contentsNow(), message);
    } catch (error) {
      this.countdown.act('cancel');
      throw error;
    }
  }

  private showCountdown(hasFinished: boolean): void {
    // Once the panel has closed, the next start reports the end of a remembered countdown.
    if (!this.ticker || (this.layers.isStopped && this.settings.remember)) return;
    this.remember();
    if (hasFinished) this.report('finished', this.countdownMessage);
    if (!this.hasCountdownToShow) this.destination.empty(hasFinished ? 'expired' : 'withdrawn');
    this.ticker.tick();
    this.changed.emit();
  }
}
