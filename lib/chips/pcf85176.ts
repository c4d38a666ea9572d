import type { ChipModel } from '../model/chip';
import { isBlanked } from '../model/state';
import type { FieldValues } from '../protocols/fields';
import { ramProtocol } from '../protocols/ram';
import {
  CHAINED_RAM,
  ChainedCommandChip,
  ChainedCommands,
} from '../protocols/ram/chained-commands';
import { I2C_WIRES } from '../protocols/ram/i2c';
import { NIBBLE_PER_PIN, startWithoutSpill, withNibbles } from '../protocols/ram/nibbles';
import type { RamLayout } from '../protocols/ram/sent-ram';
import type { Shown } from '../protocols/ram/simulated';
import { range } from '../values/basic';

// NXP PCF85176. We have no datasheet: the commands are those of public drivers, such as
// petrkr/SegLCDLib. It has no reset, and no command that lights or blanks every segment.

const PIN_COUNT = 40;
/** The only duty whose code and order of bits we know. */
const FOUR_COMMONS = 0b00;

type CommandName = 'POINTER' | 'MODE' | 'DEVICE';

const COMMANDS = new ChainedCommands<CommandName>({
  // Its byte is the address itself when display data follows.
  POINTER: {
    opcode: 0x00,
    mask: 0x40,
    fields: { address: [0, 6] },
    describe: ({ address }) => `SEG${address}`,
  },
  MODE: {
    opcode: 0x40,
    mask: 0x60,
    fields: { on: [3, 1], halfBias: [2, 1], duty: [0, 2] },
    describe: ({ on, halfBias }) => `display ${on ? 'on' : 'off'}, 1/${halfBias ? 2 : 3} bias`,
  },
  DEVICE: {
    opcode: 0x60,
    mask: 0x78,
    fields: { number: [0, 3] },
    describe: ({ number }) => `select ${number}`,
  },
});

/**
 * Several chips can share an address, told apart by A0 to A2, which are tied low here. The drivers
 * select the chip again after its last pin, so we take it that data goes on to the next chip there.
 */
const SELECT = COMMANDS.pack('DEVICE', { number: 0 });

const RAM: RamLayout = {
  ...CHAINED_RAM,
  addressCount: PIN_COUNT,
  write(ram, first, last, { previousLast }) {
    const start = startWithoutSpill(first, last, PIN_COUNT);
    // The pointer ends up to two beyond a write, since its last byte may carry a neighbour.
    const header = previousLast + 2 >= PIN_COUNT ? [SELECT, start] : [start];
    return [withNibbles(header, ram, start, last, PIN_COUNT)];
  },
};

const ALL_ON = new Uint8Array(PIN_COUNT / 2).fill(0xff);

class SimulatedPcf85176 extends ChainedCommandChip<CommandName> {
  protected execute(name: CommandName, fields: FieldValues): void {
    if (name === 'POINTER') this.pointAt(fields.address);
    if (name === 'MODE' && fields.on) this.requireRamWritten();
    if (name === 'MODE' && fields.duty !== FOUR_COMMONS)
      this.violate('a duty other than four commons was set');
  }

  protected override writeRam(nibbles: readonly number[]): void {
    if (this.registers.DEVICE.number !== 0) return this.violate('data went to another device');
    super.writeRam(nibbles);
    const hasPassedLastPin = this.pointer === 0;
    if (hasPassedLastPin) this.registers.DEVICE = { number: 1 };
  }

  protected shown(): Shown {
    return this.registers.MODE.on ? { lit: this.pictureOf(this.ram, 4) } : {};
  }
}

export const PCF85176: ChipModel<'PCF85176'> = {
  name: 'PCF85176',
  maker: 'NXP',
  family: 'PCF85176',
  datasheet: 'none',
  pinNames: { supply: 'VDD', clock: 'SCL', data: 'SDA' },
  powerPins: [
    { name: 'VDD', to: 'supply' },
    { name: 'VLCD', to: 'supply' },
    ...['VSS', 'OSC', 'A0', 'A1', 'A2'].map((name) => ({ name, to: 'ground' as const })),
  ],
  pinPrefix: 'SEG',
  firstCommon: 0,
  segmentPins: range(0, PIN_COUNT - 1),
  commons: [4],
  biases: [3, 2],
  displayBits: 4 * PIN_COUNT,
  addressing: NIBBLE_PER_PIN,
  supplyVolts: { min: 2.5, max: 5.5 },
  inputHighVolts: (vdd) => 0.7 * vdd,
  maxClockHz: 400_000,
  i2cAddresses: [0x38, 0x39],
  addressPins: ['SA0'],
  protocol: ramProtocol({
    ...I2C_WIRES,
    ram: RAM,
    registersFor: ({ bias }, controls) =>
      COMMANDS.pack('MODE', { on: !isBlanked(controls), halfBias: bias === 2, duty: FOUR_COMMONS }),
    ramFor: (picture, { mode }) => (mode === 'test' ? ALL_ON : picture),
    setUp: ({ ramWrites: [wholeRam], registers: mode }) => [
      Uint8Array.of(SELECT, ...wholeRam),
      Uint8Array.of(SELECT, mode),
    ],
    describe: (bytes) => COMMANDS.describe(bytes),
    simulate: (circuit) => new SimulatedPcf85176(circuit, COMMANDS, RAM),
  }),
};
