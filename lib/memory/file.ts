import { Alarm, type Clock } from '../base/clock';
import { LcdError, messageOf } from '../base/errors';
import type { Memory } from './memory';
import { WriteAllowance } from './allowance';
import { type Contents, formatMemory, fromJson, toJson } from './format';
import { MemoryReader } from './reader';
import { Replacer } from './replace';

const FIRST_RETRY_MS = 3000;
const LONGEST_RETRY_MS = 60_000;
/** A write starts again if another process was quicker. While flows run, the rest is left to a later retry. */
const TRIES = 3;
/** No retry comes after a stop. */
const TRIES_AT_STOP = 50;
/** Once a lost write comes to light, nothing is restored for this long: enough for every node of a slow board to start. */
const NO_RESTORE_MS = 60_000;
/** Trouble that comes and goes is reported no more often than this. */
const REPORT_GAP_MS = 3_600_000;

/** A value that is not on the disk yet. */
interface Change {
  /** Undefined forgets the key. */
  json: string | undefined;
  /** It came from `save`, and wins over another process's change. */
  isSaved: boolean;
  dueMs: number;
}

/**
 * A memory in one JSON file, which other processes may share. Trouble with the file is reported, and never thrown.
 *
 * A lost write puts every stored key in doubt. The file lists each until it is next used, so the
 * doubt is still there for a chip or a node that sits out the next start.
 */
export class MemoryFile implements Memory {
  private readonly changes = new Map<string, Change>();
  private readonly reader: MemoryReader;
  private readonly replacer: Replacer;
  private readonly allowance: WriteAllowance;
  private readonly nextWrite: Alarm;
  /** Writes that have failed since the last one that succeeded. */
  private failures = 0;
  private hasJustTriedWriting = false;
  /** The keys that a lost write of the last run has put in doubt, until the file lists them. Undefined before the first read. */
  private newlyInDoubt: Set<string> | undefined;
  /** The last run lost a write, and nothing has asked to be restored since. */
  private isDoubtPending = false;
  private hasMissedValues = false;
  private noRestoreUntilMs = -Infinity;
  private isTroubleKnown = false;
  private nextReportMs = -Infinity;

  /** With `backgroundClock`, a write that is waiting or failing does not keep the process alive. */
  constructor(
    private readonly path: string,
    private readonly clock: Clock,
    private readonly report: (error: LcdError) => void,
  ) {
    this.reader = new MemoryReader(path, clock, (problem) => report(this.errorOf(problem)));
    this.replacer = new Replacer(path);
    this.allowance = new WriteAllowance(clock);
    this.nextWrite = new Alarm(clock);
  }

  get(key: string): unknown {
    this.read();
    const change = this.changes.get(key);
    if (change) return fromJson(change.json);
    const json = this.reader.entries.get(key);
    if (this.reader.problem !== undefined && json === undefined) this.hasMissedValues = true;
    if (this.isInDoubt(key)) {
      this.barRestores();
      // Writing it again takes it off the list.
      this.note(key, json, false);
      this.schedule();
    }
    return fromJson(json);
  }

  keys(): string[] {
    this.read();
    return [...this.merged().entries.keys()];
  }

  set(key: string, value: unknown): void {
    this.read();
    this.note(key, toJson(value), false);
    this.schedule();
  }

  save(key: string, value: unknown): LcdError | undefined {
    this.read();
    this.note(key, toJson(value), true);
    return this.changes.has(key) ? this.write() : undefined;
  }

  flush(): void {
    if (this.changes.size > 0 || this.failures > 0) this.write(TRIES_AT_STOP);
    else this.nextWrite.cancel();
  }

  /** Writes what it can, and does not try again. */
  close(): void {
    this.flush();
    this.nextWrite.cancel();
  }

  isUpToDate(): boolean {
    this.read();
    // Only a real write shows a full disk. One will do for all the ports that are restored together.
    if (!this.hasJustTriedWriting && this.failures === 0) this.write();
    if (this.isDoubtPending) this.barRestores();
    this.isDoubtPending = false;
    if (this.clock.monotonicMs() < this.noRestoreUntilMs) return false;
    return this.failures === 0 && this.reader.problem === undefined;
  }

  hasForgotten(): boolean {
    this.read();
    return this.reader.hasLostFile || this.hasMissedValues;
  }

  private barRestores(): void {
    this.noRestoreUntilMs = this.clock.monotonicMs() + NO_RESTORE_MS;
  }

  private isInDoubt(key: string): boolean {
    return this.reader.inDoubt.has(key) || this.newlyInDoubt?.has(key) === true;
  }

  /** Every use begins with this, because another process may have written since the last. */
  private read(isForced = false): void {
    const { reader } = this;
    const before = reader.entries;
    reader.read(isForced);
    if (reader.problem !== undefined)
      return this.noteTrouble(
        `${reader.problem}. It is left as it is, and values will not outlive a restart.`,
      );
    if (this.newlyInDoubt === undefined) {
      this.isDoubtPending = !reader.isMissing && this.replacer.hasUnfinishedWrite();
      this.newlyInDoubt = new Set(this.isDoubtPending ? reader.entries.keys() : []);
    }
    if (reader.entries === before) return;
    // A value that is waiting here must not undo an off that another process has written since.
    for (const [key, { isSaved }] of this.changes)
      if (!isSaved && reader.entries.get(key) !== before.get(key)) this.changes.delete(key);
  }

  private note(key: string, json: string | undefined, isSaved: boolean): void {
    const earlier = this.changes.get(key);
    const repeatsEarlier = earlier !== undefined && earlier.json === json;
    if (repeatsEarlier && !isSaved) return;
    const isInFile = json === this.reader.entries.get(key) && !this.isInDoubt(key);
    // After a failure, what the file seems to hold may not have reached the disk.
    const isDiskSure = this.reader.problem === undefined && this.failures === 0;
    if (isInFile && (isDiskSure || !isSaved)) {
      this.changes.delete(key);
      return;
    }
    const dueMs = earlier?.dueMs ?? this.clock.monotonicMs() + this.allowance.delayMs(key);
    this.changes.set(key, { json, isSaved, dueMs });
  }

  private merged(): Contents {
    const entries = new Map(this.reader.entries);
    for (const [key, { json }] of this.changes) {
      if (json === undefined) entries.delete(key);
      else entries.set(key, json);
    }
    const unchanged = [...entries.keys()].filter((key) => !this.changes.has(key));
    return { entries, inDoubt: new Set(unchanged.filter((key) => this.isInDoubt(key))) };
  }

  /** Sets the alarm for the change that is due first. A retry that is waiting takes all changes along. */
  private schedule(): void {
    if (this.failures > 0) return;
    if (this.changes.size === 0) return this.nextWrite.cancel();
    const dueMs = Math.min(...[...this.changes.values()].map((change) => change.dueMs));
    this.nextWrite.set(Math.max(0, dueMs - this.clock.monotonicMs()), () => this.writeIfDue());
  }

  /** The change that the alarm was set for may have been taken back since. */
  private writeIfDue(): void {
    this.read();
    const nowMs = this.clock.monotonicMs();
    if ([...this.changes.values()].some(({ dueMs }) => dueMs <= nowMs)) this.write();
    else this.schedule();
  }

  private write(tries = TRIES): LcdError | undefined {
    this.hasJustTriedWriting = true;
    this.clock.soon(() => {
      this.hasJustTriedWriting = false;
    });
    try {
      const stamp = this.replacer.replace(() => this.compose(), tries);
      this.reader.take(this.merged(), stamp);
    } catch (error) {
      return this.retryLater(error);
    }
    for (const key of this.changes.keys()) this.allowance.spend(key);
    this.changes.clear();
    this.newlyInDoubt?.clear();
    this.nextWrite.cancel();
    this.failures = 0;
    this.isTroubleKnown = false;
    return undefined;
  }

  private compose(): string {
    // Two quick writes by another process can leave the stamp as it was.
    this.read(true);
    if (this.reader.problem !== undefined) throw new Error(this.reader.problem);
    return formatMemory(this.merged());
  }

  private retryLater(cause: unknown): LcdError {
    const delayMs = Math.min(FIRST_RETRY_MS * 2 ** this.failures, LONGEST_RETRY_MS);
    this.failures++;
    this.nextWrite.set(delayMs, () => this.write());
    const problem = `cannot be written (${messageOf(cause)}). Until it can, values will not outlive a restart, and no port is restored to on.`;
    this.noteTrouble(problem);
    return this.errorOf(problem);
  }

  private noteTrouble(problem: string): void {
    const nowMs = this.clock.monotonicMs();
    if (this.isTroubleKnown || nowMs < this.nextReportMs) return;
    this.isTroubleKnown = true;
    this.nextReportMs = nowMs + REPORT_GAP_MS;
    this.report(this.errorOf(problem));
  }

  private errorOf(problem: string): LcdError {
    return new LcdError('MEMORY_FAILED', `The memory file ${this.path} ${problem}`);
  }
}
