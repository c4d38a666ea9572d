import type { ChipModel, ChipSettings, Protocol } from '../model/chip';
import { portsTaken } from '../model/port-settings';
import { type Controls, isBlanked } from '../model/state';
import type { Fields, FieldValues } from '../protocols/fields';
import { frameProtocol } from '../protocols/ccb';
import { type CcbKeyMatrix, ccbKeyMatrix } from '../protocols/ccb/key-data';
import { COM1_FIRST } from '../protocols/ccb/addressing';
import {
  controlField,
  displayBits,
  type FrameBehaviour,
  type FrameLayout,
  zeroBits,
} from '../protocols/ccb/spec';
import { range } from '../values/basic';

// Sanyo LC75854. The frames and the limits are those of Sanyo's datasheet No. 5066B.

const KEY_ROWS = 6;
const FEWEST_KEY_ROWS = 4;
/** By P code. */
const PORT_COUNTS = [0, 2, 3, 4];
const S_ALL_ROWS_WAKE = 3;

/** What follows the display bits and their zeros in the first frame. */
export const LC75854_CONTROLS = [
  controlField('S', 2),
  controlField('K', 2),
  controlField('P', 2),
  controlField('SC'),
  controlField('DR'),
];

function fieldsFor({ wakeRows, keyRows, ports, bias }: ChipSettings, controls: Controls): Fields {
  return {
    S: controls.mode === 'standby' ? (wakeRows ?? S_ALL_ROWS_WAKE) : 0,
    // The keys cannot be turned off. With none to read, as many pins as can be go to the glass.
    K: KEY_ROWS - Math.max(keyRows, FEWEST_KEY_ROWS),
    P: PORT_COUNTS.indexOf(portsTaken(ports, 'P')),
    SC: isBlanked(controls),
    DR: bias === 2,
  };
}

function behaviourOf({ S, K, P, SC }: FieldValues, commons: number): FrameBehaviour {
  const keyRows = Math.max(KEY_ROWS - K, FEWEST_KEY_ROWS);
  const scansAllRows = S === 0 || S === S_ALL_ROWS_WAKE;
  return {
    commons,
    isLit: SC === 0 && S === 0,
    isAsleep: S !== 0,
    ports: range(1, PORT_COUNTS[P]).map(() => 'display bit'),
    keyRows,
    scannedRows: scansAllRows ? keyRows : S,
  };
}

/** Also for a part that has the same controls in other frames. */
export function lc75854Protocol(
  commons: number,
  matrix: CcbKeyMatrix,
  frames: FrameLayout['frames'],
): Protocol {
  return frameProtocol({
    enablePin: 'CE',
    keys: { pin: 'DO', matrix },
    code: 0x42,
    frames,
    wholeSetWithinMs: 30,
    staysBlankUntilAllFrames: true,
    fieldsFor,
    behaviourOf: (fields) => behaviourOf(fields, commons),
  });
}

/** KS1 and KS2 are the last two segment pins. The other key pins never drive segments. */
export function lc75854Keys(lastSegmentPin: number): CcbKeyMatrix {
  return ccbKeyMatrix({
    rows: KEY_ROWS,
    columns: 5,
    fewestRows: FEWEST_KEY_ROWS,
    rowPin: (row) => [lastSegmentPin - 1, lastSegmentPin].at(row - 1),
    columnPin: () => undefined,
    mostWakeRows: 2,
    scanPeriods: 800,
    oscillatorHz: 50_000,
    slowestOscillatorHz: 25_000,
  });
}

const KEYS = lc75854Keys(41);

export const LC75854: ChipModel<'LC75854'> = {
  name: 'LC75854',
  maker: 'Sanyo',
  family: 'LC75854',
  pinNames: { supply: 'VDD', clock: 'CL', data: 'DI' },
  oscillatorPin: 'OSC',
  pinPrefix: 'S',
  firstCommon: 1,
  segmentPins: range(1, 41),
  commons: [4],
  biases: [3, 2],
  displayBits: 164,
  addressing: COM1_FIRST,
  supplyVolts: { min: 4.5, max: 6 },
  inputHighVolts: (vdd) => 0.8 * vdd,
  maxClockHz: 3_125_000,
  // There is no code for one port alone, so P1 brings P2 with it.
  ports: range(1, 4).map((number) => ({
    name: `P${number}`,
    pin: number,
    bank: 'P',
    number,
    takesUpTo: Math.max(2, number),
    modes: ['gpo'],
  })),
  keys: KEYS,
  protocol: lc75854Protocol(4, KEYS, [
    [displayBits(1, 44), zeroBits(2), ...LC75854_CONTROLS],
    [displayBits(45, 84), zeroBits(14)],
    [displayBits(85, 124), zeroBits(14)],
    [displayBits(125, 164), zeroBits(14)],
  ]),
};
