import { hexByte, toHex } from '../../base/bits';
import type { Circuit } from '../../model/simulated';
import type { Description } from '../../model/wires';
import {
  type FieldPlaces,
  type Fields,
  type FieldValues,
  packFields,
  unpackFields,
} from '../fields';
import { I2cChip } from './i2c';
import { nibblesOf } from './nibbles';
import type { RamLayout } from './sent-ram';
import type { RandomBelow } from './simulated';

// LCD drivers on I²C whose transfers are one-byte commands, and then a nibble for each pin.
// Several makers chain commands in this way, but each has commands of its own.

/** The top bit of a command. Without it, all further bytes of the transfer are display data. */
const COMMAND_FOLLOWS = 0x80;

/**
 * A new write costs two bytes (the I²C address and the pointer), and a byte holds two addresses.
 * So writing through a gap of up to four never costs more.
 */
export const CHAINED_RAM = { addressBits: 4, widestGapToBridge: 4 } as const;

interface CommandLayout {
  /** Bits 6 to 0, with every field at 0. */
  opcode: number;
  /** Which of those bits name the command. */
  mask: number;
  fields: FieldPlaces;
  describe(fields: FieldValues): string;
}

interface Transfer<Name> {
  commands: { name: Name; fields: FieldValues }[];
  data: Uint8Array;
  /** The byte at which reading stopped, if one is no command. */
  unknownByte?: number;
}

/** One part's commands, by their datasheet names. */
export class ChainedCommands<Name extends string> {
  private readonly names: Name[];

  constructor(private readonly layouts: Readonly<Record<Name, CommandLayout>>) {
    this.names = Object.keys(layouts) as Name[];
  }

  /** The byte of a command that no display data follows. */
  pack(name: Name, values: Fields): number {
    const { opcode, fields } = this.layouts[name];
    return COMMAND_FOLLOWS | opcode | packFields(fields, values);
  }

  unpack(bytes: Uint8Array): Transfer<Name> {
    const { names, layouts } = this;
    const commands: Transfer<Name>['commands'] = [];
    for (const byte of bytes) {
      const name = names.find((each) => (byte & layouts[each].mask) === layouts[each].opcode);
      if (!name) return { commands, data: new Uint8Array(), unknownByte: byte };
      commands.push({ name, fields: unpackFields(layouts[name].fields, byte) });
      if ((byte & COMMAND_FOLLOWS) === 0) break;
    }
    return { commands, data: bytes.subarray(commands.length) };
  }

  describe(bytes: Uint8Array): Description {
    const { commands, data, unknownByte } = this.unpack(bytes);
    const fields: Description['fields'] = commands.map((command) => [
      command.name,
      this.layouts[command.name].describe(command.fields),
    ]);
    if (data.length > 0) fields.push(['data', toHex(data)]);
    if (unknownByte !== undefined) fields.push(['unknown', hexByte(unknownByte)]);
    return { title: fields.map(([name]) => name).join(' '), fields };
  }

  /** Every command's fields, each taken from a byte that `nextByte` gives. */
  registersFrom(nextByte: () => number): Record<Name, FieldValues> {
    const { names, layouts } = this;
    const entries = names.map((name) => [name, unpackFields(layouts[name].fields, nextByte())]);
    return Object.fromEntries(entries) as Record<Name, FieldValues>;
  }
}

/** Its registers are the fields of each command as last sent. After a reset, all are 0. */
export abstract class ChainedCommandChip<Name extends string> extends I2cChip<
  Record<Name, FieldValues>
> {
  /** The address that the next nibble goes to. */
  protected pointer = 0;

  constructor(
    circuit: Circuit,
    private readonly commands: ChainedCommands<Name>,
    private readonly layout: Pick<RamLayout, 'addressCount' | 'addressBits' | 'isRing'>,
  ) {
    const afterReset = commands.registersFrom(() => 0);
    super(circuit, layout, afterReset);
  }

  /** What a command does beyond setting its register. */
  protected abstract execute(name: Name, fields: FieldValues): void;

  protected readTransfer(bytes: Uint8Array): void {
    const { commands, data, unknownByte } = this.commands.unpack(bytes);
    for (const { name, fields } of commands) {
      this.registers[name] = fields;
      this.execute(name, fields);
      this.changed.emit();
    }
    if (data.length > 0) this.writeRam(nibblesOf(data));
    if (unknownByte !== undefined) this.violate(`unknown command ${hexByte(unknownByte)}`);
  }

  protected pointAt(address: number): void {
    const isInRam = address < this.ram.length;
    if (!isInRam) this.violate(`the address ${hexByte(address)} is beyond the RAM`);
    this.pointer = isInRam ? address : 0;
  }

  protected writeRam(nibbles: readonly number[]): void {
    if (!this.layout.isRing && this.pointer + nibbles.length > this.ram.length)
      this.violate('a write ran past the end of the RAM');
    for (const nibble of nibbles) {
      this.store(this.pointer, nibble);
      this.pointer = (this.pointer + 1) % this.ram.length;
    }
  }

  protected override reset(): void {
    super.reset();
    this.pointer = 0;
  }

  protected scrambleRegisters(below: RandomBelow): void {
    this.registers = this.commands.registersFrom(() => below(256));
    this.pointer = below(this.ram.length);
  }
}
