import type { ChipModel } from '../model/chip';
import { pinRun } from '../model/facts';
import { COM1_FIRST } from '../protocols/ccb/addressing';
import { ccbKeyMatrix } from '../protocols/ccb/key-data';
import {
  controlField,
  displayBits,
  type FrameLayout,
  type FrameSlot,
  zeroBits,
} from '../protocols/ccb/spec';
import { range } from '../values/basic';
import {
  bitPerPort,
  dividedFrameRates,
  ROHM_EXTERNAL_CLOCK_HZ,
  ROHM_FRAME_FACTS,
  ROHM_OSCILLATOR_HZ,
  rohmFrameProtocol,
} from './rohm-frames';

// ROHM BU97600FUV-M, BU97600FV-M and BU97601FV-M. The frames are those of "Serial Data Transfer
// Formats" in the BU97601FV-M datasheet, and the pins those of each part's "Pin Description".

const PWM_PORTS = 6;
const PINS_FROM_COM1 = 'COM1 COM2 COM3 COM4 VDD VSS S36 S37 SCE SCL SDI SDO INHb'.split(' ');

/** By FC code. At 600 kHz they give 50 Hz and up, in steps of 5 Hz. */
const FRAME_DIVISORS = [
  12000, 10908, 10000, 9230, 8572, 8000, 7500, 7058, 6666, 6316, 6000, 5714, 5454, 5218, 5000, 4800,
  4616, 4444, 4286, 4138, 4000, 3870, 3750, 3636, 3530, 3428, 3334, 3244, 3158, 3076, 3000, 2926,
  2858, 2790, 2728, 2666, 2608, 2554, 2500, 2448, 2400, 2352, 2308, 2264, 2222, 2182, 2142, 2106,
  2068, 2034, 2000, 1968, 1936, 1904, 1874, 1846, 1818, 1792, 1764, 1740, 1714, 1690, 1666, 1644,
  1622, 1600, 1578, 1558, 1538, 1518, 1500, 1482, 1464, 1446, 1428, 1412, 1396, 1380, 1364, 1348,
  1334, 1318, 1304, 1290, 1276, 1264, 1250, 1238, 1224, 1212, 1200, 1188, 1176, 1166, 1154, 1142,
  1132, 1122, 1112, 1100, 1090, 1082, 1072, 1062, 1052, 1044, 1034, 1026, 1016, 1008, 1000, 992,
  984, 976, 968, 960, 952, 944, 938, 930, 924, 916, 910, 902, 896, 888, 882, 876,
];

function widths(firstPort: number, lastPort: number): FrameSlot[] {
  return range(firstPort, lastPort).map((port) => controlField(`W${port}`, 9));
}

const LAYOUT: FrameLayout = {
  code: 0x46,
  frames: [
    [
      displayBits(1, 37),
      zeroBits(9),
      controlField('KM', 3),
      controlField('P', 5),
      controlField('FL'),
      controlField('DR'),
      controlField('DT', 2),
      controlField('FC', 7),
      controlField('OC'),
      controlField('SC'),
      controlField('BU', 3),
    ],
    [
      displayBits(38, 74),
      zeroBits(3),
      ...bitPerPort('EP', 16),
      ...bitPerPort('PG', PWM_PORTS),
      controlField('PF', 4),
      controlField('CT', 4),
    ],
    [displayBits(75, 111), zeroBits(6), ...widths(1, 3)],
    [displayBits(112, 148), zeroBits(6), ...widths(4, 6)],
  ],
};

const KEYS = ccbKeyMatrix({
  rows: 5,
  columns: 4,
  fewestRows: 1,
  rowPin: (row) => 22 + row,
  columnPin: (column) => 31 + column,
  mostWakeRows: 5,
  scanPeriods: 9904,
  oscillatorHz: ROHM_OSCILLATOR_HZ,
  slowestOscillatorHz: 360_000,
});

export const BU97600FUV_M: ChipModel<'BU97600FUV-M'> = {
  ...ROHM_FRAME_FACTS,
  name: 'BU97600FUV-M',
  packageName: 'TSSOP-C48V',
  isUndefinedAtPowerOn: true,
  maker: 'ROHM',
  family: 'BU9760x',
  pinNames: { supply: 'VDD', clock: 'SCL', data: 'SDI' },
  packagePins: [...pinRun('S', 9, 35), ...PINS_FROM_COM1, ...pinRun('S', 1, 8)],
  segmentPins: range(1, 37),
  commons: [1, 2, 3, 4],
  displayBits: 148,
  addressing: COM1_FIRST,
  inputHighVolts: (vdd) => vdd * (vdd < 4.5 ? 0.8 : 0.4),
  ports: range(1, 16).map((number) => ({
    name: `P${number}`,
    pin: number + 4,
    bank: 'P',
    number,
    modes: number <= PWM_PORTS ? ['pwm', 'gpo', 'external-pwm'] : ['gpo', 'external-pwm'],
  })),
  keys: KEYS,
  pwm: { ...ROHM_FRAME_FACTS.pwm, inputPin: 36 },
  externalClock: { hz: ROHM_EXTERNAL_CLOCK_HZ, pinName: 'OSCIN', pin: 37 },
  frameRatesHz: dividedFrameRates(FRAME_DIVISORS),
  protocol: rohmFrameProtocol(
    { ...LAYOUT, enablePin: 'SCE', inhibitPin: 'INHb', keys: { pin: 'SDO', matrix: KEYS } },
    {
      commonsByCode: [1, 2, 3, 4],
      keyRows: 5,
      pwmPorts: PWM_PORTS,
      externalPwmPorts: 16,
      maxPwmWidth: 256,
    },
  ),
};

export const BU97600FV_M: ChipModel<'BU97600FV-M'> = {
  ...BU97600FUV_M,
  name: 'BU97600FV-M',
  packageName: 'SSOP-B40',
  packagePins: [
    ...pinRun('S', 9, 27),
    ...pinRun('S', 32, 35),
    ...PINS_FROM_COM1,
    ...pinRun('S', 5, 8),
  ],
  segmentPins: [...range(5, 27), ...range(32, 37)],
};
export const BU97601FV_M: ChipModel<'BU97601FV-M'> = { ...BU97600FV_M, name: 'BU97601FV-M' };
