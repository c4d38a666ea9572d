import { range } from '../values';
import { display, field, FRAME_FAMILY, KEY_READ_CODE, perPort, zeros } from './frame-family';
import type { FrameModel, FrameSlot } from './model';

const widths = (first: number, last: number): FrameSlot[] =>
  range(first, last).map((port) => field(`W${port}`, 9));

export const BU97600FUV_M: FrameModel = {
  ...FRAME_FAMILY,
  name: 'BU97600FUV-M',
  family: 'BU9760x',
  code: 0x46,
  segmentPins: range(1, 37),
  displayBits: 148,
  dutyCodes: [1, 2, 3, 4],
  externalPwmPin: 36,
  clockPin: 37,
  hasInhibit: true,
  ports: range(1, 16).map((number) => ({
    name: `P${number}`,
    pin: number + 4,
    bank: 'P',
    number,
    modes: number <= 6 ? ['pwm', 'gpo', 'external-pwm'] : ['gpo', 'external-pwm'],
  })),
  maxPwmWidth: 256,
  keys: {
    rows: 5,
    columns: 4,
    firstRowPin: 23,
    firstColumnPin: 32,
    scanClocks: 9904,
    slowestOscillatorHz: 360_000,
    readCode: KEY_READ_CODE,
  },
  frameDivisors: [
    12000, 10908, 10000, 9230, 8572, 8000, 7500, 7058, 6666, 6316, 6000, 5714, 5454, 5218, 5000,
    4800, 4616, 4444, 4286, 4138, 4000, 3870, 3750, 3636, 3530, 3428, 3334, 3244, 3158, 3076, 3000,
    2926, 2858, 2790, 2728, 2666, 2608, 2554, 2500, 2448, 2400, 2352, 2308, 2264, 2222, 2182, 2142,
    2106, 2068, 2034, 2000, 1968, 1936, 1904, 1874, 1846, 1818, 1792, 1764, 1740, 1714, 1690, 1666,
    1644, 1622, 1600, 1578, 1558, 1538, 1518, 1500, 1482, 1464, 1446, 1428, 1412, 1396, 1380, 1364,
    1348, 1334, 1318, 1304, 1290, 1276, 1264, 1250, 1238, 1224, 1212, 1200, 1188, 1176, 1166, 1154,
    1142, 1132, 1122, 1112, 1100, 1090, 1082, 1072, 1062, 1052, 1044, 1034, 1026, 1016, 1008, 1000,
    992, 984, 976, 968, 960, 952, 944, 938, 930, 924, 916, 910, 902, 896, 888, 882, 876,
  ],
  frames: [
    [
      display(1, 37),
      zeros(9),
      field('KM', 3),
      field('P', 5),
      field('FL'),
      field('DR'),
      field('DT', 2),
      field('FC', 7),
      field('OC'),
      field('SC'),
      field('BU', 3),
    ],
    [
      display(38, 74),
      zeros(3),
      ...perPort('EP', 16),
      ...perPort('PG', 6),
      field('PF', 4),
      field('CT', 4),
    ],
    [display(75, 111), zeros(6), ...widths(1, 3)],
    [display(112, 148), zeros(6), ...widths(4, 6)],
  ],
  resetFields: { KM: 7, DT: 3, SC: 1, BU: 7 },
};

export const BU97600FV_M: FrameModel = {
  ...BU97600FUV_M,
  name: 'BU97600FV-M',
  segmentPins: [...range(5, 27), ...range(32, 37)],
};
export const BU97601FV_M: FrameModel = { ...BU97600FV_M, name: 'BU97601FV-M' };
