import { readBits, writeBits } from '../../base/bits';

// A window is three bits of mode, and then commands of nine bits, or an address and its nibbles.
// None of these ends on a byte, so each window is padded.

export const RAM_NIBBLES = 32;

const MODE_BITS = 3;
const COMMAND_MODE = 0b100;
const WRITE_MODE = 0b101;
/** Eight that count, and one that is ignored. */
const COMMAND_BITS = 9;
const ADDRESS_BITS = 6;
const WRITE_HEADER_BITS = MODE_BITS + ADDRESS_BITS;

/** The commands that a display needs, by their datasheet names. BIAS & COM has fields. */
export const COMMANDS = {
  'SYS DIS': 0x00,
  'SYS EN': 0x01,
  'LCD OFF': 0x02,
  'LCD ON': 0x03,
  'RC 256K': 0x18,
} as const;

export type CommandName = keyof typeof COMMANDS;

export interface Drive {
  bias: number;
  commons: number;
}

/** BIAS & COM is 0010 abXc. */
export function driveCode({ bias, commons }: Drive): number {
  return 0x20 | ((commons - 2) << 2) | (bias === 3 ? 1 : 0);
}

/** Undefined for any other command, and for the number of commons that the datasheet leaves out. */
export function driveOf(code: number): Drive | undefined {
  const commons = ((code >> 2) & 3) + 2;
  if (code >> 4 !== 2 || commons > 4) return undefined;
  return { bias: code & 1 ? 3 : 2, commons };
}

export function commandNameOf(code: number): CommandName | undefined {
  return (Object.keys(COMMANDS) as CommandName[]).find((name) => COMMANDS[name] === code);
}

/** Four zeros pad it, which are too few to be taken for another command. */
export function commandWindow(code: number): Uint8Array {
  const bytes = new Uint8Array(2);
  writeBits(bytes, 0, MODE_BITS, COMMAND_MODE);
  writeBits(bytes, MODE_BITS, 8, code);
  return bytes;
}

/** The datasheet does not say what follows the last address. If anything does, it is the first. */
function nibbleAt(picture: Uint8Array, address: number): number {
  const pin = address % RAM_NIBBLES;
  return pin % 2 === 0 ? picture[pin >> 1] >> 4 : picture[pin >> 1] & 0x0f;
}

/** The chip takes padding for data, so it is the true contents of the pins that follow. */
export function writeWindow(
  picture: Uint8Array,
  firstAddress: number,
  lastAddress: number,
): Uint8Array {
  const bitCount = WRITE_HEADER_BITS + 4 * (lastAddress - firstAddress + 1);
  const bytes = new Uint8Array(Math.ceil(bitCount / 8));
  const header = (WRITE_MODE << ADDRESS_BITS) | firstAddress;
  bytes[0] = header >> 1;
  // The header's ninth bit moves all that follows along by one.
  let carriedBit = header & 1;
  for (let at = 1; at < bytes.length; at++) {
    const address = firstAddress + 2 * (at - 1);
    const pair = (nibbleAt(picture, address) << 4) | nibbleAt(picture, address + 1);
    bytes[at] = (carriedBit << 7) | (pair >> 1);
    carriedBit = pair & 1;
  }
  return bytes;
}

export type WindowContents =
  | { mode: 'command'; codes: number[] }
  | { mode: 'write'; address: number; nibbles: number[] }
  | { mode: 'unknown' };

/** What the chip makes of a window. It drops a command or a nibble that is cut short. */
export function readWindow(bytes: Uint8Array, bitCount = 8 * bytes.length): WindowContents {
  const groupsFrom = (firstBit: number, width: number): number[] =>
    Array.from({ length: Math.floor((bitCount - firstBit) / width) }, (_, index) =>
      readBits(bytes, firstBit + index * width, width),
    );
  if (bitCount < WRITE_HEADER_BITS) return { mode: 'unknown' };
  const mode = readBits(bytes, 0, MODE_BITS);
  if (mode === COMMAND_MODE)
    return { mode: 'command', codes: groupsFrom(MODE_BITS, COMMAND_BITS).map((bits) => bits >> 1) };
  if (mode !== WRITE_MODE) return { mode: 'unknown' };
  const address = readBits(bytes, MODE_BITS, ADDRESS_BITS);
  return { mode: 'write', address, nibbles: groupsFrom(WRITE_HEADER_BITS, 4) };
}
