import { sameBytes } from '../base/bits';
import type { Correction } from '../model/wires';

export interface Transaction {
  kind: 'write' | 'read';
  /** What was sent, or for a read what came back after the code. */
  bytes: Uint8Array;
  epochMs: number;
  /** A held key gives the same read sixty times a second; they are kept as one. */
  count: number;
  /** Those that it was made with, which a self-test or a deploy may since have changed. */
  corrections?: readonly Correction[];
}

const CAPACITY = 64;

/** The latest transactions of one chip. */
export class Trace {
  private ring: Transaction[] = [];
  private next = 0;

  add(
    kind: Transaction['kind'],
    bytes: Uint8Array,
    epochMs: number,
    corrections?: readonly Correction[],
  ): void {
    const last = kind === 'read' ? this.ring.at(this.next - 1) : undefined;
    if (last?.kind === 'read' && sameBytes(last.bytes, bytes)) {
      last.count++;
      return;
    }
    this.ring[this.next] = { kind, bytes, epochMs, count: 1, corrections };
    this.next = (this.next + 1) % CAPACITY;
  }

  /** Key reads can spell out a code. */
  forgetReads(): void {
    this.ring = this.list().filter(({ kind }) => kind === 'write');
    this.next = this.ring.length % CAPACITY;
  }

  /** Oldest first. */
  list(): Transaction[] {
    return [...this.ring.slice(this.next), ...this.ring.slice(0, this.next)];
  }
}
