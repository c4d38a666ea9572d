import { range } from '../values/basic';
import type { ChipModel } from '../model/chip';
import { NIBBLE_PER_PIN } from '../protocols/nibble-addressing';
import { THREE_WIRE_PROTOCOL } from '../protocols/three-wire';

// Holtek HT1621, also made as TM1621. The limits are those of Holtek's datasheet, revision 3.21.

export const HT1621: ChipModel<'HT1621', 'TM1621'> = {
  name: 'HT1621',
  aliases: ['TM1621'],
  maker: 'Holtek',
  family: 'HT1621',
  pinNames: { supply: 'VDD', clock: 'WR', data: 'DATA' },
  powerPins: [
    { name: 'VDD', to: 'supply' },
    { name: 'VLCD', to: 'supply' },
    { name: 'VSS', to: 'ground' },
  ],
  pinPrefix: 'SEG',
  firstCommon: 0,
  segmentPins: range(0, 31),
  commons: [2, 3, 4],
  biases: [3, 2],
  displayBits: 128,
  addressing: NIBBLE_PER_PIN,
  supplyVolts: { min: 2.4, max: 5.2 },
  inputHighVolts: (vdd) => 0.8 * vdd,
  // The limit at 3 V. It is twice this at 5 V.
  maxClockHz: 150_000,
  protocol: THREE_WIRE_PROTOCOL,
};
