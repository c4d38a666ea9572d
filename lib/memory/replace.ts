import {
  closeSync,
  fsyncSync,
  openSync,
  readdirSync,
  renameSync,
  statSync,
  unlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { systemCode } from '../transport/faults';

const DRAFT_SUFFIX = /^\.new(-[0-9a-f-]{36})?$/;
/** How long a writer that was overtaken waits before each new try, at most. */
const PAUSES_MS = [10, 20, 40, 80, 160, 320, 640, 1280];
/** A modification time that marks a failed write. Setting it needs neither disk space nor write access to the folder. */
const FAILURE_MARK = new Date('1980-02-02T00:00:00Z');

function withFile(path: string, flags: string, use: (fd: number) => void): void {
  const fd = openSync(path, flags, 0o600);
  try {
    use(fd);
  } finally {
    closeSync(fd);
  }
}

/** The length is random, or two writers could keep overtaking each other in step. */
function sleepUpTo(longestMs: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, longestMs * Math.random());
}

/** Another writer may have been quicker. */
function removeIfThere(path: string): void {
  try {
    unlinkSync(path);
  } catch (error) {
    if (systemCode(error) !== 'ENOENT') throw error;
  }
}

/**
 * Replaces a file that other processes replace too. After a power cut it holds the old text or the new.
 *
 * There is no lock, which a dead or frozen process could hold. A writer creates its own draft, deletes
 * all others, and only then reads the file. Whoever read it earlier now has no draft to rename, and starts again.
 */
export class Replacer {
  private readonly draft: string;

  constructor(private readonly path: string) {
    this.draft = `${path}.new-${crypto.randomUUID()}`;
  }

  /** `compose` reads the file and returns its new text. It may be called several times. Throws if the write fails. */
  replace(compose: () => string): void {
    try {
      for (const pauseMs of PAUSES_MS) {
        if (this.attempt(compose)) return;
        sleepUpTo(pauseMs);
      }
      throw new Error('another process keeps writing it');
    } catch (error) {
      this.markFailure();
      throw error;
    }
  }

  /** Whether the last write, by any process, failed or was cut short. A write that succeeds clears the traces. */
  hasUnfinishedWrite(): boolean {
    try {
      if (statSync(this.path).mtimeMs === FAILURE_MARK.getTime()) return true;
      return this.drafts().length > 0;
    } catch (error) {
      return systemCode(error) !== 'ENOENT';
    }
  }

  /** False if another writer overtook this one. */
  private attempt(compose: () => string): boolean {
    withFile(this.draft, 'w', (fd) => {
      for (const draft of this.drafts())
        if (basename(draft) !== basename(this.draft)) removeIfThere(draft);
      writeFileSync(fd, compose());
      fsyncSync(fd);
    });
    try {
      renameSync(this.draft, this.path);
    } catch (error) {
      if (systemCode(error) === 'ENOENT') return false;
      throw error;
    }
    // The rename is on the disk only once its folder is. Windows cannot open one, and need not.
    if (process.platform !== 'win32') withFile(dirname(this.path), 'r', fsyncSync);
    return true;
  }

  private drafts(): string[] {
    const folder = dirname(this.path);
    const fileName = basename(this.path);
    return readdirSync(folder)
      .filter((name) => name.startsWith(fileName) && DRAFT_SUFFIX.test(name.slice(fileName.length)))
      .map((name) => join(folder, name));
  }

  /** For a failure that leaves no draft behind, as in a read-only folder. */
  private markFailure(): void {
    try {
      utimesSync(this.path, FAILURE_MARK, FAILURE_MARK);
    } catch {
      // A wholly read-only disk cannot record the failure.
    }
  }
}
