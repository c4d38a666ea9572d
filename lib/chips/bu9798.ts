import type { ChipModel, ChipSettings, CircuitRule } from '../model/chip';
import { DRIVE_CURRENTS, pinRun, type PortSpec, type PowerPin } from '../model/facts';
import { portsTaken } from '../model/port-settings';
import { ramProtocol } from '../protocols/ram';
import { NIBBLE_PER_PIN } from '../protocols/ram/nibbles';
import { INHIBIT_CONTROL, inhibitLines, spiWires } from '../protocols/serial/lines';
import { range } from '../values/basic';
import { describeWindow, ramWrittenBy } from './bu9798-commands';
import { OSCILLATOR_HZ, portLevels, registersFor, setUp } from './bu9798-set-up';
import { SimulatedBu9798 } from './bu9798-simulated';

// ROHM BU9798KV and BU9798GUW, from the datasheet of both parts.

/** By number of commons, then by DISCTL's rate code. */
const FRAME_DIVISORS: Readonly<Record<number, number[]>> = {
  4: [160, 240, 320, 400],
  3: [156, 237, 315, 393],
  1: [160, 320, 428, 640],
};
/** From REGSET's code 1 on. */
const REGULATOR_VOLTS = [5.0, 4.6, 4.5, 4.4, 3.4, 3.3, 3.2];

/** The chip takes each byte in on its last falling edge. */
const SPI_WIRES = spiWires('CSB', { holdsShortTransfers: true });

/** The datasheet does not say which common's bit static drive uses, so each pin gets all four. */
function onAllCommons(picture: Uint8Array): Uint8Array {
  return picture.map((byte) => ((byte & 0x88) >> 3) * 0x0f);
}

function circuitRules({ ports, externalClockHz }: ChipSettings): CircuitRule[] {
  const uses = (name: string): boolean => ports.some(({ spec }) => spec.name === name);
  const dims = ports.some(({ mode }) => mode === 'pwm');
  const rules: CircuitRule[] = [];
  if (portsTaken(ports, 'LED') > 0) rules.push('ledSupply');
  if (dims && externalClockHz === undefined) rules.push('internalPwm');
  if (uses('LED3') && !uses('LED2')) rules.push('spareLed');
  return rules;
}

function ledPort(number: number, generator: number): PortSpec {
  return {
    name: `LED${number}`,
    pin: 49 - number,
    bank: 'LED',
    number,
    modes: ['pwm', 'gpo'],
    generator,
    isOpenDrain: true,
  };
}

function gpoPort(number: number): PortSpec {
  return { name: `GPO${number}`, pin: 46 - number, bank: 'GPO', number, modes: ['gpo'] };
}

const POWER_PINS: readonly PowerPin[] = [
  { name: 'VDD', to: 'logic' },
  { name: 'VLCD', to: 'supply' },
  { name: 'VSS1', to: 'ground' },
  { name: 'VSS2', to: 'ground' },
];

export const BU9798KV: ChipModel<'BU9798KV'> = {
  name: 'BU9798KV',
  packageName: 'VQFP64',
  maker: 'ROHM',
  family: 'BU9798',
  pinNames: { supply: 'VLCD', clock: 'SCL', data: 'SD' },
  powerPins: [...POWER_PINS, { name: 'TEST1', to: 'ground' }],
  packagePins: [
    ...'CSB SCL SD VDD TEST1 VSS1 INHb VLCD'.split(' '),
    ...pinRun('COM', 0, 3),
    ...pinRun('SEG', 0, 48),
    'VSS2',
    'PWMOUT',
    'CLKIN',
  ],
  pinPrefix: 'SEG',
  firstCommon: 0,
  segmentPins: range(0, 48),
  commons: [1, 3, 4],
  biases: [3],
  displayBits: 196,
  addressing: NIBBLE_PER_PIN,
  supplyVolts: { min: 3.3, max: 5.5 },
  maxClockHz: 4_000_000,
  ports: [
    ledPort(1, 1),
    ledPort(2, 2),
    ledPort(3, 2),
    { name: 'PWMOUT', bank: 'PWMOUT', number: 1, modes: ['pwm', 'gpo'], generator: 2 },
    ...range(1, 31).map(gpoPort),
  ],
  contrast: {
    lastStep: REGULATOR_VOLTS.length,
    voltsAt: (_vdd, step) => REGULATOR_VOLTS[step - 1],
    isSafe: (_volts, dropVolts) => dropVolts >= 0.5,
  },
  pwm: {
    ratesHz: ({ externalClockHz = OSCILLATOR_HZ, pwmBits }) => [
      externalClockHz / (2 ** pwmBits - 1),
    ],
    hasRateChoice: false,
    bitChoices: [8, 12],
  },
  externalClock: { hz: { min: 1, max: 4_000_000 }, pinName: 'CLKIN', feedsOnlyPwm: true },
  frameRatesHz: ({ commons }) => FRAME_DIVISORS[commons].map((divisor) => OSCILLATOR_HZ / divisor),
  hasInversionChoice: true,
  driveCurrents: DRIVE_CURRENTS,
  blinksItself: true,
  circuitRules,
  protocol: ramProtocol({
    ...SPI_WIRES,
    ...INHIBIT_CONTROL,
    lines: [...SPI_WIRES.lines, ...inhibitLines('INHb')],
    ram: ramWrittenBy('ADSET', 'RAMWR'),
    blinkRam: ramWrittenBy('BLKADSET', 'BLKWR'),
    ramFor: (picture, _controls, { commons }) => (commons === 1 ? onAllCommons(picture) : picture),
    registersFor,
    setUp,
    setsRegistersSingly: true,
    portLevels,
    describe: describeWindow,
    simulate: (circuit) => new SimulatedBu9798(circuit),
  }),
};

export const BU9798GUW: ChipModel<'BU9798GUW'> = {
  ...BU9798KV,
  name: 'BU9798GUW',
  packageName: 'VBGA063W050',
  powerPins: POWER_PINS,
  packagePins: undefined,
};
