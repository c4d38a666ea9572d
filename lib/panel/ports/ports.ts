import type { Clock } from '../../base/clock';
import { LcdError, quote } from '../../base/errors';
import type { Memory } from '../../memory/memory';
import {
  findPort,
  mixedGeneratorError,
  type PortSettings,
  portsMovingWith,
  switchOnSameGenerator,
} from '../../model/port-settings';
import type { DeviceOutputs } from '../../model/device';
import type { Duties } from '../../model/state';
import { Signal } from '../../base/signal';
import type { LevelWaiter } from './dimmer';
import { Output, toTenths } from './output';
import type { PortCommand } from './command';
import {
  checkMayPulse,
  checkMaySelfTest,
  checkNonePulsing,
  checkPortRequest,
  type RestoreBar,
} from './rules';

function hasSamePinAndMode(first: PortSettings, second: PortSettings): boolean {
  return (
    first.spec.name === second.spec.name &&
    first.spec.pin === second.spec.pin &&
    first.mode === second.mode
  );
}

/** The ports that can be set, with those that share a generator in one group. */
function groupsOf({ ports }: DeviceOutputs): PortSettings[][] {
  return ports
    .filter((port) => port.mode !== 'external-pwm' && portsMovingWith(ports, port)[0] === port)
    .map((port) => portsMovingWith(ports, port));
}

/** The ports of all a panel's devices, by name. A port moves only when a message, a timer or a stop says so. */
export class Ports {
  /** Fires when any level moves. */
  readonly changed = new Signal();
  /** Fires when a message has set an output, whether or not that moved it. */
  readonly commanded = new Signal<Output>();
  /** Fires when a device has written its levels. */
  readonly written = new Signal();
  outputs: readonly Output[] = [];
  private selfTesting: DeviceOutputs | undefined;
  /** The output that the wiring check has turned the other way. */
  private onTrial: Output | undefined;
  /** The duties that each device has been given and has not written yet. */
  private readonly unwritten = new Map<DeviceOutputs, Duties>();

  constructor(
    private readonly devices: readonly DeviceOutputs[],
    private readonly clock: Clock,
    private readonly home: { memory: Memory },
  ) {
    for (const device of devices)
      device.written.listen((duties) => this.noteWritten(device, duties));
    this.reconfigure();
  }

  get list(): PortSettings[] {
    return this.devices.flatMap(({ ports }) => ports);
  }

  /** Whether every level has reached its pin. */
  get areWritten(): boolean {
    return this.unwritten.size === 0;
  }

  /** Whether a pulse or a longest on time is running, which the process must not leave behind. */
  get isTimed(): boolean {
    return this.outputs.some(({ isTimed }) => isTimed);
  }

  /**
   * Follows the devices' settings. A port whose pin and mode are unchanged keeps its level and timers.
   * On a device that is `rewired`, an on/off port has another load, and starts afresh.
   */
  reconfigure(rewired: readonly DeviceOutputs[] = []): void {
    const earlier = this.outputs;
    const keepable = earlier.filter(
      ({ isSwitch, device }) => !(isSwitch && rewired.includes(device)),
    );
    this.outputs = this.devices.flatMap((device) =>
      groupsOf(device).map((group) => this.outputFor(device, group, keepable)),
    );
    for (const output of earlier) if (!this.outputs.includes(output)) output.endTimers();
    for (const device of this.devices) this.publish(device);
  }

  /**
   * Throws at once for a request that is refused, and returns the reason if it is a restore that may
   * not act. Otherwise it answers through `waiter`.
   */
  set(name: unknown, command: PortCommand, waiter: LevelWaiter): RestoreBar | undefined {
    const port = findPort(this.list, name);
    const output = this.outputOf(port);
    const { dimmer } = output;
    const { clock } = this;
    const { memory } = this.home;
    const { madeAtMs } = command;
    const percent = dimmer.percentFor(command);
    const switched = switchOnSameGenerator(output.ports, port);
    const dims = command.transitionSeconds > 0 || percent % 100 !== 0;
    if (switched && dims) throw mixedGeneratorError('BAD_PAYLOAD', port, switched);
    const wasSwitchedOff = output.isSwitch && output.hasBeenSet && dimmer.restPercent === 0;
    const bar = checkPortRequest(command, {
      ports: output.ports,
      percent,
      wasSwitchedOff,
      isSelfTesting: output.device === this.selfTesting,
      madeAtMs,
      clock,
      memory,
    });
    if (bar) return bar;
    output.setCount++;
    dimmer.set(command, port.mode === 'gpo', (error, reached) => waiter(error, toTenths(reached)));
    this.commanded.emit(output);
    // It has been found fresh, so it must not wait for a turn that a stall could put off.
    if (madeAtMs !== undefined && output.isSwitch) output.device.flushNow();
    return undefined;
  }

  /**
   * Throws if one of the device's on/off ports is on or any is pulsing, and otherwise keeps it so.
   * Returns the function that ends that.
   */
  lockForSelfTest(device: DeviceOutputs): () => void {
    const outputs = this.outputsOf(device);
    const on = outputs.filter((output) => output.isAskedOn || output === this.onTrial);
    checkMaySelfTest(on.flatMap(({ ports }) => ports));
    const pulsing = outputs.filter(({ dimmer }) => dimmer.isPulsing);
    checkNonePulsing(pulsing.map(({ mainPort }) => mainPort));
    this.selfTesting = device;
    return () => {
      this.selfTesting = undefined;
    };
  }

  /** Turns an output the other way for the wiring check. Its own level carries on underneath. */
  beginTrial(output: Output): void {
    checkMayPulse(output.ports, output.device === this.selfTesting);
    this.endTrial();
    this.onTrial = output;
    this.publish(output.device);
  }

  endTrial(): void {
    const { onTrial } = this;
    this.onTrial = undefined;
    if (onTrial) this.publish(onTrial.device);
  }

  /** Throws for a port that cannot be set. */
  outputNamed(name: unknown): Output {
    return this.outputOf(findPort(this.list, name));
  }

  /** Runs `wake`, and says whether that has brought on a port that was off, such as an idle backlight. */
  lightsUpWith(wake: () => void): boolean {
    const unlit = this.outputs.filter(({ duty }) => duty === 0);
    wake();
    return unlit.some(({ duty }) => duty > 0);
  }

  has(output: Output): boolean {
    return this.outputs.includes(output);
  }

  endTimers(): void {
    for (const output of this.outputs) output.endTimers();
  }

  endPulses(device: DeviceOutputs): void {
    for (const output of this.outputsOf(device)) if (output.isTimed) output.endTimers();
  }

  private outputsOf(device: DeviceOutputs): Output[] {
    return this.outputs.filter((output) => output.device === device);
  }

  private noteWritten(device: DeviceOutputs, duties: Duties): void {
    if (this.unwritten.get(device) === duties) this.unwritten.delete(device);
    for (const output of this.outputs) {
      if (output.device === device) output.noteWritten(duties.get(output.ports[0].spec.name) ?? 0);
    }
    this.written.emit();
  }

  private outputFor(
    device: DeviceOutputs,
    group: readonly PortSettings[],
    earlier: readonly Output[],
  ): Output {
    const isKept = (port: PortSettings): boolean =>
      group.some((other) => hasSamePinAndMode(port, other));
    const kept = earlier.find(({ ports }) => ports.some(isKept));
    if (!kept) return new Output(device, group, this.clock, () => this.publish(device));
    // An on/off port that joins a generator must not take over its duty, nor be switched on by it.
    const gainsSwitch =
      group.some((port) => port.mode === 'gpo') && !kept.ports.some((port) => port.mode === 'gpo');
    kept.setPorts(group);
    if (gainsSwitch) kept.dimmer.switchOff();
    return kept;
  }

  private dutyOf(output: Output): number {
    if (output !== this.onTrial) return output.duty;
    return output.duty === 0 || output.isStopped ? 1 : 0;
  }

  private publish(device: DeviceOutputs): void {
    const duties = new Map<string, number>();
    for (const output of this.outputsOf(device)) {
      for (const { spec } of output.ports) duties.set(spec.name, this.dutyOf(output));
    }
    this.unwritten.set(device, duties);
    device.setDuties(duties, this.onTrial?.ports.map(({ spec }) => spec.name) ?? []);
    this.changed.emit();
  }

  private outputOf(port: PortSettings): Output {
    const output = this.outputs.find(({ ports }) => ports.includes(port));
    if (output) return output;
    // With no port following it, PWMIN turns back into an output and would fight the signal wired to it.
    throw new LcdError(
      'BAD_PAYLOAD',
      `Port ${quote(port.name)} follows the PWMIN pin and takes no level. Allowed: ports in pwm or gpo mode.`,
    );
  }
}
