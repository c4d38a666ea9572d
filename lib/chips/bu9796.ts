import { range } from '../values/basic';
import type { ChipModel } from '../model/chip';
import { DRIVE_CURRENTS, pinRun } from '../model/facts';
import { i2cCommandProtocol } from '../protocols/i2c-commands';
import { FRAME_RATES_HZ } from '../protocols/i2c-commands/spec';
import { NIBBLE_PER_PIN } from '../protocols/nibble-addressing';

// ROHM BU9796AFS and BU9796AMUV, from the datasheet of both parts.

/** The smaller package has the same RAM, with dummy addresses for the pins that it lacks. */
const RAM_NIBBLES = 20;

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
  displayBits: 4 * RAM_NIBBLES,
  addressing: NIBBLE_PER_PIN,
  supplyVolts: { min: 2.5, max: 5.5 },
  inputHighVolts: (vdd) => 0.7 * vdd,
  maxClockHz: 400_000,
  i2cAddresses: [0x3e],
  frameRatesHz: () => FRAME_RATES_HZ,
  hasInversionChoice: true,
  driveCurrents: DRIVE_CURRENTS,
  protocol: i2cCommandProtocol({ ramNibbles: RAM_NIBBLES, wrapsAround: true }),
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
