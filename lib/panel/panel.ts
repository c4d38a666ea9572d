import type { Clock } from '../base/clock';
import { badArgument, type LcdError, listChoices } from '../base/errors';
import type { Requests } from '../base/freshness';
import { Signal } from '../base/signal';
import type { Glass } from '../glass/glass';
import { KeyRouter } from '../keys/router';
import type { Memory } from '../memory/memory';
import type {
  ContrastControl,
  Device,
  DeviceOutputs,
  DeviceScreen,
  Ending,
  Waiter,
} from '../model/device';
import type { KeyChange } from '../model/key-settings';
import { toWord } from '../values/basic';
import { Claims } from './claims';
import { NamedValues } from './named-values';
import { PanelKeys } from './panel-keys';
import { dropOldSwitchLevels } from './ports/old-port-memory';
import { PortMemory } from './ports/port-memory';
import { Ports } from './ports/ports';
import { Power, type PowerSettings } from './power';
import { Probe } from './probe';
import { Screen } from './screen/screen';

export const ACTIONS = ['clear', 'on', 'off', 'standby', 'test', 'refresh', 'reset'] as const;
export type Action = (typeof ACTIONS)[number];

/** What a panel gets from the program or the runtime that it runs in. */
export interface PanelHome {
  /** Tells this panel from others in the memory. */
  id: string;
  memory: Memory;
  requests: Requests;
}

export interface PanelSettings extends PowerSettings {
  glass: Glass;
}

/** The first has the panel's screen. */
export type PanelDevices = readonly [Device & { screen: DeviceScreen }, ...Device[]];

/** Decides what is shown, which port may be on and who gets a key, on devices of any kind. */
export class Panel {
  readonly screen: Screen;
  readonly ports: Ports;
  readonly portMemory: PortMemory;
  readonly probe: Probe;
  readonly keys: PanelKeys;
  readonly claims: Claims;
  readonly namedValues = new NamedValues();
  /** Fires for each key and each notice, which is what keeps a backlight from going idle. */
  readonly used = new Signal();
  /** Fires when `fault` or `isOnline` may have changed, with whether a waiter was told of the fault too. */
  readonly healthChanged = new Signal<boolean>();
  readonly closed = new Signal();
  isClosed = false;
  private readonly power: Power;
  private readonly router: KeyRouter;

  constructor(
    private readonly devices: PanelDevices,
    settings: PanelSettings,
    clock: Clock,
    readonly home: PanelHome,
  ) {
    const [{ screen }] = devices;
    const outputs = devices.flatMap((device) => device.outputs ?? []);
    const keys = devices.flatMap((device) => device.keys ?? []);
    const wake = (): void => {
      this.power.wake();
      this.used.emit();
    };
    this.claims = new Claims(home.memory, `holder ${home.id} `);
    this.screen = new Screen(settings.glass, screen, clock, wake, home.requests);
    this.keys = new PanelKeys(keys, this.screen.layers);
    this.ports = new Ports(outputs, clock, home);
    this.portMemory = new PortMemory({ id: home.id, memory: home.memory, ports: this.ports });
    this.probe = new Probe(screen, this.ports, clock);
    this.power = new Power(screen, settings, clock);
    this.router = new KeyRouter([this.probe, this.power, this.keys]);
    this.ports.changed.listen(() => this.power.noteChange());
    for (const device of devices) {
      device.healthChanged.listen((wasAwaited) => this.healthChanged.emit(wasAwaited));
      device.keys?.changed.listen((change) => this.takeKey(change));
    }
  }

  get contrast(): ContrastControl {
    return this.screen.device.contrast;
  }

  /** That of the first device that has one. */
  get fault(): LcdError | undefined {
    return this.devices.find(({ fault }) => fault)?.fault;
  }

  get isOnline(): boolean {
    return this.devices.every(({ isOnline }) => isOnline);
  }

  /** Waits for every device, and gives the first error. */
  whenWritten(waiter: Waiter): void {
    let busyCount = this.devices.length;
    let firstError: LcdError | undefined;
    for (const device of this.devices) {
      device.flush((error) => {
        firstError ??= error;
        busyCount--;
        if (busyCount === 0) waiter(firstError);
      });
    }
  }

  /** After a change to the glass. If all of it is covered, there is no write to wait for. */
  whenPainted(paintCountBefore: number, waiter: Waiter): void {
    if (this.screen.paintCount === paintCountBefore) waiter();
    else this.screen.device.flush(waiter);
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
    else if (action === 'refresh') this.screen.device.refresh();
    else if (action === 'reset') this.screen.device.reset();
    else this.power.setMode(action);
    return action;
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
    this.portMemory.endStart();
    this.screen.stop();
    this.probe.end();
    this.ports.endTimers();
    for (const device of this.devices) device.close(ending);
    this.power.stop();
    this.closed.emit();
  }

  /** Call once the devices have taken an edit. The ports of those that are `rewired` have other loads now. */
  protected followEdit(settings: PanelSettings, rewired: readonly DeviceOutputs[]): void {
    this.screen.reconfigure(settings.glass);
    this.ports.reconfigure(rewired);
    this.portMemory.reconfigure();
    this.power.reconfigure(settings);
  }

  /** The key wakes the backlight, so what its presser could see has to be judged first. */
  private takeKey(change: KeyChange): void {
    const wasDark = change.standby || this.screen.device.isDark;
    const hasWokenLight = this.ports.lightsUpWith(() => {
      this.power.restartIdleTime();
      this.used.emit();
    });
    this.router.route({ ...change, isDark: wasDark || hasWokenLight });
  }
}
