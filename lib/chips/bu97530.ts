import type { ChipModel } from '../model/chip';
import { type Addressing, pinRun } from '../model/facts';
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

// ROHM BU97530KVT and BU97530KVT-M. The frames are those of "Serial Data Transfer Formats" in the
// BU97530KVT-M datasheet, and the pins those of its "Pin Description".

/** With five commons this pin is COM5 and has no display bits, so the pins after it move up. */
const FIFTH_COMMON_PIN = 78;

const addressing: Addressing = {
  hasDNumbers: true,
  pinLostAt: (commons) => (commons === 5 ? FIFTH_COMMON_PIN : undefined),
  indexOf({ pin, common }, commons) {
    const movesUp = commons === 5 && pin > FIFTH_COMMON_PIN;
    return COM1_FIRST.indexOf({ pin: movesUp ? pin - 1 : pin, common }, commons);
  },
  crossingAt(index, commons) {
    const { pin, common } = COM1_FIRST.crossingAt(index, commons);
    const hasMovedUp = commons === 5 && pin >= FIFTH_COMMON_PIN;
    return { pin: hasMovedUp ? pin + 1 : pin, common };
  },
};

function widths(firstPort: number, lastPort: number): FrameSlot[] {
  return range(firstPort, lastPort).flatMap((port) => [zeroBits(1), controlField(`W${port}`, 8)]);
}

const LAYOUT: FrameLayout = {
  code: 0x45,
  frames: [
    [
      displayBits(1, 120),
      zeroBits(10),
      controlField('KM', 3),
      controlField('P', 4),
      controlField('FL'),
      controlField('DR'),
      controlField('DT', 2),
      controlField('FC', 4),
      controlField('OC'),
      controlField('SC'),
      controlField('BU', 3),
    ],
    [
      displayBits(121, 240),
      zeroBits(13),
      ...bitPerPort('PG', 9),
      controlField('PF', 4),
      controlField('CT', 4),
    ],
    [displayBits(241, 340), zeroBits(14), ...widths(1, 4)],
    [displayBits(341, 445), ...widths(5, 9)],
  ],
};

const KEYS = ccbKeyMatrix({
  rows: 6,
  columns: 5,
  fewestRows: 1,
  rowPin: (row) => 78 + row,
  columnPin: (column) => 84 + column,
  mostWakeRows: 6,
  scanPeriods: 9840,
  oscillatorHz: ROHM_OSCILLATOR_HZ,
  slowestOscillatorHz: 300_000,
});

export const BU97530KVT_M: ChipModel<'BU97530KVT-M'> = {
  ...ROHM_FRAME_FACTS,
  name: 'BU97530KVT-M',
  packageName: 'TQFP100V',
  leastRiseMs: 1,
  maker: 'ROHM',
  family: 'BU97530',
  pinNames: { supply: 'VDD', clock: 'SCL', data: 'SDI' },
  packagePins: [
    ...pinRun('S', 1, 77),
    'S78/COM5',
    ...pinRun('COM', 1, 4),
    ...pinRun('S', 79, 89),
    ...'VDD SDO VSS S90 SCE SCL SDI'.split(' '),
  ],
  segmentPins: range(1, 90),
  commons: [1, 3, 4, 5],
  displayBits: 445,
  addressing,
  ports: range(1, 9).map((number) => ({
    name: `P${number}`,
    pin: number,
    bank: 'P',
    number,
    modes: ['pwm', 'gpo'],
  })),
  keys: KEYS,
  externalClock: { hz: ROHM_EXTERNAL_CLOCK_HZ, pinName: 'OSC', pin: 90 },
  frameRatesHz: dividedFrameRates([
    12288, 10752, 9216, 7680, 6144, 4608, 3840, 3072, 2880, 2688, 2496, 2304, 2112, 1920, 1728,
    1536,
  ]),
  protocol: rohmFrameProtocol(
    { ...LAYOUT, enablePin: 'SCE', keys: { pin: 'SDO', matrix: KEYS } },
    {
      commonsByCode: [1, 3, 4, 5],
      keyRows: 6,
      pwmPorts: 9,
      externalPwmPorts: 0,
      maxPwmWidth: 255,
    },
  ),
};

export const BU97530KVT: ChipModel<'BU97530KVT'> = { ...BU97530KVT_M, name: 'BU97530KVT' };
