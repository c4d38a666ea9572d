import type { Clock } from '../../base/clock';
import type { DeviceOutputs, Waiter } from '../../model/device';
import type { PortSettings } from '../../model/port-settings';
import { percentAt, STRAIGHT } from './curve';
import { Dimmer } from './dimmer';
import { longestOnMs, OnTimeLimit } from './on-time-limit';

export const toTenths = (percent: number): number => Math.round(percent * 10) / 10;

/** An on/off port is never started half on, not even by a PWM port on its generator. */
function initialPercentOf(ports: readonly PortSettings[]): number {
  const highest = Math.max(...ports.map(({ initialPercent }) => initialPercent));
  const switches = ports.filter(({ mode }) => mode === 'gpo');
  if (switches.length === 0) return highest;
  return highest === 100 || switches.some(({ initialPercent }) => initialPercent > 0) ? 100 : 0;
}

/** One level, for a port or for the ports that share a generator. */
export class Output {
  readonly dimmer: Dimmer;
  /** How many requests have set it since it started. */
  setCount = 0;
  /** That of the node that dims it, for levels that come from elsewhere. */
  curve = STRAIGHT;
  /** The thermostats that watch over it. They cannot do so after a stop, so a stop switches it off. */
  readonly supervisors = new Set<string>();
  /** The highest duty that idleness and night allow, by the node that says so. */
  private readonly ceilings = new Map<string, number>();
  /** Whether it has been asked to be off at some moment since the last write. */
  private wasAskedOff = false;
  private readonly limit: OnTimeLimit;

  constructor(
    readonly device: DeviceOutputs,
    public ports: readonly PortSettings[],
    clock: Clock,
    private readonly onChange: () => void,
  ) {
    const flush = (waiter: Waiter): void => device.flush(waiter);
    this.dimmer = new Dimmer(initialPercentOf(ports), clock, () => this.changed(), flush);
    this.limit = new OnTimeLimit(clock, () => this.dimmer.switchOff());
    this.setPorts(ports);
  }

  get duty(): number {
    if (this.limit.isCuttingOff) return 0;
    const duty = Math.min(this.dimmer.duty, ...this.ceilings.values());
    return this.isSwitch ? Math.ceil(duty) : duty;
  }

  /** In percent, as the port is now: idleness, the night and Max on may hold it below what was asked for. */
  get truePercent(): number {
    const { duty, dimmer } = this;
    if (this.isSwitch || duty === 0) return 100 * duty;
    return toTenths(duty < dimmer.duty ? percentAt(duty, this.curve) : dimmer.percent);
  }

  /** Whether its device keeps it off whatever its level, as standby does with PWM. */
  get isStopped(): boolean {
    return this.device.isStopped(this.mainPort);
  }

  get hasBeenSet(): boolean {
    return this.setCount > 0;
  }

  /** The port that decides what it can do: an on/off port, if it has one. */
  get mainPort(): PortSettings {
    return this.ports.find(({ mode }) => mode === 'gpo') ?? this.ports[0];
  }

  get isSwitch(): boolean {
    return this.mainPort.mode === 'gpo';
  }

  /** Whether a timer has yet to move it. */
  get isTimed(): boolean {
    const isSupervisedOn = this.supervisors.size > 0 && this.isAskedOn;
    return this.dimmer.isPulsing || this.limit.isRunning || isSupervisedOn;
  }

  setPorts(ports: readonly PortSettings[]): void {
    this.ports = ports;
    this.limit.setLimit(longestOnMs(ports));
    if (this.isAskedOn) this.limit.noteOn();
  }

  /** A ceiling of 1 is none. */
  setCeiling(owner: string, duty: number): void {
    if (duty === (this.ceilings.get(owner) ?? 1)) return;
    if (duty < 1) this.ceilings.set(owner, duty);
    else this.ceilings.delete(owner);
    this.changed();
  }

  /** Its owner has gone or moved to another port. That must not switch on a relay that it held off. */
  dropCeiling(owner: string): void {
    if (this.isSwitch && this.ceilings.get(owner) === 0) this.dimmer.switchOff();
    this.setCeiling(owner, 1);
  }

  /** Told of the duty that has reached the pin. Idleness, the night and a pulse to off do not stop Max on's count. */
  noteWritten(duty: number): void {
    const wasCuttingOff = this.limit.isCuttingOff;
    const isRealOff = duty === 0 && (this.wasAskedOff || wasCuttingOff);
    if (isRealOff) this.limit.noteOffWritten();
    if (!this.isAskedOn) return;
    this.wasAskedOff = false;
    if (!isRealOff) return;
    // A message has switched it on again meanwhile.
    this.limit.noteOn();
    if (wasCuttingOff) this.onChange();
  }

  /** No timer runs after a stop, so whatever one would have done is done now. */
  endTimers(): void {
    const needsWatching = longestOnMs(this.ports) < Infinity || this.supervisors.size > 0;
    if (needsWatching) this.dimmer.switchOff();
    else this.dimmer.settle();
    this.limit.stop();
  }

  /** Also while idleness, the night or a pulse holds it off. */
  get isAskedOn(): boolean {
    return this.dimmer.percent > 0 || this.dimmer.restPercent > 0;
  }

  private changed(): void {
    if (this.isAskedOn) this.limit.noteOn();
    else this.wasAskedOff = true;
    this.onChange();
  }
}
