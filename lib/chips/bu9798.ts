import type { ChipModel, ChipSettings, CircuitRule } from '../model/chip';
import {
  DRIVE_CURRENTS,
  pinRun,
  type PortSpec,
  type PowerPin,
  type RateSettings,
} from '../model/facts';
import { portsTaken, stopsInStandby } from '../model/port-settings';
import { BLINK_RATES_HZ } from '../model/rates';
import { type Controls, dutyOf, pwmWidth } from '../model/state';
import { commandProtocol } from '../protocols/spi-commands';
import { NIBBLE_PER_PIN } from '../protocols/nibble-addressing';
import {
  type CommandBehaviour,
  type CommandSet,
  LONGEST_PAUSE_MS,
  type RegisterName,
  type Setting,
} from '../protocols/spi-commands/spec';
import type { FieldValues } from '../protocols/fields';
import { range } from '../values/basic';

// ROHM BU9798KV and BU9798GUW. The registers are those of "Command detail descriptions" in the
// datasheet of both parts.

const OSCILLATOR_HZ = 20_480;
/** By DISCTL's duty code. */
const COMMONS_BY_CODE = [4, 3, 1];
/** By number of commons, then by DISCTL's rate code. */
const FRAME_DIVISORS: Readonly<Record<number, number[]>> = {
  4: [160, 240, 320, 400],
  3: [156, 237, 315, 393],
  1: [160, 320, 428, 640],
};
/** From REGSET's code 1 on. */
const REGULATOR_VOLTS = [5.0, 4.6, 4.5, 4.4, 3.4, 3.3, 3.2];
/** BLKSET's code for the slowest rate. Lower codes do not blink. */
const FIRST_BLINK_CODE = 4;
/** Fully on at either resolution, since eight-bit PWM ignores the upper bits. */
const FULL_WIDTH = 0xfff;
const PIXEL_COMMANDS = { on: 'NORON', standby: 'APOFF', off: 'APOFF', test: 'APON' } as const;

const describeAddress = ({ address }: FieldValues): string => `SEG${address}`;
const describeWidth = ({ width }: FieldValues): string => `width ${width}`;

const COMMAND_SET: CommandSet = {
  opcodes: { APOFF: 0x90, APON: 0x91, SWRST: 0x92, NORON: 0x93, RAMWR: 0xa0, BLKWR: 0xc0 },
  registers: {
    MODESET: {
      opcode: 0x81,
      fields: { on: 1, lineInversion: 1, current: 2 },
      describe: ({ on, lineInversion, current }) =>
        `display ${on ? 'on' : 'off'}, ${lineInversion ? 'line' : 'frame'} inversion, current ${current}`,
    },
    DISCTL: {
      opcode: 0x82,
      fields: { duty: 2, rate: 2 },
      resetValue: 2,
      describe: ({ duty, rate }) => `duty ${duty}, frame rate ${rate}`,
    },
    ADSET: { opcode: 0x83, fields: { address: 6 }, describe: describeAddress },
    BLKSET: { opcode: 0x84, fields: { rate: 3 } },
    BLKADSET: { opcode: 0x87, fields: { address: 6 }, describe: describeAddress },
    OUTSET1: { opcode: 0x88, fields: { gpoCount: 5 } },
    OUTSET2: {
      opcode: 0x89,
      fields: { eightBits: 1, ledCount: 2 },
      describe: ({ eightBits, ledCount }) => `${eightBits ? 8 : 12}-bit PWM, ${ledCount} LED ports`,
    },
    PWM1SET: { opcode: 0x8a, fields: { width: 12 }, format: 'sixes', describe: describeWidth },
    PWM2SET: { opcode: 0x8b, fields: { width: 12 }, format: 'sixes', describe: describeWidth },
    OSCSET: {
      opcode: 0x98,
      fields: { generates: 1, external: 1 },
      describe: ({ generates, external }) =>
        `PWM ${generates ? 'on' : 'off'}, ${external ? 'external' : 'internal'} clock`,
    },
    REGSET: { opcode: 0x99, fields: { step: 3 } },
    GPOSET: { opcode: 0x9a, fields: { levels: 31 }, format: 'levels' },
  },
};

function widthOfGenerator(
  generator: number,
  { ports, pwmBits }: ChipSettings,
  controls: Controls,
): number {
  const port = ports.find(({ spec }) => spec.generator === generator);
  if (!port || dutyOf(controls, port) === 0) return 0;
  if (!stopsInStandby(ports, port)) return FULL_WIDTH;
  if (controls.mode === 'standby') return 0;
  const maxWidth = 2 ** pwmBits - 1;
  return pwmWidth(dutyOf(controls, port), maxWidth, maxWidth);
}

function pwmPeriodMs({ externalClockHz = OSCILLATOR_HZ, pwmBits }: RateSettings): number {
  return (1000 * (2 ** pwmBits - 1)) / externalClockHz;
}

/** The datasheet leaves open whether a port holds with the display off, so standby then only blanks it. */
function isDisplayOn(settings: ChipSettings, controls: Controls): boolean {
  const { ports } = settings;
  if (controls.mode !== 'standby') return true;
  // A generator whose last period is too long to wait for is left running.
  if (pwmPeriodMs(settings) > LONGEST_PAUSE_MS) return true;
  return ports.some((port) => !stopsInStandby(ports, port) && dutyOf(controls, port) > 0);
}

function settingsFor(settings: ChipSettings, controls: Controls): Setting[] {
  const { ports } = settings;
  const widths = [1, 2].map((generator) => widthOfGenerator(generator, settings, controls));
  const highGpos = ports.filter((port) => port.spec.bank === 'GPO' && dutyOf(controls, port) > 0);
  const generates = isDisplayOn(settings, controls) && ports.some(({ spec }) => spec.generator);
  return [
    ['DISCTL', { duty: COMMONS_BY_CODE.indexOf(settings.commons), rate: settings.frameRateCode }],
    ['REGSET', { step: controls.contrastStep }],
    ['BLKSET', { rate: FIRST_BLINK_CODE + BLINK_RATES_HZ.indexOf(settings.blinkRateHz) }],
    [PIXEL_COMMANDS[controls.mode]],
    // With generation off, `external` would turn CLKIN into a PWM input.
    ['OSCSET', { generates, external: generates && settings.externalClockHz !== undefined }],
    ['PWM1SET', { width: widths[0] }],
    ['PWM2SET', { width: widths[1] }],
    ['OUTSET2', { eightBits: settings.pwmBits === 8, ledCount: portsTaken(ports, 'LED') }],
    // Levels before the count, so that no GPO starts on a stale level.
    ['GPOSET', { levels: highGpos.reduce((sum, { spec }) => sum + 2 ** (spec.number - 1), 0) }],
    ['OUTSET1', { gpoCount: portsTaken(ports, 'GPO') }],
  ];
}

function behaviourOf(read: (name: RegisterName) => FieldValues): CommandBehaviour {
  const { duty, rate } = read('DISCTL');
  const { eightBits, ledCount } = read('OUTSET2');
  const { generates, external } = read('OSCSET');
  const { levels } = read('GPOSET');
  const counts: Record<string, number> = {
    GPO: read('OUTSET1').gpoCount,
    LED: ledCount,
    PWMOUT: 1,
  };
  const widths = [read('PWM1SET').width, read('PWM2SET').width];
  const maxWidth = eightBits ? 0xff : 0xfff;
  return {
    commons: COMMONS_BY_CODE[duty] ?? 1,
    frameRateCode: rate,
    blinkRateHz: BLINK_RATES_HZ[read('BLKSET').rate - FIRST_BLINK_CODE] ?? 0,
    pwmBits: eightBits ? 8 : 12,
    usesExternalClock: external === 1,
    dutyOf({ bank, number, generator }) {
      if (number > counts[bank]) return undefined;
      if (!generator) return (levels >> (number - 1)) & 1;
      return generates ? (widths[generator - 1] & maxWidth) / maxWidth : 0;
    },
  };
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
  protocol: commandProtocol({
    ...COMMAND_SET,
    // 49 segment pins and the dummy address 31h.
    ramNibbles: 50,
    resetDelayMs: 1,
    longestFrameMs: 45,
    settingsFor,
    pwmPeriodMs,
    modeFor: (settings, controls) => ({
      on: isDisplayOn(settings, controls),
      lineInversion: settings.inversion === 'line',
      current: DRIVE_CURRENTS.indexOf(settings.driveCurrent),
    }),
    behaviourOf,
  }),
};

export const BU9798GUW: ChipModel<'BU9798GUW'> = {
  ...BU9798KV,
  name: 'BU9798GUW',
  packageName: 'VBGA063W050',
  powerPins: POWER_PINS,
  packagePins: undefined,
};
