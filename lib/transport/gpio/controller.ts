import type { Bit } from '../../base/bits';

export interface OutputLine {
  write(level: Bit): void;
  close(): void;
}

/** An output that the host can let go of, to read what a chip puts on it. A write takes it again. */
export interface TwoWayLine extends OutputLine {
  release(): void;
  read(): Bit;
}

export interface InputLine {
  read(): Bit;
  /** False for a line that cannot interrupt. */
  readonly hasEdges: boolean;
  close(): void;
}

/** One GPIO controller as one driver sees it. It holds nothing open by itself. */
export interface Controller {
  readonly label: string;
  readonly lineCount: number;
  output(offset: number, level: Bit): OutputLine;
  /** It starts released. */
  twoWay(offset: number): TwoWayLine;
  input(offset: number, onFall: () => void): InputLine;
}
