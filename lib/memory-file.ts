import { closeSync, fsyncSync, openSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Alarm, type Clock } from './clock';
import { LcdError, messageOf } from './errors';
import type { Memory } from './memory';
import { systemCode } from './transport/faults';
import { isRecord, type Stored } from './values';

const MEMORY_VERSION = 1;
/** An SD card wears out with writes. */
const WRITE_DELAY_MS = 3000;

function withFile(path: string, flags: string, use: (fd: number) => void): void {
  const fd = openSync(path, flags, 0o600);
  try {
    use(fd);
  } finally {
    closeSync(fd);
  }
}

/** After a crash or a power cut at any moment, the file holds either the old text or the new. */
function replaceAtomically(path: string, text: string): void {
  const draft = `${path}.new`;
  withFile(draft, 'w', (fd) => {
    writeFileSync(fd, text);
    fsyncSync(fd);
  });
  renameSync(draft, path);
  // The rename is on the disk only once its folder is. Windows cannot open one, and need not.
  if (process.platform !== 'win32') withFile(dirname(path), 'r', fsyncSync);
}

/** A memory in one JSON file. Trouble with the file is reported once, and never thrown. */
export class MemoryFile implements Memory {
  private loaded: Map<string, unknown> | undefined;
  private readonly delay: Alarm;
  private hasChanges = false;
  /** False if the file holds something that could be neither read nor moved aside. */
  private mayReplace = true;
  private hasReportedWrite = false;

  constructor(
    private readonly path: string,
    private readonly clock: Clock,
    private readonly report: (error: LcdError) => void,
  ) {
    this.delay = new Alarm(clock);
  }

  get(key: string): unknown {
    return this.values.get(key);
  }

  set(key: string, value: unknown): void {
    const { values } = this;
    if (JSON.stringify(value) === JSON.stringify(values.get(key))) return;
    if (value === undefined) values.delete(key);
    else values.set(key, value);
    this.hasChanges = true;
    if (!this.delay.isSet) this.delay.set(WRITE_DELAY_MS, () => this.flush());
  }

  keys(): string[] {
    return [...this.values.keys()];
  }

  save(key: string, value: unknown): void {
    this.set(key, value);
    this.flush();
  }

  isUpToDate(): boolean {
    return this.mayReplace && !this.hasReportedWrite;
  }

  flush(): void {
    this.delay.cancel();
    if (!this.hasChanges || !this.mayReplace) return;
    const stored = { version: MEMORY_VERSION, values: Object.fromEntries(this.values) };
    try {
      replaceAtomically(this.path, `${JSON.stringify(stored, null, 2)}\n`);
      this.hasChanges = false;
    } catch (error) {
      if (!this.hasReportedWrite)
        this.complain(
          `cannot be written (${messageOf(error)}). Values will not outlive a restart.`,
        );
      this.hasReportedWrite = true;
    }
  }

  /** The file is not touched until some node needs it. */
  private get values(): Map<string, unknown> {
    this.loaded ??= new Map(Object.entries(this.read()));
    return this.loaded;
  }

  private read(): Stored {
    let stored: unknown;
    try {
      stored = JSON.parse(readFileSync(this.path, 'utf8'));
    } catch (error) {
      if (systemCode(error) === 'ENOENT') return {};
      if (!(error instanceof SyntaxError))
        return this.leaveAlone(`cannot be read (${messageOf(error)})`);
    }
    const { version, values } = isRecord(stored)
      ? stored
      : { version: undefined, values: undefined };
    if (version === MEMORY_VERSION && isRecord(values)) return values;
    const isNewer = typeof version === 'number' && version > MEMORY_VERSION;
    return isNewer
      ? this.moveAside('newer', 'is from a newer release')
      : this.moveAside('damaged', 'is damaged');
  }

  private moveAside(suffix: string, problem: string): Stored {
    const newPath = `${this.path}.${suffix}-${this.clock.epochMs()}`;
    try {
      renameSync(this.path, newPath);
    } catch {
      return this.leaveAlone(problem);
    }
    this.complain(
      `${problem}. It has been kept as ${newPath}, and the panels start from their initial values.`,
    );
    return {};
  }

  private leaveAlone(problem: string): Stored {
    this.mayReplace = false;
    this.complain(`${problem}. It is left as it is, and values will not outlive a restart.`);
    return {};
  }

  private complain(problem: string): void {
    this.report(new LcdError('MEMORY_FAILED', `The memory file ${this.path} ${problem}`));
  }
}
