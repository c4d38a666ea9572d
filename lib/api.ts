import { setBitIndexes } from './bits';
import { Bus } from './bus/bus';
import { type BUS_DEFAULTS, readBusSettings } from './bus/settings';
import { findKey } from './chips/key-settings';
import type { CHIP_DEFAULTS } from './chips/settings';
import { systemClock } from './clock';
import { closedError, type LcdError } from './errors';
import { guardAgainstExit } from './exit-guard';
import { type DISPLAY_DEFAULTS, readDisplayOptions } from './glass/options';
import { type GESTURE_DEFAULTS, type KeyEvent, readGestureOptions } from './keys/gestures';
import { KeyFeed } from './keys/key-feed';
import type { ContrastLevel } from './panel/contrast';
import { type Action, Panel } from './panel/panel';
import { planPanel } from './panel/plan';
import { readPortCommand, readPortOptions } from './panel/port-command';
import type { SimulatedChip } from './simulator/simulated-chip';
import { createTransport } from './transport/create';

// The library's face. It is narrower than the classes behind it, because all of it is a promise.

type Properties<Defaults, Extra extends string = never> = Partial<
  Record<keyof Defaults | Extra, unknown>
>;

export type BusConfig = Properties<typeof BUS_DEFAULTS>;
export type ChipConfig = Properties<typeof CHIP_DEFAULTS, 'name'>;
export type ShowOptions = Properties<typeof DISPLAY_DEFAULTS, 'field' | 'blink' | 'showFor'>;
export type KeyOptions = Properties<typeof GESTURE_DEFAULTS>;

export interface LevelOptions {
  gamma?: number;
  /** Seconds. */
  transition?: number;
  /** Seconds. */
  pulse?: number;
}

export interface LcdSimulator {
  press(key: string | number): void;
  release(key: string | number): void;
  /** The addresses of the segments that the chip is driving on. */
  litSegments(): string[];
  /** The duty of each port, 0 to 1, by datasheet name. */
  ports(): Record<string, number | 'external'>;
  /** The latest protocol rules that were broken. */
  violations(): string[];
}

/** Each promise settles once its effect is on the wire, and rejects with an LcdError. */
export interface LcdPanel {
  show(value: unknown, options?: ShowOptions): Promise<void>;
  action(action: Action): Promise<void>;
  /** Resolves to the level reached, in percent. */
  setPort(port: string, level: unknown, options?: LevelOptions): Promise<number>;
  setContrast(level: unknown): Promise<ContrastLevel>;
  /** Returns the function that stops listening. */
  onKey(listener: (event: KeyEvent) => void, options?: KeyOptions): () => void;
  close(): void;
  /** Why the chip cannot be reached now, if it cannot. */
  readonly fault: LcdError | undefined;
  /** Only on the simulator transport. */
  readonly simulator: LcdSimulator | undefined;
}

export interface LcdBus {
  openPanel(config?: ChipConfig): LcdPanel;
}

function simulatorOf(panel: Panel, chip: SimulatedChip): LcdSimulator {
  const { keys, space } = panel.settings;
  const setKey =
    (isClosed: boolean) =>
    (key: string | number): void => {
      const { number } = findKey(keys, key);
      chip.keys?.set(number, isClosed);
    };
  return {
    press: setKey(true),
    release: setKey(false),
    litSegments: () =>
      setBitIndexes(chip.outputs().lit).map((index) => space.addresses.format(index)),
    ports: () => chip.outputs().ports,
    violations: () => [...chip.violations],
  };
}

function faceOf(panel: Panel): LcdPanel {
  const defaultOptions = readDisplayOptions({});
  const stoppers = new Set([guardAgainstExit(panel)]);
  // The process may be exiting, so this cannot wait for a listener or a warning event.
  panel.stopFailed.listen((error) => console.error(error.message));
  // A scroll or a fade begun after close would keep the process alive.
  const checkOpen = (): void => {
    if (panel.isClosed) throw closedError();
  };
  const written = <Result>(change: () => Result): Promise<Result> =>
    new Promise((resolve, reject) => {
      checkOpen();
      const result = change();
      panel.whenWritten((error) => (error ? reject(error) : resolve(result)));
    });
  return {
    show: (value, options) =>
      written(() => {
        panel.screen.show(
          options?.field,
          value,
          options ? readDisplayOptions(options) : defaultOptions,
          options ?? {},
        );
      }),
    action: (action) => written(() => void panel.act(action)),
    setContrast: (level) => written(() => panel.contrast.set(level)),
    setPort: (port, level, options = {}) =>
      new Promise((resolve, reject) => {
        checkOpen();
        const command = readPortCommand(level, options, readPortOptions({ gamma: options.gamma }));
        panel.ports.set(port, command, (error, percent) =>
          error ? reject(error) : resolve(percent),
        );
      }),
    onKey(listener, options = {}) {
      const feed = new KeyFeed(
        panel.keyChanged,
        readGestureOptions(options, panel.settings.keys),
        systemClock,
        listener,
      );
      const stop = (): void => {
        feed.stop();
        stoppers.delete(stop);
      };
      stoppers.add(stop);
      return stop;
    },
    close() {
      panel.close(panel.settings.onStop);
      for (const stop of stoppers) stop();
    },
    get fault() {
      return panel.fault;
    },
    simulator: panel.simulated && simulatorOf(panel, panel.simulated),
  };
}

/** Takes the properties of a bus node. Its devices open with its first panel and close with its last. */
export function openBus(config: BusConfig = {}): LcdBus {
  const settings = readBusSettings(config);
  const bus = new Bus(settings, createTransport(settings, systemClock), systemClock);
  return { openPanel: (chip = {}) => faceOf(new Panel(bus, planPanel(chip))) };
}
