/** What a part's file supplies to the I²C command protocol. */
export interface I2cChipSpec {
  /** The RAM's addresses. Each holds the nibble of one segment pin. */
  ramNibbles: number;
  /** Whether the address is known to return to 0 after the last. */
  wrapsAround: boolean;
}

export const I2C_ADDRESS = 0x3e;

/** By DISCTL's rate code. */
export const FRAME_RATES_HZ = [80, 71, 64, 53];
