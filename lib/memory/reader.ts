import { readFileSync, renameSync } from 'node:fs';
import type { Clock } from '../base/clock';
import { messageOf } from '../base/errors';
import { type Contents, type Entries, parseMemory } from './format';
import { followLinks, stampOf } from './replace';

const PROBLEMS = { newer: 'is from a newer release', damaged: 'is damaged' };

/** Keeps a copy of what the memory file holds, and moves a file that it cannot use out of the way. */
export class MemoryReader implements Contents {
  /** What the file held when it could last be read. */
  entries: Entries = new Map();
  inDoubt: ReadonlySet<string> = new Set();
  /** Why the file could be neither read nor moved aside. It must not be replaced then. */
  problem: string | undefined;
  /** Whether a file has been moved aside, or has vanished. */
  hasLostFile = false;
  /** Of the file that the copy is from. */
  private stamp: string | undefined;

  constructor(
    private readonly path: string,
    private readonly clock: Clock,
    private readonly complain: (problem: string) => void,
  ) {}

  /** Whether no file has been read, or the last one has gone. */
  get isMissing(): boolean {
    return this.stamp === undefined;
  }

  /** Unless it is forced to, it reads only a file whose stamp has changed. */
  read(isForced: boolean): void {
    this.problem = undefined;
    try {
      const stamp = stampOf(this.path);
      if (stamp === undefined) this.takeNothing();
      else if (isForced || stamp !== this.stamp) this.load(stamp);
    } catch (error) {
      this.problem = `cannot be read (${messageOf(error)})`;
    }
  }

  /** Also for what this process has just written, which then need not be read back. */
  take({ entries, inDoubt }: Contents, stamp: string | undefined): void {
    this.entries = entries;
    this.inDoubt = inDoubt;
    this.stamp = stamp;
  }

  private load(stamp: string): void {
    const parsed = parseMemory(readFileSync(this.path, 'utf8'));
    if (typeof parsed === 'string') this.moveAside(parsed);
    else this.take(parsed, stamp);
  }

  private takeNothing(): void {
    if (this.stamp === undefined) return;
    this.hasLostFile = true;
    this.take({ entries: new Map(), inDoubt: new Set() }, undefined);
  }

  private moveAside(reason: keyof typeof PROBLEMS): void {
    const file = followLinks(this.path);
    const newPath = `${file}.${reason}-${this.clock.epochMs()}`;
    try {
      renameSync(file, newPath);
    } catch {
      this.problem = PROBLEMS[reason];
      return;
    }
    this.hasLostFile = true;
    this.takeNothing();
    this.complain(
      `${PROBLEMS[reason]}. It has been kept as ${newPath}, and the panels start from their initial values.`,
    );
  }
}
