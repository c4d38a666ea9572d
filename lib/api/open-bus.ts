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
import { attachDisplay } from '../features/display/attach';
import { attachKeys } from '../features/keys/attach';
import type { KeyEvent, MaskedKeyEvent } from '../features/keys/gestures';
import type { LevelOptions } from '../features/port/options';
import type { BusConfig, ChipConfig, KeyOptions, ShowOptions } from './released-types';
import { type Memory, volatileMemory } from '../memory/memory';
import { MemoryFile } from '../memory/file';
import { findKey } from '../model/key-settings';
import type { SimulatedChip } from '../model/simulated';
import type { BusOptions } from './options';
import { Attachment } from '../panel/feature-host';
import { ChipPanel } from '../assembly/chip-panel';
import { planPanel } from '../assembly/plan';
import { readPortCommand, readLevelSettings } from '../panel/ports/command';
import { systemClock } from '../base/system-clock';
import { createTransport } from '../transport/create';
import { isBlank } from '../values/basic';

/** A program hears of a request in a promise's callback. All of those run before `action` does. */
function afterPromises(action: () => void): void {
  queueMicrotask(() => process.nextTick(action));
}

const requests = new Requests(systemClock, undefined, afterPromises);

function publicSimulator(panel: ChipPanel, chip: SimulatedChip): LcdSimulator {
  const { keys, space } = panel.chip.settings;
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

function publicPanel(panel: ChipPanel): LcdPanel {
  const stopGuarding = guardAgainstExit(panel);
  const display = attachDisplay(new Attachment(panel.home.id, panel));
  panel.closed.listen(() => panel.home.memory.flush());
  // The process may be exiting, so this cannot wait for a warning event.
  panel.chip.stopFailed.listen((error) => console.error(error.message));
  return {
    ...publicLayers(panel),
    show: (value: unknown, options?: ShowOptions) =>
      afterPaint(panel, () => {
        const formatting = options && readFormatSettings(options);
        display.show(options?.field, value, options ?? {}, formatting);
      }),
    action: (action) => afterWrite(panel, () => void panel.act(action)),
    setContrast: (level: unknown) => afterWrite(panel, () => panel.contrast.set(level)),
    setPort: (port: string, level: unknown, options: LevelOptions = {}) =>
      new Promise<number>((resolve, reject) => {
        checkOpen(panel);
        const { transition, pulse, gamma } = options;
        const command = readPortCommand(level, { transition, pulse }, readLevelSettings({ gamma }));
        command.madeAtMs = requests.madeAtMs;
        panel.ports.set(port, command, (error, percent) =>
          error ? reject(error) : resolve(percent),
        );
      }),
    onKey(listener: (event: KeyEvent) => void, options: KeyOptions = {}) {
      const host = new Attachment(panel.home.id, panel);
      // Only a listener that hears all keys gets masked ones, and its overload says so.
      attachKeys(host, options, listener as (event: MaskedKeyEvent) => void);
      return host.remove;
    },
    onFault: (listener) => panel.watchFault((fault) => listener(fault)),
    selfTest: () => panel.selfTest(),
    close() {
      panel.close(panel.chip.settings.onStop);
      stopGuarding();
    },
    get fault() {
      return panel.fault;
    },
    simulator: panel.chip.simulated && publicSimulator(panel, panel.chip.simulated),
  };
}

/** No form has it, so a program knows it by this name. */
const MEMORY_FILE = { name: 'memoryFile', label: 'memoryFile' };
const memoryFiles: Memory[] = [];

function flushMemoryFiles(): void {
  for (const memory of memoryFiles) memory.flush();
}

function openMemory(path: unknown): Memory {
  if (isBlank(path)) return volatileMemory();
  if (typeof path !== 'string') throw badSetting(MEMORY_FILE, path, "a file's path");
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
      return publicPanel(new ChipPanel(bus, plan, { id, memory, requests }));
    },
  };
}
