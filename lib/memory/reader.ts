import { readFileSync, renameSync } from 'node:fs';
import type { Clock } from '../base/clock';
import { messageOf } from '../base/errors';
import { type Entries, parseMemory } from './format';
import { systemCode } from '../transport/faults';

const PROBLEMS = { newer: 'is from a newer release', damaged: 'is damaged' };

/** Reads the memory file, and moves one that it cannot use out of the way. */
export class MemoryReader {
  /** What the file held when it could last be read. */
  entries: Entries = new Map();
  /** Why the file could be neither read nor moved aside. It must not be replaced then. */
  problem: string | undefined;
  /** What `entries` was parsed from. */
  private text: string | undefined;

  constructor(
    private readonly path: string,
    private readonly clock: Clock,
    private readonly complain: (problem: string) => void,
  ) {}

  get isMissing(): boolean {
    return this.text === undefined && this.problem === undefined;
  }

  read(): void {
    this.problem = undefined;
    try {
      this.take(readFileSync(this.path, 'utf8'));
    } catch (error) {
      if (systemCode(error) === 'ENOENT') this.takeNothing();
      else this.problem = `cannot be read (${messageOf(error)})`;
    }
  }

  private take(text: string): void {
    if (text === this.text) return;
    const parsed = parseMemory(text);
    if (typeof parsed === 'string') return this.moveAside(parsed);
    this.text = text;
    this.entries = parsed;
  }

  private takeNothing(): void {
    this.text = undefined;
    this.entries = new Map();
  }

  private moveAside(reason: keyof typeof PROBLEMS): void {
    const newPath = `${this.path}.${reason}-${this.clock.epochMs()}`;
    try {
      renameSync(this.path, newPath);
    } catch {
      this.problem = PROBLEMS[reason];
      return;
    }
    this.takeNothing();
    this.complain(
      `${PROBLEMS[reason]}. It has been kept as ${newPath}, and the panels start from their initial values.`,
    );
  }
}
