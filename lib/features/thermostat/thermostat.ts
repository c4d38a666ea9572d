import { Alarm, type Clock } from '../../base/clock';
import { forArgument, type LcdError } from '../../base/errors';
import { Signal } from '../../base/signal';
import { checkChoice, toWord } from '../../values/basic';
import type { Panel } from '../../panel/panel';
import type { DisabledFlag } from './disabled';
import * as target from './set-point';
import { Load, type LoadParts } from './load';
import {
  invalidReadingError,
  isValid,
  THERMOSTAT_ACTIONS,
  type ThermostatSettings,
} from './options';
import {
  degreesIn,
  readSensorReport,
  type Temperature,
  type TemperatureUnit,
  toTemperatureUnit,
} from '../../values/temperature';

export interface ThermostatChange {
  payload: boolean;
  event: 'on' | 'off' | 'noReading' | 'repeat';
}

export interface ThermostatListener {
  onChange(change: ThermostatChange): void;
  onError(error: LcdError): void;
}

/** Why it is off, whatever the temperature. */
export type Hindrance = 'disabled' | 'noSetPoint' | 'noReading' | 'droppedOut';

export interface ThermostatParts extends LoadParts {
  disabledFlag: DisabledFlag;
}

export interface ReadingOrigin {
  /** When it came, on the monotonic clock, if it has waited since. */
  cameAtMs?: number;
  /** Whether a broker had stored it, so that it may be old. */
  isRetained?: boolean;
}

/** How long the last valid reading still counts after one that is not valid. */
const DOUBT_MS = 60_000;

/** Switches heating or cooling by a measured temperature, and off whenever it cannot tell. */
export class Thermostat {
  /** Fires when anything that describes it may have changed. */
  readonly changed = new Signal();
  isOn = false;
  /** Null while its menu has no value, and undefined if no menu has that topic. */
  setPoint: number | null | undefined = null;
  private reading: Temperature | null = null;
  /** The unit of the set point's item. */
  private itemUnit: TemperatureUnit | undefined;
  /** When a reading outside the valid range came, if no valid one has come since. */
  private doubtedAtMs: number | undefined;
  /** The latest that was a number. A broker may repeat it long after its sensor has died. */
  private lastKnown: number | undefined;
  private readAtMs = -Infinity;
  private switchedAtMs = -Infinity;
  private isDisabled = false;
  private disabledFlag: DisabledFlag | undefined;
  /** Something else has switched its port off or kept it off, and no reading has come since. */
  private hasDroppedOut = false;
  private isPaused = false;
  private hasStarted = false;
  private readonly clock: Clock;
  private readonly load: Load;
  private readonly staleAlarm: Alarm;
  private readonly cycleAlarm: Alarm;
  private readonly repeatAlarm: Alarm;
  private readonly stopWatchingPorts: () => void;
  private stopFollowingSetPoint: (() => void) | undefined;

  constructor(
    readonly id: string,
    private readonly panel: Panel,
    public settings: ThermostatSettings,
    private listener: ThermostatListener,
  ) {
    this.clock = panel.screen.clock;
    this.load = new Load(id, panel, (error) => this.listener.onError(error));
    this.staleAlarm = new Alarm(this.clock);
    this.cycleAlarm = new Alarm(this.clock);
    this.repeatAlarm = new Alarm(this.clock);
    this.stopWatchingPorts = panel.ports.changed.listen(() => {
      const isUnwatched = this.load.isSetOn && this.hindrance === 'noReading';
      // The port finishes its own step first.
      if (this.load.hasDroppedOut || isUnwatched) this.clock.soon(() => this.judge());
    });
  }

  get hindrance(): Hindrance | undefined {
    if (this.isDisabled) return 'disabled';
    if (typeof this.setPoint !== 'number') return 'noSetPoint';
    if (!this.hasReading) return 'noReading';
    return this.hasDroppedOut ? 'droppedOut' : undefined;
  }

  /** In its own unit. */
  get temperature(): number | null {
    return this.reading && degreesIn(this.unit, this.reading);
  }

  get hasReading(): boolean {
    return this.temperature !== null && this.freshForMs > 0;
  }

  /** Whether it would switch but for the least time between two switchings. */
  get isWaiting(): boolean {
    return this.cycleAlarm.isSet;
  }

  reconfigure(
    settings: ThermostatSettings,
    parts: ThermostatParts,
    listener: ThermostatListener,
  ): void {
    if (settings.repeatSeconds !== this.settings.repeatSeconds) this.repeatAlarm.cancel();
    this.settings = settings;
    this.listener = listener;
    this.disabledFlag = parts.disabledFlag;
    this.isDisabled = parts.disabledFlag.wasSet;
    this.load.reconfigure(parts);
    // A topic that is still missing is reported again.
    this.setPoint ??= null;
    this.stopFollowingSetPoint?.();
    if (typeof settings.setPoint === 'number') return;
    this.stopFollowingSetPoint = this.panel.namedValues.follow('number', settings.setPoint, () =>
      this.followSetPoint(),
    );
  }

  /** Call once the menus have started too, and the listener can be called. */
  start(): void {
    const wasEverOn = this.panel.home.memory.get(this.usedKey) === true;
    // What it switched on elsewhere before a restart may be on still.
    if (!this.hasStarted && wasEverOn) this.listener.onChange(this.offChange);
    this.hasStarted = true;
    if (!this.repeatAlarm.isSet) this.repeatLater();
    this.followSetPoint();
  }

  /** Throws for what is not a valid temperature. If that tells of a failed sensor, it goes off first. */
  takeReading(payload: unknown, origin: ReadingOrigin = {}): void {
    const { temperature, error } = readSensorReport(payload);
    const degrees = temperature && degreesIn(this.unit, temperature);
    if (degrees !== null && !isValid(degrees, this.settings)) {
      this.doubt();
      throw invalidReadingError(degrees, this.settings);
    }
    this.believe(temperature, origin);
    if (error) throw error;
  }

  /** Changes the set point's item, as its keys would. Throws for a value that the item does not take. */
  takeSetPoint(payload: unknown): void {
    const item = target.findSetPointItem(this.settings, this.panel.namedValues);
    target.changeSetPoint(this.settings, item, payload, this.clock.monotonicMs());
  }

  act(name: unknown): void {
    const action = forArgument(() =>
      checkChoice('BAD_PAYLOAD', 'action', toWord(name), THERMOSTAT_ACTIONS),
    );
    this.isDisabled = action === 'disable';
    this.judge();
    if (this.isDisabled) this.load.keepOff();
    this.disabledFlag?.save(this.isDisabled);
  }

  /** Menus come and go while their nodes are replaced, and an on would have to wait for its listener. */
  pause(): void {
    this.isPaused = true;
  }

  resume(): void {
    this.isPaused = false;
    // One that is about to be stopped must not switch on first.
    this.clock.soon(() => this.followSetPoint());
  }

  stop(): void {
    this.stopWatchingPorts();
    this.stopFollowingSetPoint?.();
    this.hasStarted = false;
    this.isDisabled = true;
    this.judge();
    this.staleAlarm.cancel();
    this.repeatAlarm.cancel();
    this.load.stop();
  }

  private get usedKey(): string {
    return `thermostat-used ${this.id}`;
  }

  private get mayStart(): boolean {
    return this.hasStarted && !this.isPaused;
  }

  private get freshForMs(): number {
    const staleAtMs = this.readAtMs + this.settings.staleSeconds * 1000;
    const distrustedAtMs = (this.doubtedAtMs ?? Infinity) + DOUBT_MS;
    return Math.min(staleAtMs, distrustedAtMs) - this.clock.monotonicMs();
  }

  private get unit(): TemperatureUnit | undefined {
    return this.settings.unit || this.itemUnit;
  }

  private get offChange(): ThermostatChange {
    const { hindrance } = this;
    const isBlind = hindrance === 'noReading' || hindrance === 'noSetPoint';
    return { payload: false, event: isBlind ? 'noReading' : 'off' };
  }

  private believe(reading: Temperature | null, { cameAtMs, isRetained }: ReadingOrigin): void {
    const isStaleRepeat = reading && reading.degrees === this.lastKnown && !this.hasReading;
    if (isRetained && isStaleRepeat) return;
    const isFirst = this.readAtMs === -Infinity;
    this.noteDropOut();
    this.reading = reading;
    this.lastKnown = reading?.degrees ?? this.lastKnown;
    this.readAtMs = cameAtMs ?? this.clock.monotonicMs();
    this.doubtedAtMs = undefined;
    this.hasDroppedOut = false;
    this.judge();
    // An on has just been told, but staying off is no change.
    if (isFirst && !this.isOn) this.repeat();
  }

  /** One wild number is a glitch, which should not cost a cycle. Two in a row are a failed sensor. */
  private doubt(): void {
    if (this.doubtedAtMs !== undefined) this.reading = null;
    this.doubtedAtMs = this.clock.monotonicMs();
    this.judge();
  }

  private repeat(): void {
    if (this.settings.repeatSeconds > 0 && this.mayStart)
      this.listener.onChange({ payload: this.isOn, event: 'repeat' });
  }

  private repeatLater(): void {
    if (this.settings.repeatSeconds === 0) return;
    this.repeatAlarm.set(this.settings.repeatSeconds * 1000, () => {
      this.repeatLater();
      // If the process was frozen, the reading may have gone stale unnoticed.
      if (!this.hasReading) this.judge();
      this.repeat();
    });
  }

  private followSetPoint(): void {
    if (!this.mayStart) return;
    const before = this.setPoint;
    const item = target.findSetPointItem(this.settings, this.panel.namedValues);
    this.itemUnit = toTemperatureUnit(item?.unit);
    this.setPoint = target.readSetPoint(this.settings, item);
    this.judge();
    if (this.setPoint === undefined && before !== undefined)
      this.listener.onError(target.missingItemError(this.settings));
  }

  private noteDropOut(): void {
    if (!this.load.hasDroppedOut) return;
    this.hasDroppedOut = true;
    this.switchTo(false);
  }

  private judge(): void {
    this.noteDropOut();
    const { temperature, setPoint, settings, isOn, hindrance, freshForMs } = this;
    this.cycleAlarm.cancel();
    if (freshForMs > 0) this.staleAlarm.set(freshForMs, () => this.judge());
    if (hindrance || temperature === null || typeof setPoint !== 'number') this.switchTo(false);
    else this.switchWhenDue(target.callsForOn(temperature, setPoint, settings, isOn));
    if (!this.isOn && !this.isDisabled) this.load.keepOff();
    this.changed.emit();
  }

  private switchWhenDue(isOn: boolean): void {
    if (isOn === this.isOn || !this.mayStart) return;
    const dueMs = this.switchedAtMs + this.settings.minCycleSeconds * 1000;
    const waitMs = dueMs - this.clock.monotonicMs();
    if (waitMs > 0) this.cycleAlarm.set(waitMs, () => this.judge());
    else this.switchTo(isOn);
  }

  private switchTo(isOn: boolean): void {
    if (isOn === this.isOn) return;
    const { memory } = this.panel.home;
    if (!this.load.switchTo(isOn)) {
      this.hasDroppedOut = true;
      return;
    }
    this.isOn = isOn;
    this.switchedAtMs = this.clock.monotonicMs();
    this.listener.onChange(isOn ? { payload: true, event: 'on' } : this.offChange);
    if (isOn && !memory.get(this.usedKey)) memory.save(this.usedKey, true);
  }
}
