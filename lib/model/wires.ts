import type { Bit } from '../base/bits';

export type TransportName = 'spi' | 'gpio' | 'i2c';

/** The properties of a chip that name one of the host's GPIOs. */
export const LINE_PROPERTIES = ['enablePin', 'sdoPin', 'inhibitPin'] as const;
export type LineProperty = (typeof LINE_PROPERTIES)[number];

/** A wire that one chip has to itself, beside the clock and data of its bus. */
export interface ChipLine {
  property: LineProperty;
  /** The datasheet's name for the pin. */
  pin: string;
  /** The levels of a line that the host drives: until the chip is set up, and from then on. The chip drives any other. */
  levels?: { atStart: Bit; running: Bit };
  /** It picks this chip out from the others on its bus. */
  selectsChip?: boolean;
  /** It is of no use on a chip that reads no keys. */
  isForKeys?: boolean;
  /** On an SPI bus it can do without a GPIO: `select` takes that one's place, and `miso` is wired in any case. */
  spiPin?: 'select' | 'miso';
  /** With no GPIO, it is tied to the supply. */
  mayBeTiedHigh?: boolean;
}

/** What a protocol makes its transactions of. Bytes go out top bit first, and the chip samples on the clock's rise. */
export interface Wires {
  idleClock(level: Bit): void;
  /** On I²C this is one whole transfer to the chip's address, and throws NO_ANSWER if that is not acknowledged. */
  write(bytes: Uint8Array, speedHz: number): void;
  /** Lets go of a two-way data line, so that the chip can answer on it. The next write takes it again. */
  releaseData(): void;
  /** Returns what the chip answered. Zeros go out meanwhile, unless it answers on the data line itself. */
  read(byteCount: number, speedHz: number, from: LineProperty | 'data'): Uint8Array;
  /** Does nothing if the line has no GPIO. */
  setLine(line: LineProperty, level: Bit): void;
  wait(nanoseconds: number): void;
}

/** Wires that lead to a chip, real or simulated. */
export interface LiveWires extends Wires {
  /** Undefined if the line has no GPIO. */
  readLine(line: LineProperty): Bit | undefined;
  /** Returns false if there are no edges to be had, and the line must be polled. */
  watchLine(line: LineProperty, onFall: (() => void) | undefined): boolean;
}

/** Wires that write down what happens on them, for the trace's picture. */
export interface RecordingWires extends Wires {
  /** What the chip says during the next read. */
  answer: Uint8Array;
}

/** The other reading of a point that a datasheet leaves open. */
export type Correction = 'enableFirst' | 'noFc3' | 'pgFirst';

/** How one chip's transactions go out. */
export interface Timing {
  speedHz: number;
  clockIdle: Bit;
  i2cAddress?: number;
  corrections?: readonly Correction[];
}

/** After a transfer of this many bytes or fewer, a chip select must be held for a clock period. */
export const SHORT_TRANSFER_BYTES = 2;

/** A transaction in the datasheet's terms. */
export interface Description {
  title: string;
  fields: [name: string, value: string][];
}
