import {
  closeSync,
  fsyncSync,
  lstatSync,
  openSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  statSync,
  unlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { systemCode } from '../transport/faults';

const DRAFT_SUFFIX = /^\.new(-[0-9a-f-]{36})?$/;
/** A modification time that marks a failed write. Setting it needs neither disk space nor write access to the folder. */
const FAILURE_MARK = new Date('1980-02-02T00:00:00Z');
/** Linux gives up on a chain of symbolic links at this length too. */
const MOST_LINKS = 40;

/** The file that a symbolic link leads to, whether or not that exists yet. Any other path is returned as it is. */
export function followLinks(path: string): string {
  let file = path;
  for (let count = 0; count < MOST_LINKS; count++) {
    if (!lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) break;
    file = resolve(realpathSync(dirname(file)), readlinkSync(file));
  }
  return file;
}

/** Changes when the file is replaced or edited, but not when it is renamed. Undefined if there is no such file. */
export function stampOf(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
}

function withFile(path: string, flags: string, use: (fd: number) => void): void {
  const fd = openSync(path, flags, 0o600);
  try {
    use(fd);
  } finally {
    closeSync(fd);
  }
}

/** False if the file was not there, because another writer has deleted it. */
function unlessGone(action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return false;
    throw error;
  }
}

function draftsOf(file: string): string[] {
  const folder = dirname(file);
  const fileName = basename(file);
  return readdirSync(folder)
    .filter((name) => name.startsWith(fileName) && DRAFT_SUFFIX.test(name.slice(fileName.length)))
    .map((name) => join(folder, name));
}

/**
 * Replaces a file that other processes replace too. After a power cut it holds the old text or the new.
 *
 * Nobody waits, and there is no lock that a dead process could hold. Each writer prepares a draft.
 * The first to finish deletes the other drafts and renames its own, and the others start again.
 */
export class Replacer {
  private readonly draftSuffix = `.new-${crypto.randomUUID()}`;

  constructor(private readonly path: string) {}

  /** `compose` reads the file and returns its new text, once for each try. Returns the new stamp, or throws. */
  replace(compose: () => string, tries: number): string {
    try {
      for (let count = 0; count < tries; count++) {
        const stamp = this.tryToReplace(followLinks(this.path), compose);
        if (stamp !== undefined) return stamp;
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
      return draftsOf(followLinks(this.path)).length > 0;
    } catch (error) {
      return systemCode(error) !== 'ENOENT';
    }
  }

  /** Undefined if another writer was quicker. */
  private tryToReplace(file: string, compose: () => string): string | undefined {
    const draft = join(dirname(file), basename(file) + this.draftSuffix);
    const oldStamp = stampOf(file);
    withFile(draft, 'w', (fd) => {
      writeFileSync(fd, compose());
      fsyncSync(fd);
    });
    const newStamp = stampOf(draft);
    // A writer that has lost its draft must leave the others theirs, or none might ever finish.
    if (newStamp === undefined) return undefined;
    for (const other of draftsOf(file)) if (other !== draft) unlessGone(() => unlinkSync(other));
    // From here on, any writer that overtakes this one deletes its draft first.
    if (stampOf(file) !== oldStamp) return undefined;
    if (!unlessGone(() => renameSync(draft, file))) return undefined;
    // The rename is on the disk only once its folder is. Windows cannot open one, and need not.
    if (process.platform !== 'win32') withFile(dirname(file), 'r', fsyncSync);
    return newStamp;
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
