import { join } from 'node:path';
import type { NodeAPI, NodeDef } from 'node-red';
import { backgroundClock } from '../../../lib/base/background-clock';
import { type Memory, volatileMemory } from '../../../lib/memory/memory';
import { MemoryFile } from '../../../lib/memory/file';
import { MemoryPruner } from '../../../lib/memory/pruner';
import { isInsideInstance } from '../../shared/subflow-ids';
import { storedNodes } from '../config';
import { kept } from './kept';

const FILE_NAME = 'rohm-lcd-memory.json';

interface OpenMemory {
  memory: Memory;
  close?(): void;
}

let opened: OpenMemory | undefined;

/** A key is a kind, a space, and then a node's id or a topic. More words may follow. */
function belongsTo(node: NodeDef, key: string): boolean {
  const [kind, ...words] = key.split(' ');
  const owner = `${words.join(' ')} `;
  if (owner.startsWith(`${node.id} `)) return true;
  if (isInsideInstance(owner, node.id)) return true;
  // A topic does not say which node it is from, so any node of that kind keeps it.
  return owner.includes('/') && node.type === `rohm-lcd-${kind}`;
}

/** Disabled nodes, and those on disabled tabs, are in the flows too. */
function keysOfGoneNodes(RED: NodeAPI, keys: string[]): string[] {
  const nodes = storedNodes(RED);
  return keys.filter((key) => key.includes(' ') && !nodes.some((node) => belongsTo(node, key)));
}

function openFile(RED: NodeAPI, folder: string): OpenMemory {
  const memory = new MemoryFile(join(folder, FILE_NAME), backgroundClock, (error) =>
    RED.log.warn(`${error.code}: ${error.message}`),
  );
  const pruner = new MemoryPruner(memory, backgroundClock, (keys) => keysOfGoneNodes(RED, keys));
  const stopListening = kept.deployed.listen(() => pruner.review());
  return {
    memory,
    close() {
      stopListening();
      pruner.stop();
      memory.close();
    },
  };
}

/** The one memory of all nodes, in Node-RED's user folder. A runtime with no such folder remembers nothing. */
export function memoryOf(RED: NodeAPI): Memory {
  const { userDir } = RED.settings;
  opened ??= userDir ? openFile(RED, userDir) : { memory: volatileMemory() };
  return opened.memory;
}

export function flushMemory(): void {
  opened?.memory.flush();
}

/** For a runtime that starts again within one process, perhaps in another folder. */
export function closeMemory(): void {
  opened?.close?.();
  opened = undefined;
}
