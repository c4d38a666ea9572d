import { join } from 'node:path';
import type { NodeAPI } from 'node-red';
import { type Memory, volatileMemory } from '../../lib/memory';
import { MemoryFile } from '../../lib/memory-file';
import { systemClock } from '../../lib/system-clock';

const FILE_NAME = 'rohm-lcd-memory.json';

let opened: Memory | undefined;

/** The one memory of all nodes, in Node-RED's user folder. A runtime with no such folder remembers nothing. */
export function memoryOf(RED: NodeAPI): Memory {
  const { userDir } = RED.settings;
  opened ??= userDir
    ? new MemoryFile(join(userDir, FILE_NAME), systemClock, (error) =>
        RED.log.warn(`${error.code}: ${error.message}`),
      )
    : volatileMemory();
  return opened;
}

export function flushMemory(): void {
  opened?.flush();
}

/** For a runtime that starts again within one process, perhaps in another folder. */
export function closeMemory(): void {
  flushMemory();
  opened = undefined;
}
