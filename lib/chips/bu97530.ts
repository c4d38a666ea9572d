import { range } from '../values';
import { display, field, FRAME_FAMILY, KEY_READ_CODE, perPort, zeros } from './frame-family';
import type { FrameModel, FrameSlot } from './model';

const widths = (first: number, last: number): FrameSlot[] =>
  range(first, last).flatMap((port) => [zeros(1), field(`W${port}`, 8)]);

export const BU97530KVT_M: FrameModel = {
  ...FRAME_FAMILY,
  name: 'BU97530KVT-M',
  family: 'BU97530',
  code: 0x45,
  segmentPins: range(1, 90),
  displayBits: 445,
  dutyCodes: [1, 3, 4, 5],
  fifthCommonPin: 78,
  clockPin: 90,
  hasInhibit: false,
  ports: range(1, 9).map((number) => ({
    name: `P${number}`,
    pin: number,
    bank: 'P',
    number,
    modes: ['pwm', 'gpo'],
  })),
  maxPwmWidth: 255,
  keys: {
    rows: 6,
    columns: 5,
    firstRowPin: 79,
    firstColumnPin: 85,
    scanClocks: 9840,
    slowestOscillatorHz: 300_000,
    readCode: KEY_READ_CODE,
  },
  frameDivisors: [
    12288, 10752, 9216, 7680, 6144, 4608, 3840, 3072, 2880, 2688, 2496, 2304, 2112, 1920, 1728,
    1536,
  ],
  frames: [
    [
      display(1, 120),
      zeros(10),
      field('KM', 3),
      field('P', 4),
      field('FL'),
      field('DR'),
      field('DT', 2),
      field('FC', 4),
      field('OC'),
      field('SC'),
      field('BU', 3),
    ],
    [display(121, 240), zeros(13), ...perPort('PG', 9), field('PF', 4), field('CT', 4)],
    [display(241, 340), zeros(14), ...widths(1, 4)],
    [display(341, 445), ...widths(5, 9)],
  ],
  resetFields: { KM: 7, DT: 2, SC: 1, BU: 7 },
};

export const BU97530KVT: FrameModel = { ...BU97530KVT_M, name: 'BU97530KVT' };
