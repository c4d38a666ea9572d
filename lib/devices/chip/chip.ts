import { closedError, LcdError } from '../../base/errors';
import { Signal } from '../../base/signal';
import type { Bus } from '../../bus/bus';
import type { NamedChip } from '../../bus/wiring-rules';
import type { ChipSettings } from '../../model/chip';
import type { Device, DeviceKeys, DeviceOutputs, Ending, Waiter } from '../../model/device';
import type { Key, KeyChange } from '../../model/key-settings';
import { type PortSettings, stopsInStandby } from '../../model/port-settings';
import type { SimulatedChip } from '../../model/simulated';
import type { Duties } from '../../model/state';
import { Connection } from './connection';
import { ChipScreen } from './screen';
import { SelfTest } from './self-test';
import { Wanted } from './wanted';

class ChipOutputs implements DeviceOutputs {
  readonly written = new Signal<Duties>();

  constructor(
    private readonly wanted: Wanted,
    private readonly connection: Connection,
  ) {}

  get ports(): readonly PortSettings[] {
    return this.wanted.settings.ports;
  }

  get wires(): string {
    return this.connection.wires;
  }

  setDuties(portDuties: Duties, triedPorts: readonly string[]): void {
    this.wanted.triedPorts = triedPorts;
    this.wanted.setControls({ portDuties });
  }

  isStopped(port: PortSettings): boolean {
    return this.wanted.controls.mode === 'standby' && stopsInStandby(this.ports, port);
  }

  flush(waiter: Waiter): void {
    this.connection.driver.flush(waiter);
  }

  flushNow(): void {
    this.connection.driver.flushNow();
  }
}

class ChipKeys implements DeviceKeys {
  readonly changed = new Signal<KeyChange>();

  constructor(private readonly wanted: Wanted) {}

  get list(): readonly Key[] {
    return this.wanted.settings.keys;
  }
}

/** A controller on a bus, as a device. What it shows outlasts changes to its settings and its wiring. */
export class Chip implements Device {
  readonly screen: ChipScreen;
  readonly outputs: ChipOutputs;
  readonly keys: ChipKeys;
  readonly wanted: Wanted;
  readonly connection: Connection;
  readonly selfTest: SelfTest;
  readonly healthChanged = new Signal<boolean>();
  /** Fires when its segments or its ports may have changed. */
  readonly outputsChanged = new Signal();
  /** Fires when it could not be told to stop, and may have a port on. */
  readonly stopFailed = new Signal<LcdError>();

  /** Throws unless the chip can work on this bus. */
  constructor(bus: Bus, named: NamedChip) {
    this.connection = new Connection(bus, named, () => this.wanted.current(), {
      onOutputs: () => this.outputsChanged.emit(),
      onWritten: ({ portDuties }) => this.outputs.written.emit(portDuties),
      onHealth: (wasAwaited) => this.healthChanged.emit(wasAwaited),
      onKey: (change) => this.keys.changed.emit(change),
      onStopFailed: (error) => this.stopFailed.emit(error),
    });
    this.wanted = new Wanted(named.settings, (waiter) => this.flush(waiter));
    this.screen = new ChipScreen(this.wanted, this.connection);
    this.outputs = new ChipOutputs(this.wanted, this.connection);
    this.keys = new ChipKeys(this.wanted);
    this.selfTest = new SelfTest(this.connection, this.wanted);
  }

  get name(): string {
    return this.connection.channel.chip.name;
  }

  get settings(): ChipSettings {
    return this.wanted.settings;
  }

  get fault(): LcdError | undefined {
    return this.connection.fault;
  }

  get isOnline(): boolean {
    return this.connection.driver.isOnline;
  }

  get simulated(): SimulatedChip | undefined {
    return this.connection.channel.link.simulated;
  }

  flush(waiter?: Waiter): void {
    this.connection.driver.flush(waiter);
  }

  /** Takes on settings that have been checked against the bus. */
  reconfigure(bus: Bus, named: NamedChip): void {
    const before = this.settings;
    this.selfTest.cancel(
      new LcdError('SELF_TEST', "The chip's settings changed during the self-test. Run it again."),
    );
    this.connection.reconfigure(bus, named);
    this.wanted.settings = named.settings;
    this.screen.contrast.reconfigure(before);
  }

  close(ending: Ending): void {
    this.selfTest.cancel(closedError());
    this.screen.stopBlinking();
    this.connection.close(ending);
  }
}
