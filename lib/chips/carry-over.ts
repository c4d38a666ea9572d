import { type ChipFacts, portsOf, type PortSpec } from '../model/facts';
import { shareGenerator } from '../model/port-settings';
import { readName, type Stored } from '../values/basic';

// Moves a chip's ports and key names to another model, by their position.

export interface Carried<Value> {
  value: Value;
  /** The names of what has no place on the new model. */
  lost: string[];
}

/** Rows count from the last, since those are the ones in use, and columns from the first. */
export function carryKeyNames(names: Stored, from: ChipFacts, to: ChipFacts): Carried<Stored> {
  const { keys: before } = from;
  const { keys: after } = to;
  if (!before) return { value: names, lost: [] };
  if (!after) return { value: names, lost: Object.values(names).map(String) };
  const kept: [number, unknown][] = [];
  const lost: string[] = [];
  for (const [number, name] of Object.entries(names)) {
    const row = Math.ceil(Number(number) / before.columns) - before.rows + after.rows;
    const column = ((Number(number) - 1) % before.columns) + 1;
    if (row >= 1 && row <= after.rows && column <= after.columns)
      kept.push([(row - 1) * after.columns + column, name]);
    else lost.push(String(name));
  }
  return { value: Object.fromEntries(kept), lost };
}

function placeFor(port: Stored, mode: unknown, free: readonly PortSpec[]): PortSpec | undefined {
  const able = free.filter(({ modes }) => modes.some((each) => each === mode));
  // An on/off port leaves the PWM generators to those that dim.
  const plain = mode === 'gpo' ? able.filter(({ generator }) => generator === undefined) : [];
  return able.find(({ name }) => name === port.port) ?? plain.at(0) ?? able.at(0);
}

/** A port keeps its datasheet name if the new model has it, and otherwise takes the first that will do. */
export function carryPorts(
  ports: readonly Stored[],
  to: ChipFacts,
): Carried<Stored[]> & { undimmed: string[] } {
  const carried = { value: [] as Stored[], lost: [] as string[], undimmed: [] as string[] };
  let free = portsOf(to);
  for (const port of ports) {
    const others = ports.filter((other) => other !== port);
    const unclaimed = free.filter(({ name }) => !others.some((other) => other.port === name));
    const label = readName('name', port.name, String(port.port));
    const asItWas = placeFor(port, port.mode ?? 'pwm', unclaimed);
    const spec = asItWas ?? placeFor(port, 'gpo', unclaimed);
    if (!spec) {
      carried.lost.push(label);
      continue;
    }
    if (!asItWas) carried.undimmed.push(label);
    carried.value.push({ ...port, port: spec.name, mode: asItWas ? port.mode : 'gpo' });
    free = free.filter((other) => other !== spec && !shareGenerator(other, spec));
  }
  return carried;
}
