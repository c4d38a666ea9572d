import { Alarm, type Clock } from '../base/clock';
import { LcdError, messageOf } from '../base/errors';
import type { Memory } from './memory';
import { WriteAllowance } from './allowance';
import { type Entries, formatMemory, fromJson, toJson } from './format';
import { MemoryReader } from './reader';
import { Replacer } from './replace';

const FIRST_RETRY_MS = 3000;
const LONGEST_RETRY_MS = 60_000;
/** After a run that lost a write, nothing is restored for this long: enough for every node of a slow board to start. */
const NO_RESTORE_MS = 60_000;
/** Trouble that comes and goes is reported no more often than this. */
const REPORT_GAP_MS = 3_600_000;

/** A value that is not on the disk yet. */
interface Change {
  /** Undefined forgets the key. */
  json: string | undefined;
  /** What the file held at the time. If it holds something else now, another process has changed it. */
  replaces: string | undefined;
  /** It came from `save`, and wins over another process's change. */
  isSaved: boolean;
  dueMs: number;
}

/** A memory in one JSON file, which other processes may share. Trouble with the file is reported, and never thrown. */
export class MemoryFile implements Memory {
  private readonly changes = new Map<string, Change>();
  private readonly reader: MemoryReader;
  private readonly replacer: Replacer;
  private readonly allowance: WriteAllowance;
  private readonly nextWrite: Alarm;
  /** Writes that have failed since the last one that succeeded. */
  private failures = 0;
  private hasJustTriedWriting = false;
  /** Whether the run before this one lost a write. Undefined until the file is first needed. */
  private hasLostWrite: boolean | undefined;
  private noRestoreUntilMs: number | undefined;
  private isTroubleKnown = false;
  private nextReportMs = -Infinity;

  /** With `backgroundClock`, a write that is waiting or failing does not keep the process alive. */
  constructor(
    private readonly path: string,
    private readonly clock: Clock,
    private readonly report: (error: LcdError) => void,
  ) {
    this.reader = new MemoryReader(path, clock, (problem) => this.complain(problem));
    this.replacer = new Replacer(path);
    this.allowance = new WriteAllowance(clock);
    this.nextWrite = new Alarm(clock);
  }

  get(key: string): unknown {
    this.read();
    const change = this.changes.get(key);
    return fromJson(change ? change.json : this.reader.entries.get(key));
  }

  keys(): string[] {
    this.read();
    return [...this.merged().keys()];
  }

  set(key: string, value: unknown): void {
    this.read();
    this.note(key, toJson(value), false);
    this.schedule();
  }

  save(key: string, value: unknown): void {
    this.read();
    this.note(key, toJson(value), true);
    if (this.changes.has(key)) this.write();
  }

  flush(): void {
    if (this.changes.size > 0 || this.failures > 0) this.write();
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
    this.noRestoreUntilMs ??= this.clock.monotonicMs() + NO_RESTORE_MS;
    if (this.hasLostWrite && this.clock.monotonicMs() < this.noRestoreUntilMs) return false;
    return this.failures === 0 && this.reader.problem === undefined;
  }

  /** Every use begins with this, because another process may have written since the last. */
  private read(): void {
    const { reader } = this;
    reader.read();
    this.hasLostWrite ??= !reader.isMissing && this.replacer.hasUnfinishedWrite();
    if (reader.problem !== undefined)
      this.noteTrouble(
        `${reader.problem}. It is left as it is, and values will not outlive a restart.`,
      );
    for (const [key, { isSaved, replaces }] of this.changes)
      if (!isSaved && reader.entries.get(key) !== replaces) this.changes.delete(key);
  }

  private note(key: string, json: string | undefined, isSaved: boolean): void {
    const replaces = this.reader.entries.get(key);
    const earlier = this.changes.get(key);
    // After a failure, what the file seems to hold may not have reached the disk.
    const isDiskSure = this.reader.problem === undefined && this.failures === 0;
    const repeatsEarlier = earlier !== undefined && earlier.json === json;
    if (repeatsEarlier && !isSaved) return;
    if (json === replaces && (isDiskSure || !isSaved)) {
      this.changes.delete(key);
      return;
    }
    const dueMs = earlier?.dueMs ?? this.clock.monotonicMs() + this.allowance.delayMs(key);
    this.changes.set(key, { json, replaces, isSaved, dueMs });
  }

  private merged(): Entries {
    const entries = new Map(this.reader.entries);
    for (const [key, { json }] of this.changes) {
      if (json === undefined) entries.delete(key);
      else entries.set(key, json);
    }
    return entries;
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

  private write(): void {
    this.hasJustTriedWriting = true;
    this.clock.soon(() => {
      this.hasJustTriedWriting = false;
    });
    try {
      this.replacer.replace(() => this.compose());
    } catch (error) {
      return this.retryLater(error);
    }
    for (const key of this.changes.keys()) this.allowance.spend(key);
    this.changes.clear();
    this.nextWrite.cancel();
    this.failures = 0;
    this.isTroubleKnown = false;
  }

  private compose(): string {
    this.read();
    if (this.reader.problem !== undefined) throw new Error(this.reader.problem);
    return formatMemory(this.merged());
  }

  private retryLater(error: unknown): void {
    const delayMs = Math.min(FIRST_RETRY_MS * 2 ** this.failures, LONGEST_RETRY_MS);
    this.failures++;
    this.nextWrite.set(delayMs, () => this.write());
    this.noteTrouble(
      `cannot be written (${messageOf(error)}). Until it can, values will not outlive a restart, and no port is restored to on.`,
    );
  }

  private noteTrouble(problem: string): void {
    const nowMs = this.clock.monotonicMs();
    if (this.isTroubleKnown || nowMs < this.nextReportMs) return;
    this.isTroubleKnown = true;
    this.nextReportMs = nowMs + REPORT_GAP_MS;
    this.complain(problem);
  }

  private complain(problem: string): void {
    this.report(new LcdError('MEMORY_FAILED', `The memory file ${this.path} ${problem}`));
  }
}
