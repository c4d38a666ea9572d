import { afterPaint, afterWrite, checkOpen } from './calls';
import { publicLayers } from './layers';
import type { LcdBus, LcdPanel, LcdSimulator } from './panel-types';
import { backgroundClock } from '../base/background-clock';
import { setBitIndexes } from '../base/bits';
import { Bus } from '../bus/bus';
import { readBusSettings } from '../bus/settings';
import { badSetting } from '../base/errors';
import { guardAgainstExit } from './exit-guard';
import { Requests } from '../base/freshness';
import { readFormatSettings } from '../glass/options';
import { readGestureSettings } from '../features/keys/options';
import type { KeyEvent, MaskedKeyEvent } from '../features/keys/gestures';
import { KeyFeed } from '../features/keys/key-feed';
import type { BusConfig, ChipConfig, KeyOptions, ShowOptions } from './released-types';
import { type Memory, volatileMemory } from '../memory/memory';
import { MemoryFile } from '../memory/file';
import { findKey } from '../model/key-settings';
import type { SimulatedChip } from '../model/simulated';
import type { BusOptions, LevelOptions } from './options';
import { Panel } from '../panel/panel';
import { planPanel } from '../panel/plan';
import { readPortCommand, readLevelSettings } from '../panel/ports/command';
import { systemClock } from '../base/system-clock';
import { createTransport } from '../transport/create';
import { isBlank } from '../base/values';

const requests = new Requests(systemClock);
const DEFAULT_FORMAT = readFormatSettings({});

function publicSimulator(panel: Panel, chip: SimulatedChip): LcdSimulator {
  const { keys, space } = panel.settings;
  const setKey = (key: string | number, isClosed: boolean): void => {
    const { number } = findKey(keys, key);
    chip.keys?.set(number, isClosed);
  };
  return {
    press: (key) => setKey(key, true),
    release: (key) => setKey(key, false),
    litSegments: () =>
      setBitIndexes(chip.outputs().lit).map((index) => space.addresses.format(index)),
    ports: () => chip.outputs().ports,
    violations: () => [...chip.violations],
  };
}

function publicPanel(panel: Panel): LcdPanel {
  const { memory, id: panelId } = panel.home;
  const stoppers = new Set([guardAgainstExit(panel)]);
  panel.closed.listen(() => memory.flush());
  // The process may be exiting, so this cannot wait for a warning event.
  panel.stopFailed.listen((error) => console.error(error.message));
  return {
    ...publicLayers(panel, memory, panelId),
    show: (value: unknown, options?: ShowOptions) =>
      afterPaint(panel, () => {
        const displayOptions = options ? readFormatSettings(options) : DEFAULT_FORMAT;
        panel.screen.show(options?.field, value, displayOptions, options ?? {});
      }),
    action: (action) => afterWrite(panel, () => void panel.act(action)),
    setContrast: (level: unknown) => afterWrite(panel, () => panel.contrast.set(level)),
    setPort: (port: string, level: unknown, options: LevelOptions = {}) =>
      new Promise<number>((resolve, reject) => {
        checkOpen(panel);
        const { transition, pulse, gamma } = options;
        const command = readPortCommand(level, { transition, pulse }, readLevelSettings({ gamma }));
        panel.ports.set(port, command, (error, percent) =>
          error ? reject(error) : resolve(percent),
        );
      }),
    onKey(listener: (event: KeyEvent) => void, options: KeyOptions = {}) {
      // Only a listener that hears all keys gets masked ones, and its overload says so.
      const hear = listener as (event: MaskedKeyEvent) => void;
      const feed = new KeyFeed(
        panel.keys,
        readGestureSettings(options, panel.settings.keys),
        systemClock,
        hear,
      );
      const stop = (): void => {
        feed.stop();
        stoppers.delete(stop);
      };
      stoppers.add(stop);
      return stop;
    },
    onFault: (listener) => panel.watchFault((fault) => listener(fault)),
    close() {
      panel.close(panel.settings.onStop);
      for (const stop of stoppers) stop();
    },
    get fault() {
      return panel.fault;
    },
    simulator: panel.simulated && publicSimulator(panel, panel.simulated),
  };
}

const memoryFiles: Memory[] = [];

function flushMemoryFiles(): void {
  for (const memory of memoryFiles) memory.flush();
}

function openMemory(path: unknown): Memory {
  if (isBlank(path)) return volatileMemory();
  if (typeof path !== 'string') throw badSetting('memoryFile', path, "a file's path");
  const memory = new MemoryFile(path, backgroundClock, (error) => process.emitWarning(error));
  // Its timers do not keep the process alive, or a full disk would keep a program from ending.
  if (memoryFiles.length === 0) process.on('exit', flushMemoryFiles);
  memoryFiles.push(memory);
  return memory;
}

/** Its devices open with its first panel and close with its last. Throws an LcdError if the options are wrong. */
export function openBus(options?: BusOptions): LcdBus;
/** @deprecated These options are not checked until the program runs. */
export function openBus(config?: BusConfig): LcdBus;
export function openBus(config: BusConfig & { memoryFile?: unknown } = {}): LcdBus {
  const settings = readBusSettings(config);
  const bus = new Bus(settings, createTransport(settings, systemClock), systemClock);
  const memory = openMemory(config.memoryFile);
  return {
    openPanel(chip: ChipConfig = {}) {
      const plan = planPanel(chip);
      const id = `${plan.name} ${plan.settings.enablePin ?? ''}`.trim();
      return publicPanel(new Panel(bus, plan, { id, memory, requests }));
    },
  };
}
