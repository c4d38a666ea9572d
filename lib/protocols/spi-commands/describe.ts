import { toHex } from '../../base/bits';
import type { Description } from '../../model/wires';
import { type Command, isRegister, unpackWindow } from './codec';
import { fromOperands, unpackRegister } from './registers';
import type { CommandSet } from './spec';

/** A window with more commands than this is titled by its first and its last. */
const MAX_TITLE_COMMANDS = 3;

function describeOperands(set: CommandSet, { name, operands }: Command): string {
  if (!isRegister(set, name)) return toHex(operands);
  const layout = set.registers[name];
  if (layout.format === 'levels') return toHex(operands);
  const value = fromOperands(layout, operands);
  return layout.describe?.(unpackRegister(layout, value)) ?? String(value);
}

export function describeWindow(set: CommandSet, bytes: Uint8Array): Description {
  const { commands } = unpackWindow(set, bytes);
  const names = commands.map(({ name }) => name);
  return {
    title: names.length > MAX_TITLE_COMMANDS ? `${names[0]} … ${names.at(-1)}` : names.join(' '),
    fields: commands.map((command) => [command.name, describeOperands(set, command)]),
  };
}
