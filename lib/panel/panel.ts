import type { Bus } from '../bus/bus';
import { badArgument, closedError, LcdError, listChoices } from '../base/errors';
import type { Requests } from '../base/freshness';
import { KeyRouter } from '../keys/router';
import type { Memory } from '../memory/memory';
import type { ChipSettings } from '../model/chip';
import type { SelfTestResult } from '../model/self-test';
import type { SimulatedChip } from '../model/simulated';
import type { KeyChange } from '../model/key-settings';
import { type Controls, isBlanked } from '../model/state';
import { Signal } from '../base/signal';
import { toWord } from '../values/basic';
import { Connection, type Ending } from './driver/connection';
import { Contrast } from './contrast';
import { dropOldSwitchLevels } from './ports/old-port-memory';
import { PanelKeys } from './panel-keys';
import type { PanelPlan } from './plan';
import { PortMemory } from './ports/port-memory';
import { Ports } from './ports/ports';
import { Power } from './power';
import { Probe } from './probe';
import { Screen } from './screen/screen';
import { SelfTest } from './self-test';
import { type Waiter, Wanted } from './wanted';

export const ACTIONS = ['clear', 'on', 'off', 'standby', 'test', 'refresh', 'reset'] as const;
export type Action = (typeof ACTIONS)[number];

/** What a panel gets from the program or the runtime that it runs in. */
export interface PanelHome {
  /** Tells this chip from others in the memory. */
  id: string;
  memory: Memory;
  requests: Requests;
}

/** A live chip with its glass. Its content outlasts changes to its settings and its wiring. */
export class Panel {
  readonly screen: Screen;
  readonly ports: Ports;
  readonly portMemory: PortMemory;
  readonly contrast: Contrast;
  readonly probe: Probe;
  readonly wanted: Wanted;
  readonly connection: Connection;
  readonly keys: PanelKeys;
  /** Fires for each key and each notice, which is what keeps a backlight from going idle. */
  readonly used = new Signal();
  /** Fires when `fault` or `isOnline` may have changed, with whether a waiter was told of the fault too. */
  readonly healthChanged = new Signal<boolean>();
  /** Fires when the chip's outputs may have changed. */
  readonly outputsChanged = new Signal();
  /** Fires after each flush, with the controls that have reached the chip. */
  readonly written = new Signal<Controls>();
  /** Fires when a chip could not be told to stop, and may have a port on. */
  readonly stopFailed = new Signal<LcdError>();
  readonly closed = new Signal();
  isClosed = false;
  private readonly power: Power;
  private readonly tester: SelfTest;
  private readonly router: KeyRouter;

  /** Throws unless the chip can work on this bus. */
  constructor(
    bus: Bus,
    plan: PanelPlan,
    readonly home: PanelHome,
  ) {
    this.connection = new Connection(bus, plan, () => this.wanted.current(), {
      onOutputs: () => this.outputsChanged.emit(),
      onWritten: (controls) => {
        this.ports.noteWritten(controls);
        this.written.emit(controls);
      },
      onHealth: (wasAwaited) => this.healthChanged.emit(wasAwaited),
      onKey: (change) => this.takeKey(change),
      onStopFailed: (error) => this.stopFailed.emit(error),
    });
    this.wanted = new Wanted(plan.settings, bus.clock, (waiter) =>
      this.connection.driver.flush(waiter),
    );
    const wake = (): void => {
      this.power.wake();
      this.used.emit();
    };
    this.screen = new Screen(plan.glass, this.wanted, bus.clock, wake, home.requests);
    this.keys = new PanelKeys(this.screen.layers);
    this.ports = new Ports(this.wanted, bus.clock, home, () => this.connection.driver.flushNow());
    this.portMemory = new PortMemory({
      id: home.id,
      memory: home.memory,
      ports: this.ports,
      wires: () => this.connection.wires,
      whenWritten: (waiter) => this.whenWritten(waiter),
    });
    this.contrast = new Contrast(this.wanted);
    this.probe = new Probe(this.wanted, bus.clock, () => this.ports.isSelfTesting);
    this.tester = new SelfTest(this.connection, this.wanted, this.ports);
    this.power = new Power(this.wanted, bus.clock, () => this.isDark);
    this.ports.changed.listen(() => this.power.noteChange());
    this.router = new KeyRouter([this.probe, this.power, this.keys]);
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

  whenWritten(waiter: Waiter): void {
    this.connection.driver.flush(waiter);
  }

  /** After a change to the glass. If all of it is covered, there is no write to wait for. */
  whenPainted(paintCountBefore: number, waiter: Waiter): void {
    if (this.screen.paintCount === paintCountBefore) waiter();
    else this.whenWritten(waiter);
  }

  /** Tells of each new fault once, and of its end. Returns the function that stops that. */
  watchFault(listener: (fault: LcdError | undefined, wasAwaited: boolean) => void): () => void {
    let reported = this.fault?.message;
    return this.healthChanged.listen((wasAwaited) => {
      const { fault } = this;
      if (fault?.message === reported) return;
      reported = fault?.message;
      listener(fault, wasAwaited);
    });
  }

  /** `otherActions` are the caller's own, which an error lists as allowed too. */
  act(name: unknown, otherActions: readonly string[] = []): Action {
    const action = ACTIONS.find((each) => each === toWord(name));
    if (!action) throw badArgument('action', name, listChoices([...ACTIONS, ...otherActions]));
    if (action === 'clear') this.screen.layers.clear();
    else if (action === 'refresh') this.connection.driver.refresh();
    else if (action === 'reset') this.connection.driver.reset();
    else this.power.setMode(action);
    return action;
  }

  /** Asks the chip what it understood, while someone holds a key. */
  selfTest(): Promise<SelfTestResult> {
    return this.isClosed ? Promise.reject(closedError()) : this.tester.start();
  }

  /** Takes on any plan that has been checked against the bus. What the edit did not touch carries on. */
  reconfigure(bus: Bus, plan: PanelPlan): void {
    const before = this.settings;
    const { settings } = plan;
    const isOtherChip = !this.connection.leadsToSameChip(bus, plan);
    this.tester.cancel(
      new LcdError('SELF_TEST', "The chip's settings changed during the self-test. Run it again."),
    );
    this.probe.end();
    // The new devices may not work, and then no timer could end a pulse.
    if (this.connection.needsOtherDevices(bus, plan)) this.ports.endPulses();
    this.connection.reconfigure(bus, plan);
    this.wanted.settings = settings;
    this.screen.reconfigure(plan.glass);
    this.ports.reconfigure(isOtherChip);
    this.portMemory.reconfigure();
    this.contrast.reconfigure(before);
    this.power.reconfigure(before);
  }

  /** Call once every feature has had the chance to restore its ports. */
  endStart(): void {
    this.portMemory.endStart();
    dropOldSwitchLevels(this.home.memory);
  }

  /** Synchronous, so that it also works while the process exits. */
  close(ending: Ending): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.tester.cancel(closedError());
    this.portMemory.endStart();
    this.screen.stop();
    this.probe.end();
    this.ports.endTimers();
    this.wanted.stopBlinking();
    this.connection.close(ending);
    this.power.stop();
    this.closed.emit();
  }

  /** Whether no segment shows. A backlight that is off does not count, since an LCD can be read without. */
  private get isDark(): boolean {
    const { brightnessPort } = this.settings.model;
    const { controls } = this.wanted;
    if (isBlanked(controls)) return true;
    return brightnessPort !== undefined && controls.portDuties.get(brightnessPort) === 0;
  }

  /** The key wakes the backlight, so what its presser could see has to be judged first. */
  private takeKey(change: KeyChange): void {
    const wasDark = change.standby || this.isDark;
    const hasWokenLight = this.ports.lightsUpWith(() => {
      this.power.restartIdleTime();
      this.used.emit();
    });
    this.router.route({ ...change, isDark: wasDark || hasWokenLight });
  }
}
