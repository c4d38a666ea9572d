import type { Addressing } from '../../model/facts';

/** Sn on COMc is D((n − 1) × commons + c). */
export const COM1_FIRST: Addressing = {
  hasDNumbers: true,
  indexOf: ({ pin, common }, commons) => (pin - 1) * commons + common,
  crossingAt: (index, commons) => ({
    pin: Math.floor(index / commons) + 1,
    common: index % commons,
  }),
};
