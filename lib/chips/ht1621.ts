import { hexByte, packBits, readBits, toHex, writeBits } from '../base/bits';
import type { ChipModel, ChipSettings } from '../model/chip';
import { type Controls, isBlanked, type PowerMode, type Step } from '../model/state';
import type { Description } from '../model/wires';
import { ramProtocol, type Update } from '../protocols/ram';
import { NIBBLE_PER_PIN, nibblePairAt } from '../protocols/ram/nibbles';
import type { RamLayout } from '../protocols/ram/sent-ram';
import { RamChip, type RandomBelow, type Shown } from '../protocols/ram/simulated';
import { spiWires } from '../protocols/serial/lines';
import type { SerialWindow } from '../protocols/serial/serial-decoder';
import { range } from '../values/basic';

// Holtek HT1621, also made as TM1621, by Holtek's datasheet, revision 3.21.
//
// A window is three bits of mode, and then commands of nine bits, or an address and its nibbles.
// None of these ends on a byte, so each window is padded.

const RAM_NIBBLES = 32;

const MODE_BITS = 3;
const COMMAND_MODE = 0b100;
const WRITE_MODE = 0b101;
/** Eight that count, and one that is ignored. */
const COMMAND_BITS = 9;
const ADDRESS_BITS = 6;
const WRITE_HEADER_BITS = MODE_BITS + ADDRESS_BITS;

/** The commands that a display needs, by their datasheet names. BIAS & COM has fields. */
const COMMANDS = {
  'SYS DIS': 0x00,
  'SYS EN': 0x01,
  'LCD OFF': 0x02,
  'LCD ON': 0x03,
  'RC 256K': 0x18,
} as const;

const FACTORY_TEST_CODE = 0xe0;

// From "A.C. Characteristics".
/** From the fall of CS to the first clock edge. */
const SELECT_SETUP_NS = 500;
/** From the last rise of the clock to the rise of CS. */
const SELECT_HOLD_NS = 250;
/** CS stays high for this long between two windows. */
const SELECT_GAP_NS = 250;
/** The slowest speed that a bus allows is well within this. */
const LONGEST_PULSE_NS = 125_000;

type CommandName = keyof typeof COMMANDS;

interface Drive {
  bias: number;
  commons: number;
}

/** BIAS & COM is 0010 abXc. */
function driveCode({ bias, commons }: Drive): number {
  return 0x20 | ((commons - 2) << 2) | (bias === 3 ? 1 : 0);
}

/** Undefined for any other command, and for the number of commons that the datasheet leaves out. */
function driveOf(code: number): Drive | undefined {
  const commons = ((code >> 2) & 3) + 2;
  if (code >> 4 !== 2 || commons > 4) return undefined;
  return { bias: code & 1 ? 3 : 2, commons };
}

function commandNameOf(code: number): CommandName | undefined {
  return (Object.keys(COMMANDS) as CommandName[]).find((name) => COMMANDS[name] === code);
}

/** Four zeros pad it, which are too few to be taken for another command. */
function commandWindow(code: number): Uint8Array {
  const bytes = new Uint8Array(2);
  writeBits(bytes, 0, MODE_BITS, COMMAND_MODE);
  writeBits(bytes, MODE_BITS, 8, code);
  return bytes;
}

/**
 * The chip takes padding for data, so it is the true contents of the pins that follow. The
 * datasheet does not say what follows the last address. If anything does, it is the first.
 */
function writeWindow(ram: Uint8Array, first: number, last: number): Uint8Array {
  const bitCount = WRITE_HEADER_BITS + 4 * (last - first + 1);
  const bytes = new Uint8Array(Math.ceil(bitCount / 8));
  // Eight of the header's nine bits fill a byte. The ninth moves all that follows along by one.
  const header = (WRITE_MODE << ADDRESS_BITS) | first;
  bytes[0] = header >> 1;
  let carriedBit = header & 1;
  for (let index = 1; index < bytes.length; index++) {
    const pair = nibblePairAt(ram, first + 2 * (index - 1), RAM_NIBBLES);
    bytes[index] = (carriedBit << 7) | (pair >> 1);
    carriedBit = pair & 1;
  }
  return bytes;
}

const RAM: RamLayout = {
  addressCount: RAM_NIBBLES,
  addressBits: 4,
  // A new write takes two bytes for its first address, and two more bytes of this one reach four.
  widestGapToBridge: 3,
  writesOddCounts: true,
  write: (ram, first, last) => [writeWindow(ram, first, last)],
};

const ALL_OFF = new Uint8Array(RAM_NIBBLES / 2);
const ALL_ON = ALL_OFF.map(() => 0xff);

/** A dark chip is sent no picture and no drive. It is set up in full whenever it is lit again. */
interface Registers {
  mode: PowerMode;
  driveCode: number | undefined;
}

function registersFor(settings: ChipSettings, controls: Controls): Registers {
  return { mode: controls.mode, driveCode: isBlanked(controls) ? undefined : driveCode(settings) };
}

/** The chip has no command for its test picture. */
function ramFor(picture: Uint8Array, controls: Controls): Uint8Array {
  if (isBlanked(controls)) return ALL_OFF;
  return controls.mode === 'test' ? ALL_ON : picture;
}

function setUp({ registers: { mode, driveCode }, ramWrites }: Update<Registers>): Step[] {
  const windowOf = (name: CommandName): Uint8Array => commandWindow(COMMANDS[name]);
  if (mode === 'standby') return [windowOf('LCD OFF'), windowOf('SYS DIS')];
  if (driveCode === undefined) return [windowOf('LCD OFF')];
  const opening = [commandWindow(driveCode), windowOf('RC 256K'), windowOf('SYS EN')];
  return [...opening, ...ramWrites, windowOf('LCD ON')];
}

type WindowContents =
  | { mode: 'command'; codes: number[] }
  | { mode: 'write'; address: number; nibbles: number[] }
  | { mode: 'unknown' };

/** What the chip makes of a window. It drops a command or a nibble that is cut short. */
function readWindow(bytes: Uint8Array, bitCount = 8 * bytes.length): WindowContents {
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

function describeCommand(code: number): [name: string, value: string] {
  const drive = driveOf(code);
  if (drive) return ['BIAS & COM', `1/${drive.bias} bias, ${drive.commons} commons`];
  return [commandNameOf(code) ?? 'Unknown command', hexByte(code)];
}

function describeWindow(bytes: Uint8Array): Description {
  const contents = readWindow(bytes);
  if (contents.mode === 'unknown') return { title: 'Unknown', fields: [['Bytes', toHex(bytes)]] };
  if (contents.mode === 'command') {
    const fields = contents.codes.map(describeCommand);
    return { title: fields.map(([name]) => name).join(', '), fields };
  }
  return {
    title: 'WRITE',
    fields: [
      ['Address', `SEG${contents.address}`],
      ['Data', contents.nibbles.map((nibble) => nibble.toString(16)).join('')],
    ],
  };
}

interface SimulatedRegisters {
  /** The datasheet gives it no value at power-on. */
  drive: Drive | undefined;
  isOscillating: boolean;
  isLcdOn: boolean;
}

const AFTER_POWER_ON: SimulatedRegisters = {
  drive: undefined,
  isOscillating: false,
  isLcdOn: false,
};

/** It has no timer, no buzzer and no reads. */
class SimulatedHt1621 extends RamChip<SimulatedRegisters> {
  protected read(window: SerialWindow, closedNs: number): void {
    this.checkTimes(window, closedNs);
    const contents = readWindow(packBits(window.bits), window.bits.length);
    if (contents.mode === 'unknown') this.violate('a window held neither a command nor a write');
    else if (contents.mode === 'write') this.writeRam(contents.address, contents.nibbles);
    else for (const code of contents.codes) this.execute(code);
  }

  protected shown(): Shown {
    const { drive, isOscillating, isLcdOn } = this.registers;
    return drive && isOscillating && isLcdOn
      ? { lit: this.pictureOf(this.ram, drive.commons) }
      : {};
  }

  protected scrambleRegisters(below: RandomBelow): void {
    const drive = { bias: 2 + below(2), commons: 2 + below(3) };
    this.registers = { drive, isOscillating: below(2) === 0, isLcdOn: below(2) === 0 };
  }

  private checkTimes(window: SerialWindow, closedNs: number): void {
    const { openedNs, firstEdgeNs = openedNs, lastRiseNs, longestPulseNs } = window;
    this.requireTime('the high time of CS', openedNs - this.latchedNs, SELECT_GAP_NS);
    this.requireTime('the setup of CS', firstEdgeNs - openedNs, SELECT_SETUP_NS);
    this.requireTime('the hold of CS', closedNs - lastRiseNs, SELECT_HOLD_NS);
    const pulseNs = Math.round(longestPulseNs);
    if (pulseNs > LONGEST_PULSE_NS)
      this.violate(`a clock pulse took ${pulseNs} ns, over the most of ${LONGEST_PULSE_NS} ns`);
  }

  private execute(code: number): void {
    const { registers } = this;
    const drive = driveOf(code);
    const name = commandNameOf(code);
    if (drive) registers.drive = drive;
    else if (name === 'SYS EN') registers.isOscillating = true;
    else if (name === 'SYS DIS') this.registers = { ...AFTER_POWER_ON, drive: registers.drive };
    else if (name === 'LCD OFF') registers.isLcdOn = false;
    else if (name === 'LCD ON') this.turnOn();
    else if (code === FACTORY_TEST_CODE) this.violate('TEST is for the factory only');
    else if (!name) this.violate(`the command ${hexByte(code)} is not one that a display needs`);
  }

  private turnOn(): void {
    this.requireRamWritten();
    if (!this.registers.drive) this.violate('LCD ON came before BIAS & COM');
    this.registers.isLcdOn = true;
  }

  /** It runs on into the first address, which is the worst that the real chip could do. */
  private writeRam(first: number, nibbles: readonly number[]): void {
    if (first >= RAM_NIBBLES) return this.violate(`there is no address ${first}`);
    nibbles.forEach((nibble, offset) => this.store((first + offset) % RAM_NIBBLES, nibble));
  }
}

export const HT1621: ChipModel<'HT1621', 'TM1621'> = {
  name: 'HT1621',
  aliases: ['TM1621'],
  maker: 'Holtek',
  family: 'HT1621',
  pinNames: { supply: 'VDD', clock: 'WR', data: 'DATA' },
  powerPins: [
    { name: 'VDD', to: 'supply' },
    { name: 'VLCD', to: 'supply' },
    { name: 'VSS', to: 'ground' },
  ],
  pinPrefix: 'SEG',
  firstCommon: 0,
  segmentPins: range(0, 31),
  commons: [2, 3, 4],
  biases: [3, 2],
  displayBits: 4 * RAM_NIBBLES,
  addressing: NIBBLE_PER_PIN,
  supplyVolts: { min: 2.4, max: 5.2 },
  inputHighVolts: (vdd) => 0.8 * vdd,
  // The limit at 3 V. It is twice this at 5 V.
  maxClockHz: 150_000,
  protocol: ramProtocol({
    // The chip takes a clock that rests at either level, but only low keeps the times of CS.
    ...spiWires('CS', { gapNs: SELECT_GAP_NS }),
    ram: RAM,
    registersFor,
    ramFor,
    setUp,
    describe: describeWindow,
    simulate: (circuit) => new SimulatedHt1621(circuit, RAM, AFTER_POWER_ON),
  }),
};
