import type { Clock } from '../../base/clock';
import { LcdError, quote } from '../../base/errors';
import type { Requests } from '../../base/freshness';
import type { Memory } from '../../memory/memory';
import {
  findPort,
  mixedGeneratorError,
  type PortSettings,
  portsMovingWith,
  switchOnSameGenerator,
} from '../../model/port-settings';
import { type Controls, dutyOf } from '../../model/state';
import { Signal } from '../../base/signal';
import type { LevelWaiter } from './dimmer';
import { Output } from './output';
import type { PortCommand } from './command';
import { checkMaySelfTest, checkNonePulsing, checkPortRequest, type RestoreBar } from './rules';
import type { Wanted } from '../wanted';
import { toTenths } from './true-level';

function hasSamePinAndMode(first: PortSettings, second: PortSettings): boolean {
  return (
    first.spec.name === second.spec.name &&
    first.spec.pin === second.spec.pin &&
    first.mode === second.mode
  );
}

/** A chip's ports by name. A port moves only when a message, a timer or a stop says so. */
export class Ports {
  /** Fires when any level moves. */
  readonly changed = new Signal();
  /** Fires when a message has set an output, whether or not that moved it. */
  readonly commanded = new Signal<Output>();
  outputs: readonly Output[] = [];
  isSelfTesting = false;

  constructor(
    private readonly wanted: Wanted,
    private readonly clock: Clock,
    private readonly home: { memory: Memory; requests: Requests },
    private readonly flushNow: () => void,
  ) {
    this.reconfigure();
  }

  /** Whether a pulse or a longest on time is running, which the process must not leave behind. */
  get isTimed(): boolean {
    return this.outputs.some(({ isTimed }) => isTimed);
  }

  /**
   * Follows the chip's settings. A port whose pin and mode are unchanged keeps its level and timers.
   * On another chip, an on/off port has another load, and starts afresh.
   */
  reconfigure(isOtherChip = false): void {
    const { ports } = this.wanted.settings;
    const earlier = this.outputs;
    const groups = ports
      .filter((port) => port.mode !== 'external-pwm' && portsMovingWith(ports, port)[0] === port)
      .map((port) => portsMovingWith(ports, port));
    const keepable = earlier.filter(({ isSwitch }) => !(isSwitch && isOtherChip));
    this.outputs = groups.map((group) => this.outputFor(group, keepable));
    for (const output of earlier) if (!this.outputs.includes(output)) output.endTimers();
    this.publish();
  }

  /**
   * Throws at once for a request that is refused, and returns the reason if it is a restore that may
   * not act. Otherwise it answers through `waiter`.
   */
  set(name: unknown, command: PortCommand, waiter: LevelWaiter): RestoreBar | undefined {
    const { ports } = this.wanted.settings;
    const port = findPort(ports, name);
    const output = this.outputOf(port);
    const { dimmer } = output;
    const { clock } = this;
    const { memory, requests } = this.home;
    const madeAtMs = command.madeAtMs ?? requests.inTransitSinceMs;
    const percent = dimmer.percentFor(command);
    const switched = switchOnSameGenerator(ports, port);
    const dims = command.transitionSeconds > 0 || percent % 100 !== 0;
    if (switched && dims) throw mixedGeneratorError('BAD_PAYLOAD', port, switched);
    const wasSwitchedOff = output.isSwitch && output.hasBeenSet && dimmer.restPercent === 0;
    const bar = checkPortRequest(command, {
      ports: output.ports,
      percent,
      wasSwitchedOff,
      isSelfTesting: this.isSelfTesting,
      madeAtMs,
      clock,
      memory,
    });
    if (bar) return bar;
    output.setCount++;
    dimmer.set(command, port.mode === 'gpo', (error, reached) => waiter(error, toTenths(reached)));
    this.commanded.emit(output);
    // It has been found fresh, so it must not wait for a turn that a stall could put off.
    if (madeAtMs !== undefined && output.isSwitch) this.flushNow();
    return undefined;
  }

  /** For a self-test. Throws if an on/off port is on or any port is pulsing, and otherwise keeps it so. */
  lockSwitches(): void {
    const flipped = this.wanted.overlay?.flippedPorts ?? [];
    const on = this.outputs.filter(
      ({ isAskedOn, mainPort }) => isAskedOn || flipped.includes(mainPort.spec.name),
    );
    checkMaySelfTest(on.flatMap(({ ports }) => ports));
    const pulsing = this.outputs.filter(({ dimmer }) => dimmer.isPulsing);
    checkNonePulsing(pulsing.map(({ mainPort }) => mainPort));
    this.isSelfTesting = true;
  }

  unlockSwitches(): void {
    this.isSelfTesting = false;
  }

  /** Throws for a port that cannot be set. */
  outputNamed(name: unknown): Output {
    return this.outputOf(findPort(this.wanted.settings.ports, name));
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

  /** Told of the controls that have reached the chip. */
  noteWritten(controls: Controls): void {
    for (const output of this.outputs) {
      output.noteWritten(dutyOf(controls, output.ports[0]));
    }
  }

  endTimers(): void {
    for (const output of this.outputs) output.endTimers();
  }

  endPulses(): void {
    for (const output of this.outputs) if (output.isTimed) output.endTimers();
  }

  private outputFor(group: readonly PortSettings[], earlier: readonly Output[]): Output {
    const isKept = (port: PortSettings): boolean =>
      group.some((other) => hasSamePinAndMode(port, other));
    const kept = earlier.find(({ ports }) => ports.some(isKept));
    if (!kept) return new Output(group, this.clock, this.wanted.flush, () => this.publish());
    // An on/off port that joins a generator must not take over its duty, nor be switched on by it.
    const gainsSwitch =
      group.some((port) => port.mode === 'gpo') && !kept.ports.some((port) => port.mode === 'gpo');
    kept.setPorts(group);
    if (gainsSwitch) kept.dimmer.switchOff();
    return kept;
  }

  private publish(): void {
    const portDuties = new Map<string, number>();
    for (const { ports, duty } of this.outputs) {
      for (const { spec } of ports) portDuties.set(spec.name, duty);
    }
    this.wanted.setControls({ portDuties });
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
