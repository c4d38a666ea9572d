import { checkAllFieldsExist, type Fields, fieldValue, type FieldValues } from '../fields';

// A command is one byte: a flag, the bits that name it, and its fields.

/** The top bit of a command. Without it, all further bytes of the transfer are display data. */
const COMMAND_FOLLOWS = 0x80;
/** ADSET has five bits, and its byte is the address itself when display data follows. */
export const LAST_ADSET_ADDRESS = 0x1f;

interface Layout {
  /** Bits 6 to 0, with every field at 0. */
  opcode: number;
  /** Which of those bits name the command. */
  mask: number;
  fields: Readonly<Record<string, readonly [lowestBit: number, bits: number]>>;
}

const LAYOUTS = {
  ADSET: { opcode: 0x00, mask: 0x60, fields: { address: [0, 5] } },
  DISCTL: {
    opcode: 0x20,
    mask: 0x60,
    fields: { rate: [3, 2], frameInversion: [2, 1], current: [0, 2] },
  },
  MODESET: { opcode: 0x40, mask: 0x60, fields: { on: [3, 1], halfBias: [2, 1] } },
  ICSET: {
    opcode: 0x68,
    mask: 0x78,
    fields: { upperAddresses: [2, 1], reset: [1, 1], externalClock: [0, 1] },
  },
  BLKCTL: { opcode: 0x70, mask: 0x78, fields: { rate: [0, 2] } },
  APCTL: { opcode: 0x7c, mask: 0x7c, fields: { allOn: [1, 1], allOff: [0, 1] } },
} satisfies Record<string, Layout>;

export type CommandName = keyof typeof LAYOUTS;

export interface Command {
  name: CommandName;
  fields: FieldValues;
}

export interface Transfer {
  commands: Command[];
  data: Uint8Array;
  /** The byte at which reading stopped, if one is no command. */
  unknownByte?: number;
}

/** The byte of a command that no display data follows. */
export function packCommand(name: CommandName, values: Fields): number {
  const { opcode, fields }: Layout = LAYOUTS[name];
  checkAllFieldsExist(values, new Set(Object.keys(fields)));
  let byte = COMMAND_FOLLOWS | opcode;
  for (const [field, [lowestBit, bits]] of Object.entries(fields))
    byte |= fieldValue(values, field, bits) << lowestBit;
  return byte;
}

function unpackCommand(byte: number): Command | undefined {
  const names = Object.keys(LAYOUTS) as CommandName[];
  const name = names.find((each) => (byte & LAYOUTS[each].mask) === LAYOUTS[each].opcode);
  if (!name) return undefined;
  const layout: Layout = LAYOUTS[name];
  const fields: Record<string, number> = {};
  for (const [field, [lowestBit, bits]] of Object.entries(layout.fields))
    fields[field] = (byte >> lowestBit) % 2 ** bits;
  return { name, fields };
}

/** `bytes` are those after the I²C address. */
export function unpackTransfer(bytes: Uint8Array): Transfer {
  const commands: Command[] = [];
  for (const byte of bytes) {
    const command = unpackCommand(byte);
    if (!command) return { commands, data: new Uint8Array(), unknownByte: byte };
    commands.push(command);
    if ((byte & COMMAND_FOLLOWS) === 0) break;
  }
  return { commands, data: bytes.subarray(commands.length) };
}
