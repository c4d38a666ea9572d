import type { Clock } from '../base/clock';
import type { LcdError } from '../base/errors';
import type { Key, KeyChange } from './key-settings';
import type { Description, LiveWires, RecordingWires, Timing } from './wires';

// What a protocol supplies to read keys, and what it is given for that.

export interface KeyListener {
  onChange(change: KeyChange): void;
  /** The keys cannot be read, though writes may still work. Called with undefined once they can. */
  onKeyFault(fault: LcdError | undefined): void;
  onBusError(error: unknown): void;
}

/** One chip's place on its bus, as a key reader sees it. */
export interface KeyChannel {
  readonly link: LiveWires;
  readonly timing: Timing;
  /** Puts what the chip has answered into the trace. */
  noteRead(bytes: Uint8Array, timing?: Timing): void;
  /** Runs `turn` once the bus is free. */
  takeTurn(turn: () => void): void;
}

export interface KeyReadingSettings {
  keys: readonly Key[];
  keyDiodes: boolean;
  keyPollMs: number;
  externalClockHz: number | undefined;
}

export interface KeyReader {
  start(channel: KeyChannel, settings: KeyReadingSettings): void;
  /** For a change of settings. Keys that are down stay down, and `start` takes them up again. */
  suspend(): void;
  /** Keys that are down are reported as lost. */
  stop(): void;
  /** Told of each write to the chip. */
  noteWrite?(): void;
}

export interface KeyProtocol {
  createReader(clock: Clock, listener: KeyListener): KeyReader;
  /** Each takes what the trace has kept of a read. */
  describe(answer: Uint8Array, timing: Timing): Description;
  replay(wires: RecordingWires, answer: Uint8Array, timing: Timing): void;
}
