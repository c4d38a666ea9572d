import type { ChipModel } from '../model/chip';
import { pinRun } from '../model/facts';
import { LED_KEYS_PROTOCOL } from '../protocols/led-keys';
import { BRIGHTNESS_PORT, RAM_BYTES, TWO_BYTES_PER_GRID } from '../protocols/led-keys/commands';
import { KEY_MATRIX } from '../protocols/led-keys/key-data';
import { range } from '../values/basic';

// Titan TM1638, an LED driver with keys, by its datasheet V2.2.

const gridPin = (number: number): string => `GRID${number}/COM${number}`;

export const TM1638: ChipModel<'TM1638'> = {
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
  // LEDs have no bias, so this is only the setting's default.
  biases: [3],
  displayBits: 8 * RAM_BYTES,
  addressing: TWO_BYTES_PER_GRID,
  // The datasheet starts at 4.5 V. Boards with red digits are widely run on 3.3 V.
  supplyVolts: { min: 3.3, max: 5.5 },
  lowestRatedVolts: 4.5,
  inputHighVolts: (vdd) => 0.7 * vdd,
  // The chip takes 1 MHz, but 10 kΩ needs nearly 2 µs to pull up a board's 100 pF and its wire.
  maxClockHz: 250_000,
  ports: [
    {
      name: BRIGHTNESS_PORT,
      bank: BRIGHTNESS_PORT,
      number: 1,
      modes: ['pwm'],
      initialPercent: 100,
    },
  ],
  brightnessPort: 'brightness',
  defaultPorts: [{ port: BRIGHTNESS_PORT, mode: 'pwm', initial: 100 }],
  keys: KEY_MATRIX,
  protocol: LED_KEYS_PROTOCOL,
};
