import type { ChipModel } from '../model/chip';
import { displayBits, zeroBits } from '../protocols/ccb/spec';
import { range } from '../values/basic';
import { LC75854, LC75854_CONTROLS, lc75854Keys, lc75854Protocol } from './lc75854';

// Sanyo LC75853. No datasheet was found. The frames are those of Roger Cheng's capture of a Toyota
// head unit and of three public drivers. All else is inferred from the LC75854.

const KEYS = lc75854Keys(42);

export const LC75853: ChipModel<'LC75853'> = {
  ...LC75854,
  name: 'LC75853',
  datasheet: 'none',
  // Nobody has seen how it starts, so the worst is assumed.
  isUndefinedAtPowerOn: true,
  family: 'LC75853',
  segmentPins: range(1, 42),
  commons: [3],
  displayBits: 126,
  keys: KEYS,
  protocol: lc75854Protocol(3, KEYS, [
    [displayBits(1, 42), zeroBits(4), ...LC75854_CONTROLS],
    [displayBits(43, 84), zeroBits(12)],
    [displayBits(85, 126), zeroBits(12)],
  ]),
};
