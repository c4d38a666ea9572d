import type { Addressing } from '../../model/facts';

// The TM1638's commands and display RAM. Bytes here are the datasheet's values, which go out low bit first.

export const WRITE_RUN = 0x40;
export const WRITE_FIXED = 0x44;
export const READ_KEYS = 0x42;
export const DISPLAY_OFF = 0x80;
/** Plus the brightness step. */
export const DISPLAY_ON = 0x88;
/** Plus the address. */
export const SET_ADDRESS = 0xc0;

export const RAM_BYTES = 16;

export const BRIGHTNESS_PORT = 'brightness';
/** How long the LEDs are on at each brightness step. */
export const PULSE_SIXTEENTHS = [1, 2, 4, 10, 11, 12, 13, 14];
/** The same as parts of the brightest. */
export const STEP_DUTIES = PULSE_SIXTEENTHS.map((pulse) => pulse / Math.max(...PULSE_SIXTEENTHS));

/** A picture is the RAM itself: two bytes for each GRID, with SEG1 and SEG9 in their low bits. */
export const TWO_BYTES_PER_GRID: Addressing = {
  hasDNumbers: false,
  indexOf: ({ pin, common }) => 16 * common + fromOtherEndOfByte(pin - 1),
  crossingAt: (index) => ({
    pin: fromOtherEndOfByte(index % 16) + 1,
    common: Math.floor(index / 16),
  }),
};

function fromOtherEndOfByte(bit: number): number {
  return bit ^ 0b111;
}

/**
 * Where the STB window ends that begins at `start` in a transaction. A write is one transaction of
 * several windows, since a key read between its mode and its data would undo the mode.
 */
export function windowEnd(transaction: Uint8Array, start: number): number {
  if (start === 0) return 1;
  return transaction[0] === WRITE_FIXED ? start + 2 : transaction.length;
}
