// From "A.C. Characteristics" in the HT1621's datasheet.

/** From the fall of CS to the first clock edge. */
export const SELECT_SETUP_NS = 500;
/** From the last rise of the clock to the rise of CS. */
export const SELECT_HOLD_NS = 250;
/** CS stays high for this long between two windows. */
export const SELECT_GAP_NS = 250;
/** The slowest speed that a bus allows is well within this. */
export const LONGEST_PULSE_NS = 125_000;
