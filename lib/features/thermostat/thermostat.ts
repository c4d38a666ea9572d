import { Alarm, type Clock } from '../../base/clock';
import { badSetting, forArgument, type LcdError } from '../../base/errors';
import { Signal } from '../../base/signal';
import { checkChoice, toWord } from '../../values/basic';
import type { Panel } from '../../panel/panel';
import type { DisabledFlag } from './disabled';
import { Load, type LoadParts } from './load';
import { THERMOSTAT_ACTIONS, THERMOSTAT_SCHEMA, type ThermostatSettings } from './options';
import { readTemperature } from '../../values/temperature';

export interface ThermostatChange {
  payload: boolean;
  event: 'on' | 'off' | 'noReading';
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

/** Far below any sensor's resolution, and far above the error of subtracting two decimals. */
const ROUNDING_ALLOWANCE = 1e-9;

/** Whether this temperature calls for heating or cooling. Inside the band it stays as it is. */
function callsForOn(
  temperature: number,
  setPoint: number,
  { mode, hysteresis }: ThermostatSettings,
  isOn: boolean,
): boolean {
  const shortfall = mode === 'heat' ? setPoint - temperature : temperature - setPoint;
  const halfBand = hysteresis / 2 - ROUNDING_ALLOWANCE;
  if (shortfall <= -halfBand) return false;
  return isOn || shortfall >= halfBand;
}

/** Switches heating or cooling by a measured temperature, and off whenever it cannot tell. */
export class Thermostat {
  /** Fires when anything that describes it may have changed. */
  readonly changed = new Signal();
  isOn = false;
  temperature: number | null = null;
  /** Null while its menu has no value, and undefined if no menu has that topic. */
  setPoint: number | null | undefined = null;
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
    this.followSetPoint();
  }

  /** Throws for what is not a temperature, and then changes nothing. */
  takeReading(payload: unknown, { cameAtMs, isRetained }: ReadingOrigin = {}): void {
    const temperature = readTemperature(payload);
    const isStaleRepeat = temperature === this.lastKnown && !this.hasReading;
    if (isRetained && isStaleRepeat) return;
    this.noteDropOut();
    this.temperature = temperature;
    this.lastKnown = temperature ?? this.lastKnown;
    this.readAtMs = cameAtMs ?? this.clock.monotonicMs();
    this.hasDroppedOut = false;
    this.judge();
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
    this.load.stop();
  }

  private get usedKey(): string {
    return `thermostat-used ${this.id}`;
  }

  private get mayStart(): boolean {
    return this.hasStarted && !this.isPaused;
  }

  private get freshForMs(): number {
    return this.readAtMs + this.settings.staleSeconds * 1000 - this.clock.monotonicMs();
  }

  private get offChange(): ThermostatChange {
    const { hindrance } = this;
    const isBlind = hindrance === 'noReading' || hindrance === 'noSetPoint';
    return { payload: false, event: isBlind ? 'noReading' : 'off' };
  }

  private followSetPoint(): void {
    if (!this.mayStart) return;
    const { setPoint } = this.settings;
    const before = this.setPoint;
    this.setPoint = typeof setPoint === 'number' ? setPoint : this.numberNamed(setPoint);
    this.judge();
    if (this.setPoint !== undefined || before === undefined) return;
    const allowed = "the topic of a number in exactly one of this chip's menus";
    this.listener.onError(badSetting(THERMOSTAT_SCHEMA.setPoint, setPoint, allowed));
  }

  /** Held to the number's range, so that a device that reports 999 does not heat to that. */
  private numberNamed(name: string): number | null | undefined {
    const number = this.panel.namedValues.find('number', name);
    if (!number) return undefined;
    const value = number.get();
    return value === null ? null : Math.min(number.max, Math.max(number.min, value));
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
    else this.switchWhenDue(callsForOn(temperature, setPoint, settings, isOn));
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
