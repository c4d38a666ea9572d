import { range } from '../values/basic';
import type { ChipModel } from '../model/chip';
import { i2cCommandProtocol } from '../protocols/i2c-commands';
import { BU9796AFS } from './bu9796';

// ROHM BU9792AFUV. We have no datasheet. A logic analyser's log of a real one shows the BU9796's
// commands and 18 bytes of RAM, and everything else is taken from the BU9796.

const RAM_NIBBLES = 36;

export const BU9792AFUV: ChipModel<'BU9792AFUV'> = {
  ...BU9796AFS,
  name: 'BU9792AFUV',
  packageName: undefined,
  datasheet: 'none',
  family: 'BU9792',
  packagePins: undefined,
  segmentPins: range(0, RAM_NIBBLES - 1),
  displayBits: 4 * RAM_NIBBLES,
  // The log never writes past the last address, so neither do we.
  protocol: i2cCommandProtocol({ ramNibbles: RAM_NIBBLES, wrapsAround: false }),
};
