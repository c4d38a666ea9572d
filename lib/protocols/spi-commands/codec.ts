import { packRegister, toOperands } from './registers';
import type { CommandName, CommandSet, RegisterName, Setting } from './spec';

export interface Command {
  name: CommandName;
  operands: readonly number[];
}

export function isRegister(set: CommandSet, name: CommandName): name is RegisterName {
  return name in set.registers;
}

function opcodeOf(set: CommandSet, name: CommandName): number {
  return isRegister(set, name) ? set.registers[name].opcode : set.opcodes[name];
}

/** Infinity for a command that takes every byte until CSB rises. */
function operandCountOf(set: CommandSet, name: CommandName): number {
  if (name === 'RAMWR' || name === 'BLKWR') return Infinity;
  if (!isRegister(set, name)) return 0;
  const { format } = set.registers[name];
  if (format === 'levels') return Infinity;
  return format === 'sixes' ? 2 : 1;
}

export function toCommand(set: CommandSet, setting: Setting): Command {
  if (setting.length === 1) return { name: setting[0], operands: [] };
  const [name, fields] = setting;
  const layout = set.registers[name];
  return { name, operands: toOperands(layout, packRegister(layout, fields)) };
}

/** Packs commands into as few CSB windows as the protocol allows. */
export function packWindows(set: CommandSet, commands: readonly Command[]): Uint8Array[] {
  const windows: Uint8Array[] = [];
  let bytes: number[] = [];
  for (const { name, operands } of commands) {
    bytes.push(opcodeOf(set, name));
    for (const byte of operands) bytes.push(byte);
    if (operandCountOf(set, name) < Infinity) continue;
    windows.push(new Uint8Array(bytes));
    bytes = [];
  }
  if (bytes.length > 0) windows.push(new Uint8Array(bytes));
  return windows;
}

/** The commands in one CSB window, up to the first that is unknown or cut short. */
export function unpackWindow(
  set: CommandSet,
  bytes: Uint8Array,
): { commands: Command[]; problem?: string } {
  const names = Object.keys({ ...set.registers, ...set.opcodes }) as CommandName[];
  const commands: Command[] = [];
  for (let at = 0; at < bytes.length;) {
    const name = names.find((each) => opcodeOf(set, each) === bytes[at]);
    if (!name) return { commands, problem: `unknown command ${bytes[at].toString(16)}h` };
    const count = operandCountOf(set, name);
    const end = count === Infinity ? bytes.length : at + 1 + count;
    if (end > bytes.length) return { commands, problem: `${name} cut short` };
    commands.push({ name, operands: [...bytes.subarray(at + 1, end)] });
    at = end;
  }
  return { commands };
}
