// A node in a subflow runs once for each instance, under the instance's running id, a dash and its
// own stored id. Node-RED does not document that, so only this file relies on it.

const SEPARATOR = '-';

/** Whether `runningId` is what `id` runs under: by itself, or inside any subflow instances. */
export function isInstanceOf(runningId: string, id: string): boolean {
  return runningId === id || runningId.endsWith(SEPARATOR + id);
}

/** Whether the node with `runningId` runs inside this subflow instance. */
export function isInsideInstance(runningId: string, instanceId: string): boolean {
  return runningId.startsWith(instanceId + SEPARATOR);
}

/** The subflow instances around a running node, from the outside in, and then the node. Empty if one is missing. */
export function storedNodesBehind<Node>(
  runningId: string,
  find: (storedId: string) => Node | null | undefined,
): Node[] {
  const node = find(runningId);
  if (node) return [node];
  // A stored id may have dashes of its own.
  const parts = runningId.split(SEPARATOR);
  for (let count = 1; count < parts.length; count++) {
    const instance = find(parts.slice(0, count).join(SEPARATOR));
    if (!instance) continue;
    const inside = storedNodesBehind(parts.slice(count).join(SEPARATOR), find);
    if (inside.length > 0) return [instance, ...inside];
  }
  return [];
}
