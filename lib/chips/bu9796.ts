import type { ChipModel, ChipSettings, Protocol } from '../model/chip';
import { DRIVE_CURRENTS, pinRun } from '../model/facts';
import type { Controls, Step } from '../model/state';
import type { FieldValues } from '../protocols/fields';
import { ramProtocol, type Update } from '../protocols/ram';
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

// ROHM BU9796AFS and BU9796AMUV, from the datasheet of both parts, and the BU9792AFUV. We have no
// datasheet for that one. A logic analyser's log of a real one shows the BU9796's commands and
// 18 bytes of RAM, and everything else is taken from the BU9796.

/** The smaller package has the same RAM, with dummy addresses for the pins that it lacks. */
const BU9796_NIBBLES = 20;
const BU9792_NIBBLES = 36;
/** ADSET has five bits, and its byte is the address itself when display data follows. */
const LAST_ADSET_ADDRESS = 0x1f;
/** By DISCTL's rate code. */
const FRAME_RATES_HZ = [80, 71, 64, 53];
/** By BLKCTL's rate code. */
const BLINK_RATES_HZ = [0, 0.5, 1, 2];

type CommandName = 'ADSET' | 'DISCTL' | 'MODESET' | 'ICSET' | 'BLKCTL' | 'APCTL';

const COMMANDS = new ChainedCommands<CommandName>({
  ADSET: {
    opcode: 0x00,
    mask: 0x60,
    fields: { address: [0, 5] },
    describe: ({ address }) => `SEG${address}`,
  },
  DISCTL: {
    opcode: 0x20,
    mask: 0x60,
    fields: { rate: [3, 2], frameInversion: [2, 1], current: [0, 2] },
    describe: ({ rate, frameInversion, current }) =>
      `${FRAME_RATES_HZ[rate]} Hz, ${frameInversion ? 'frame' : 'line'} inversion, current ${DRIVE_CURRENTS[current]}`,
  },
  MODESET: {
    opcode: 0x40,
    mask: 0x60,
    fields: { on: [3, 1], halfBias: [2, 1] },
    describe: ({ on, halfBias }) => `display ${on ? 'on' : 'off'}, 1/${halfBias ? 2 : 3} bias`,
  },
  ICSET: {
    opcode: 0x68,
    mask: 0x78,
    fields: { upperAddresses: [2, 1], reset: [1, 1], externalClock: [0, 1] },
    describe: ({ reset, externalClock }) =>
      `${reset ? 'reset, ' : ''}${externalClock ? 'external' : 'internal'} clock`,
  },
  BLKCTL: {
    opcode: 0x70,
    mask: 0x78,
    fields: { rate: [0, 2] },
    describe: ({ rate }) => (rate > 0 ? `blinking at ${BLINK_RATES_HZ[rate]} Hz` : 'no blinking'),
  },
  APCTL: {
    opcode: 0x7c,
    mask: 0x7c,
    fields: { allOn: [1, 1], allOff: [0, 1] },
    describe({ allOn, allOff }) {
      if (allOff) return 'all off';
      return allOn ? 'all on' : 'normal';
    },
  },
});

const RESET = COMMANDS.pack('ICSET', { upperAddresses: 0, reset: 1, externalClock: 0 });
/** It selects the internal clock, and the addresses that ADSET reaches by itself. */
const OPERATE = COMMANDS.pack('ICSET', { upperAddresses: 0, reset: 0, externalClock: 0 });
const DISPLAY_OFF = COMMANDS.pack('MODESET', { on: 0, halfBias: 0 });

/** In the order of the datasheet's "Dispon sequence". */
function registersFor(settings: ChipSettings, { mode }: Controls): number[] {
  return [
    OPERATE,
    COMMANDS.pack('DISCTL', {
      rate: settings.frameRateCode,
      frameInversion: settings.inversion === 'frame',
      current: DRIVE_CURRENTS.indexOf(settings.driveCurrent),
    }),
    // The chip can blink only the whole glass, so fields blink in software.
    COMMANDS.pack('BLKCTL', { rate: 0 }),
    COMMANDS.pack('APCTL', { allOn: mode === 'test', allOff: mode === 'off' }),
    COMMANDS.pack('MODESET', { on: mode !== 'standby', halfBias: settings.bias === 2 }),
  ];
}

function setUp({ scope, registers, ramWrites: [wholeRam] }: Update<number[]>): Step[] {
  // A chip that has not answered may have had no power, and then it needs its reset.
  const opening = scope === 'start' || scope === 'recover' ? [RESET, DISPLAY_OFF] : [OPERATE];
  return [Uint8Array.of(...opening, ...wholeRam), Uint8Array.from(registers)];
}

const BU9796_RAM: RamLayout = {
  ...CHAINED_RAM,
  addressCount: BU9796_NIBBLES,
  isRing: true,
  write: (ram, first, last) => [withNibbles([first], ram, first, last, BU9796_NIBBLES)],
};

/** It starts where ADSET reaches, and never passes the end of the RAM. */
function bu9792Write(
  ram: Uint8Array,
  first: number,
  last: number,
  previousLast: number,
): Uint8Array {
  const start = startWithoutSpill(Math.min(first, LAST_ADSET_ADDRESS), last, BU9792_NIBBLES);
  // The address ends up to two beyond a write, since its last byte may carry a neighbour.
  const mayBeInUpperAddresses = previousLast + 2 > LAST_ADSET_ADDRESS;
  const header = mayBeInUpperAddresses ? [OPERATE, start] : [start];
  return withNibbles(header, ram, start, last, BU9792_NIBBLES);
}

const BU9792_RAM: RamLayout = {
  ...BU9796_RAM,
  addressCount: BU9792_NIBBLES,
  // The log never writes past the last address, so a write that would is cut in two.
  write(ram, first, last, { previousLast }) {
    if (last < BU9792_NIBBLES) return [bu9792Write(ram, first, last, previousLast)];
    const wrappedLast = last - BU9792_NIBBLES;
    return [
      bu9792Write(ram, 0, wrappedLast, previousLast),
      bu9792Write(ram, first, BU9792_NIBBLES - 1, wrappedLast),
    ];
  },
};

class SimulatedBu9796 extends ChainedCommandChip<CommandName> {
  protected execute(name: CommandName, fields: FieldValues): void {
    if (name === 'ADSET') this.pointAt(this.firstReachedAddress + fields.address);
    if (name !== 'ICSET') return;
    if (fields.reset) this.reset();
    else if (fields.externalClock)
      this.violate('the external clock was selected, with OSCIN tied to ground');
  }

  protected shown(): Shown {
    const { DISCTL, MODESET, ICSET, BLKCTL, APCTL } = this.registers;
    // OSCIN is tied to ground, so the external clock is no clock at all.
    const isDriven = MODESET.on && !APCTL.allOff && !ICSET.externalClock;
    const nibbles = APCTL.allOn ? this.ram.map(() => 0x0f) : this.ram;
    const lit = this.pictureOf(nibbles, isDriven ? 4 : 0);
    const blinks = BLKCTL.rate > 0 && { blinking: lit, blinkRateHz: BLINK_RATES_HZ[BLKCTL.rate] };
    return { lit, ...blinks, frameRateHz: FRAME_RATES_HZ[DISCTL.rate] };
  }

  private get firstReachedAddress(): number {
    const firstUpperAddress = LAST_ADSET_ADDRESS + 1;
    const isUpper = this.ram.length > firstUpperAddress && this.registers.ICSET.upperAddresses;
    return isUpper ? firstUpperAddress : 0;
  }
}

function protocolFor(ram: RamLayout, isKnownToWrap: boolean): Protocol {
  return ramProtocol({
    ...I2C_WIRES,
    ram,
    registersFor,
    setUp,
    describe: (bytes) => COMMANDS.describe(bytes),
    simulate: (circuit) =>
      new SimulatedBu9796(circuit, COMMANDS, { ...ram, isRing: isKnownToWrap }),
  });
}

export const BU9796AFS: ChipModel<'BU9796AFS'> = {
  name: 'BU9796AFS',
  packageName: 'SSOP-A32',
  maker: 'ROHM',
  family: 'BU9796',
  pinNames: { supply: 'VDD', clock: 'SCL', data: 'SDA' },
  powerPins: [
    { name: 'VDD', to: 'supply' },
    // The glass is driven with the voltage between VDD and VLCD.
    { name: 'VLCD', to: 'ground' },
    { name: 'VSS', to: 'ground' },
    { name: 'OSCIN', to: 'ground' },
    { name: 'TEST1', to: 'ground' },
    { name: 'TEST2', to: 'ground' },
  ],
  packagePins: [
    ...pinRun('SEG', 2, 19),
    ...pinRun('COM', 0, 3),
    ...'VLCD VDD VSS TEST1 TEST2 OSCIN SCL SDA SEG0 SEG1'.split(' '),
  ],
  pinPrefix: 'SEG',
  firstCommon: 0,
  segmentPins: range(0, 19),
  commons: [4],
  biases: [2, 3],
  displayBits: 4 * BU9796_NIBBLES,
  addressing: NIBBLE_PER_PIN,
  supplyVolts: { min: 2.5, max: 5.5 },
  inputHighVolts: (vdd) => 0.7 * vdd,
  maxClockHz: 400_000,
  i2cAddresses: [0x3e],
  frameRatesHz: () => FRAME_RATES_HZ,
  hasInversionChoice: true,
  driveCurrents: DRIVE_CURRENTS,
  protocol: protocolFor(BU9796_RAM, true),
};

export const BU9796AMUV: ChipModel<'BU9796AMUV'> = {
  ...BU9796AFS,
  name: 'BU9796AMUV',
  packageName: 'VQFN024V4040',
  packagePins: [
    ...'OSCIN SCL SDA'.split(' '),
    ...pinRun('SEG', 0, 11),
    ...pinRun('COM', 0, 3),
    ...'VLCD VDD VSS TEST1 TEST2'.split(' '),
  ],
  segmentPins: range(0, 11),
};

export const BU9792AFUV: ChipModel<'BU9792AFUV'> = {
  ...BU9796AFS,
  name: 'BU9792AFUV',
  packageName: undefined,
  datasheet: 'none',
  family: 'BU9792',
  packagePins: undefined,
  segmentPins: range(0, BU9792_NIBBLES - 1),
  displayBits: 4 * BU9792_NIBBLES,
  protocol: protocolFor(BU9792_RAM, false),
};
