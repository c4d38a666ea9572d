import type { ChipModel } from '../model/chip';
import { pinRun } from '../model/facts';
import { ramProtocol } from '../protocols/ram';
import { bytesPerCommon, LED_FACTS } from '../protocols/ram/leds';
import { enableLine } from '../protocols/serial/lines';
import { reverseEach, titanCommands } from '../protocols/titan/commands';
import { PollingReader } from '../protocols/titan/key-reader';
import { StrobedChip } from '../protocols/titan/simulated';
import {
  describeKeyReply,
  KEY_MATRIX,
  readKeyReply,
  sendWindows,
} from '../protocols/titan/strobe-wires';
import { range } from '../values/basic';

// Titan TM1638, an LED driver with keys, by its datasheet V2.2.

/** Each GRID has eight segments in its first byte and two in its second. */
const ALL_ON = new Uint8Array(16).map((_, address) => (address % 2 === 0 ? 0xff : 0x03));

const gridPin = (number: number): string => `GRID${number}/COM${number}`;

export const TM1638: ChipModel<'TM1638'> = {
  ...LED_FACTS,
  name: 'TM1638',
  packageName: 'SOP28',
  maker: 'Titan Micro',
  family: 'TM1638',
  pinNames: { supply: 'VDD', clock: 'CLK', data: 'DIO' },
  powerPins: [
    { name: 'VDD', to: 'supply' },
    { name: 'GND', to: 'ground' },
  ],
  packagePins: [
    ...pinRun('K', 1, 3),
    'VDD',
    ...range(1, 8).map((number) => `SEG${number}/KS${number}`),
    ...['SEG9', 'SEG10', 'VDD', gridPin(8), gridPin(7), 'GND'],
    ...range(1, 6).reverse().map(gridPin),
    ...['GND', 'DIO', 'CLK', 'STB'],
  ],
  pinPrefix: 'SEG',
  commonAlias: 'GRID',
  firstCommon: 1,
  segmentPins: range(1, 10),
  commons: [8],
  displayBits: 8 * ALL_ON.length,
  addressing: bytesPerCommon(2, 1),
  // The datasheet starts at 4.5 V. Boards with red digits are widely run on 3.3 V.
  supplyVolts: { min: 3.3, max: 5.5 },
  lowestRatedVolts: 4.5,
  inputHighVolts: (vdd) => 0.7 * vdd,
  // The chip takes 1 MHz, but 10 kΩ needs nearly 2 µs to pull up a board's 100 pF and its wire.
  maxClockHz: 250_000,
  keys: KEY_MATRIX,
  protocol: ramProtocol({
    ...titanCommands(ALL_ON),
    transports: ['gpio'],
    hasTwoWayData: true,
    lines: [enableLine('STB', 1, false)],
    clockIdles: [1],
    keys: {
      createReader: (clock, listener) => new PollingReader(clock, listener),
      describe: describeKeyReply,
      replay(wires, answer, timing) {
        wires.answer = reverseEach(answer);
        readKeyReply(wires, timing);
      },
    },
    send: sendWindows,
    simulate: (circuit, clock) => new StrobedChip(circuit, ALL_ON, clock),
  }),
};
