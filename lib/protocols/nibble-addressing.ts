import type { Addressing } from '../model/facts';

/** Each segment pin has one nibble, whatever the duty, with COM0 in its top bit. */
export const NIBBLE_PER_PIN: Addressing = {
  hasDNumbers: false,
  indexOf: ({ pin, common }) => 4 * pin + common,
  crossingAt: (index) => ({ pin: Math.floor(index / 4), common: index % 4 }),
};
