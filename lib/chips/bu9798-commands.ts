import { toHex } from '../base/bits';
import type { Description } from '../model/wires';
import {
  type FieldPlaces,
  type Fields,
  type FieldValues,
  packFields,
  unpackFields,
} from '../protocols/fields';
import { withNibbles } from '../protocols/ram/nibbles';
import type { RamLayout } from '../protocols/ram/sent-ram';
import { range } from '../values/basic';

// The BU9798's commands and their bytes, by "Command detail descriptions" in its datasheet.

/** 49 segment pins and the dummy address 31h, after which the pointer returns to 0. */
export const RAM_NIBBLES = 50;
/** SWRST may come no sooner than this after CSB has risen. */
export const RESET_DELAY_MS = 1;
/** By DISCTL's duty code. */
export const COMMONS_BY_CODE = [4, 3, 1];
/** BLKSET's code for the slowest rate. Lower codes do not blink. */
export const FIRST_BLINK_CODE = 4;
export const SIX_BITS = 0x3f;
export const LEVEL_BYTES = 4;
/** A window with more commands than this is titled by its first and its last. */
const MAX_TITLE_COMMANDS = 3;

export interface RegisterLayout {
  opcode: number;
  fields: FieldPlaces;
  /**
   * By default the value is one byte. `sixes` is two bytes of six bits, the upper first. `levels`
   * is up to four bytes, the lowest first, and runs until CSB rises.
   */
  format?: 'sixes' | 'levels';
  resetValue?: number;
  describe?(fields: FieldValues): string;
}

const describeAddress = ({ address }: FieldValues): string => `SEG${address}`;
const describeWidth = ({ width }: FieldValues): string => `width ${width}`;

const LAYOUTS = {
  MODESET: {
    opcode: 0x81,
    fields: { on: [3, 1], lineInversion: [2, 1], current: [0, 2] },
    describe: ({ on, lineInversion, current }) =>
      `display ${on ? 'on' : 'off'}, ${lineInversion ? 'line' : 'frame'} inversion, current ${current}`,
  },
  DISCTL: {
    opcode: 0x82,
    fields: { duty: [2, 2], rate: [0, 2] },
    resetValue: 2,
    describe: ({ duty, rate }) => `duty ${duty}, frame rate ${rate}`,
  },
  ADSET: { opcode: 0x83, fields: { address: [0, 6] }, describe: describeAddress },
  BLKSET: { opcode: 0x84, fields: { rate: [0, 3] } },
  BLKADSET: { opcode: 0x87, fields: { address: [0, 6] }, describe: describeAddress },
  OUTSET1: { opcode: 0x88, fields: { gpoCount: [0, 5] } },
  OUTSET2: {
    opcode: 0x89,
    fields: { eightBits: [2, 1], ledCount: [0, 2] },
    describe: ({ eightBits, ledCount }) => `${eightBits ? 8 : 12}-bit PWM, ${ledCount} LED ports`,
  },
  PWM1SET: { opcode: 0x8a, fields: { width: [0, 12] }, format: 'sixes', describe: describeWidth },
  PWM2SET: { opcode: 0x8b, fields: { width: [0, 12] }, format: 'sixes', describe: describeWidth },
  OSCSET: {
    opcode: 0x98,
    fields: { generates: [1, 1], external: [0, 1] },
    describe: ({ generates, external }) =>
      `PWM ${generates ? 'on' : 'off'}, ${external ? 'external' : 'internal'} clock`,
  },
  REGSET: { opcode: 0x99, fields: { step: [0, 3] } },
  GPOSET: { opcode: 0x9a, fields: { levels: [0, 31] }, format: 'levels' },
} satisfies Record<string, RegisterLayout>;

/** The commands that set no register. */
const OPCODES = { APOFF: 0x90, APON: 0x91, SWRST: 0x92, NORON: 0x93, RAMWR: 0xa0, BLKWR: 0xc0 };

export type RegisterName = keyof typeof LAYOUTS;
export type CommandName = RegisterName | keyof typeof OPCODES;
export type PixelCommand = 'NORON' | 'APON' | 'APOFF';

export const REGISTERS: Readonly<Record<RegisterName, RegisterLayout>> = LAYOUTS;
const COMMAND_NAMES = Object.keys({ ...REGISTERS, ...OPCODES }) as CommandName[];

export interface Command {
  name: CommandName;
  operands: readonly number[];
}

export function isRegister(name: CommandName): name is RegisterName {
  return name in REGISTERS;
}

function opcodeOf(name: CommandName): number {
  return isRegister(name) ? REGISTERS[name].opcode : OPCODES[name];
}

/** Infinity for a command that takes every byte until CSB rises. */
function operandCountOf(name: CommandName): number {
  if (name === 'RAMWR' || name === 'BLKWR') return Infinity;
  if (!isRegister(name)) return 0;
  const { format } = REGISTERS[name];
  if (format === 'levels') return Infinity;
  return format === 'sixes' ? 2 : 1;
}

export function registerBits({ fields }: RegisterLayout): number {
  return Object.values(fields).reduce((sum, [, bits]) => sum + bits, 0);
}

function toOperands({ format }: RegisterLayout, value: number): number[] {
  if (format === 'sixes') return [value >> 6, value & SIX_BITS];
  if (format === 'levels')
    return range(0, LEVEL_BYTES - 1).map((byte) => (value >> (8 * byte)) & 0xff);
  return [value];
}

/** Bytes of levels that were left off keep what they had in `before`. */
export function fromOperands(
  layout: RegisterLayout,
  operands: readonly number[],
  before = 0,
): number {
  if (layout.format === 'sixes') return (operands[0] << 6) | operands[1];
  if (layout.format !== 'levels') return operands[0];
  const bytes = toOperands(layout, before).map((byte, at) => operands.at(at) ?? byte);
  return bytes.reduceRight((value, byte) => value * 256 + byte);
}

export function setting(name: RegisterName, fields: Fields): Command {
  const layout = REGISTERS[name];
  return { name, operands: toOperands(layout, packFields(layout.fields, fields)) };
}

/** The display RAM or the blink RAM, by the commands that write it. */
export function ramWrittenBy(pointer: RegisterName, write: CommandName): RamLayout {
  const [pointerOpcode, writeOpcode] = [pointer, write].map(opcodeOf);
  return {
    addressCount: RAM_NIBBLES,
    addressBits: 4,
    isRing: true,
    // A new write costs three bytes (the pointer, its address and the write), which hold six addresses.
    widestGapToBridge: 6,
    write: (ram, first, last) => [
      withNibbles([pointerOpcode, first, writeOpcode], ram, first, last, RAM_NIBBLES),
    ],
  };
}

/** Packs commands and writes of the RAM into as few CSB windows as the protocol allows. */
export function packWindows(items: readonly (Command | Uint8Array)[]): Uint8Array[] {
  const windows: number[][] = [[]];
  for (const item of items) {
    const isRamWrite = item instanceof Uint8Array;
    const bytes = isRamWrite ? item : [opcodeOf(item.name), ...item.operands];
    windows[windows.length - 1].push(...bytes);
    if (isRamWrite || operandCountOf(item.name) === Infinity) windows.push([]);
  }
  return windows.filter((bytes) => bytes.length > 0).map((bytes) => new Uint8Array(bytes));
}

/** The commands in one CSB window, up to the first that is unknown or cut short. */
export function unpackWindow(bytes: Uint8Array): { commands: Command[]; problem?: string } {
  const commands: Command[] = [];
  for (let at = 0; at < bytes.length;) {
    const name = COMMAND_NAMES.find((each) => opcodeOf(each) === bytes[at]);
    if (!name) return { commands, problem: `unknown command ${bytes[at].toString(16)}h` };
    const count = operandCountOf(name);
    const end = count === Infinity ? bytes.length : at + 1 + count;
    if (end > bytes.length) return { commands, problem: `${name} cut short` };
    commands.push({ name, operands: [...bytes.subarray(at + 1, end)] });
    at = end;
  }
  return { commands };
}

function describeOperands({ name, operands }: Command): string {
  if (!isRegister(name)) return toHex(operands);
  const layout = REGISTERS[name];
  if (layout.format === 'levels') return toHex(operands);
  const value = fromOperands(layout, operands);
  return layout.describe?.(unpackFields(layout.fields, value)) ?? String(value);
}

export function describeWindow(bytes: Uint8Array): Description {
  const { commands } = unpackWindow(bytes);
  const names = commands.map(({ name }) => name);
  return {
    title: names.length > MAX_TITLE_COMMANDS ? `${names[0]} … ${names.at(-1)}` : names.join(' '),
    fields: commands.map((command) => [command.name, describeOperands(command)]),
  };
}
