import { Alarm, type Clock } from '../../base/clock';
import type { Key, KeyChange } from '../../model/key-settings';
import { chordId, type GestureSettings, hearsKey, inKeyOrder, type KeyEventName } from './options';

export interface KeyPosition {
  number: number;
  row: number;
  column: number;
}

export interface KeyEvent {
  event: KeyEventName;
  /** The key's name; for a chord, the names in key order joined by "+". */
  name: string;
  /** For a chord, its first key. */
  key: KeyPosition;
  /** Every key of a chord. */
  keys?: KeyPosition[];
  heldMs: number;
  standby: boolean;
}

const positionOf = ({ number, row, column }: Key): KeyPosition => ({ number, row, column });

/** As a KeyEvent, but the digit of a code is named `*` and has no position. */
export type MaskedKeyEvent = Omit<KeyEvent, 'key'> & Partial<Pick<KeyEvent, 'key'>>;

export function withoutMaskedPositions(event: KeyEvent): MaskedKeyEvent {
  const { key, keys, ...rest } = event;
  const isMasked = [key, ...(keys ?? [])].some(({ number }) => number < 0);
  return isMasked ? rest : event;
}

/** When a press began and ended, on the monotonic clock. */
export interface PressTimes {
  readonly downMs: number;
  upMs?: number;
}

interface Press extends PressTimes {
  latest: KeyChange;
  /** A press ends by the rules that it began with, so an edit cannot swallow its release. */
  settings: GestureSettings;
  /** Until it turns out to be a hold, a double or part of a chord. */
  isClick: boolean;
  isInChord: boolean;
  /** The held time at which the next repeat is due; undefined before the hold. */
  nextRepeatMs?: number;
}

/**
 * Turns key changes into one listener's events. Holds and repeats follow the chip's own scans and not
 * a timer, so the delay in noticing a release can never add one.
 */
export class Gestures {
  private readonly presses = new Map<number, Press>();
  private readonly waitingClicks = new Map<number, Alarm>();
  private readonly chord: Alarm;

  /** `settings` may be replaced at any time. */
  constructor(
    public settings: GestureSettings,
    private readonly clock: Clock,
    private readonly send: (event: KeyEvent, press: PressTimes) => void,
  ) {
    this.chord = new Alarm(clock);
  }

  take(change: KeyChange): void {
    if (change.type === 'down') return this.begin(change);
    const press = this.presses.get(change.key.number);
    // It went down before this listener was there.
    if (!press) return;
    press.latest = change;
    if (change.type === 'held') this.hold(press);
    else this.release(press);
  }

  stop(): void {
    this.chord.cancel();
    for (const click of this.waitingClicks.values()) click.cancel();
  }

  private begin(change: KeyChange): void {
    const { settings } = this;
    const { number } = change.key;
    const firstClick = this.waitingClicks.get(number);
    const isDouble = firstClick?.isSet === true;
    firstClick?.cancel();
    const press = {
      latest: change,
      settings,
      downMs: this.clock.monotonicMs(),
      isClick: !isDouble,
      isInChord: false,
    };
    this.presses.set(number, press);
    this.emit('press', press);
    if (isDouble) this.emit('double', press);
    // A short wait lets a third key join, so that one chord is sent and not two.
    if (this.presses.size > 1 && settings.events.has('chord'))
      this.chord.set(settings.chordMs, () => this.sendChord());
  }

  private hold(press: Press): void {
    const { holdMs, repeatMs } = press.settings;
    const { heldMs } = press.latest;
    if (press.isInChord || heldMs < (press.nextRepeatMs ?? holdMs)) return;
    const isFirst = press.nextRepeatMs === undefined;
    press.isClick = false;
    // Repeats missed while the event loop was busy are dropped, not sent in a burst.
    press.nextRepeatMs = heldMs + repeatMs - ((heldMs - holdMs) % repeatMs);
    if (isFirst) this.emit('hold', press);
    this.emit('repeat', press);
  }

  private release(press: Press): void {
    const { type, key, lateMs = 0 } = press.latest;
    const { events, doubleMs } = press.settings;
    if (this.chord.isSet && type === 'up') this.sendChord();
    this.presses.delete(key.number);
    press.upMs = this.clock.monotonicMs() - lateMs;
    this.emit('release', press);
    if (!press.isClick || type !== 'up') return;
    // The wait for a second press runs from when the finger lifted, not from when that was noticed.
    const waitMs = events.has('double') ? doubleMs - lateMs : 0;
    if (waitMs <= 0) return this.emit('click', press);
    const click = new Alarm(this.clock);
    click.set(waitMs, () => {
      this.waitingClicks.delete(key.number);
      this.emit('click', press);
    });
    this.waitingClicks.set(key.number, click);
  }

  private sendChord(): void {
    const presses = [...this.presses.values()];
    const keys = inKeyOrder(presses.map(({ latest }) => latest.key));
    this.chord.cancel();
    const isWanted =
      keys.every((key) => hearsKey(this.settings, key)) || this.settings.chords.has(chordId(keys));
    if (keys.length < 2 || !isWanted) return;
    for (const press of presses) {
      press.isInChord = true;
      press.isClick = false;
    }
    const last = presses[presses.length - 1];
    const { heldMs, standby } = last.latest;
    const name = keys.map((key) => key.name).join('+');
    this.send(
      {
        event: 'chord',
        name,
        key: positionOf(keys[0]),
        keys: keys.map(positionOf),
        heldMs,
        standby,
      },
      last,
    );
  }

  private emit(event: KeyEventName, press: Press): void {
    const { key, heldMs, standby } = press.latest;
    if (!press.settings.events.has(event) || !hearsKey(press.settings, key)) return;
    this.send({ event, name: key.name, key: positionOf(key), heldMs, standby }, press);
  }
}
