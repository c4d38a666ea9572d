import type { Memory } from '../../memory/memory';
import { isRecord, type Stored } from '../../values/basic';
import type { Output } from './output';
import { isRememberedLevel, type RememberedLevel } from './port-memory';

// Release 0.2 kept levels under the node that set them, as `ports <node>`, and then by port. Each
// moves to its port the first time that its node starts.

const KEY_PREFIX = 'ports ';

function levelsUnder(memory: Memory, key: string): Stored {
  const stored = memory.get(key);
  return isRecord(stored) ? stored : {};
}

/** Removes this owner's old entry, and returns its levels for those outputs that are as they were. */
export function takeOldLevels(
  memory: Memory,
  owner: string,
  outputs: readonly Output[],
): Map<Output, RememberedLevel> {
  const stored = levelsUnder(memory, KEY_PREFIX + owner);
  const levels = new Map<Output, RememberedLevel>();
  for (const output of outputs) {
    const level = stored[output.ports[0].spec.name];
    if (isRememberedLevel(level) && level.mode === output.mainPort.mode) levels.set(output, level);
  }
  memory.set(KEY_PREFIX + owner, undefined);
  return levels;
}

/** An old entry does not follow its port, so the on/off levels of a node that did not start go. */
export function dropOldSwitchLevels(memory: Memory): void {
  for (const key of memory.keys().filter((each) => each.startsWith(KEY_PREFIX))) {
    const levels = Object.entries(levelsUnder(memory, key));
    const dimmed = levels.filter(([, level]) => isRecord(level) && level.mode !== 'gpo');
    if (dimmed.length < levels.length) memory.save(key, Object.fromEntries(dimmed));
  }
}
