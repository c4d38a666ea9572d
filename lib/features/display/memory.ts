import { orUndefined } from '../../base/errors';
import { isDate, isRecord, readPayload } from '../../values/basic';
import type { Contents } from '../../layers/content';
import type { Memory } from '../../memory/memory';
import type { ShowModifiers } from './options';

/** One field of a notice. JSON has no dates, so a Date is kept as `dateMs`. */
interface FieldRecord {
  field: string;
  value?: unknown;
  dateMs?: number;
}

export interface NoticeRecord {
  topic: string;
  fields: readonly FieldRecord[];
  message: ShowModifiers;
}

/** A running countdown has `endMs`, in milliseconds since 1970, and a paused one `leftMs`. */
export interface CountdownRecord {
  endMs?: number;
  leftMs?: number;
  message: ShowModifiers;
}

/** What one display brings back after a restart. */
export interface DisplayRecord {
  countdown?: CountdownRecord;
  notices: readonly NoticeRecord[];
}

export const NOTHING: DisplayRecord = { notices: [] };

/** A message may carry a picture, which has no place in the memory file. */
const MAX_MESSAGE_CHARACTERS = 4096;

/**
 * As many of a message's fields as fit, the shortest first. Those that begin with `_` belong to the
 * process that made them.
 */
export function storableMessage(message: ShowModifiers): ShowModifiers {
  const fields = Object.entries(message)
    .filter(([name]) => !name.startsWith('_'))
    .map(([name, value]) => orUndefined(() => JSON.stringify({ [name]: value as unknown })) ?? '{}')
    .sort((left, right) => left.length - right.length);
  const kept = {};
  let characters = 0;
  for (const json of fields) {
    characters += json.length;
    if (characters <= MAX_MESSAGE_CHARACTERS) Object.assign(kept, JSON.parse(json));
  }
  return kept;
}

export function fieldRecordsOf(contents: Contents): FieldRecord[] {
  return contents
    .filter(({ isDecoration }) => !isDecoration)
    .map(({ field: { name }, value }) => {
      if (isDate(value)) return { field: name, dateMs: value.getTime() };
      return { field: name, value: typeof value === 'bigint' ? String(value) : readPayload(value) };
    });
}

export function valueIn({ value, dateMs }: FieldRecord): unknown {
  return dateMs === undefined ? value : new Date(dateMs);
}

function isCountdownRecord(stored: unknown): stored is CountdownRecord {
  if (!isRecord(stored) || !isRecord(stored.message)) return false;
  return typeof (stored.endMs ?? stored.leftMs) === 'number';
}

function isNoticeRecord(stored: unknown): stored is NoticeRecord {
  return isRecord(stored) && Array.isArray(stored.fields) && isRecord(stored.message);
}

/** Whether a power cut before the next write would bring back something that has ended. */
function hasEnded(before: DisplayRecord, now: DisplayRecord): boolean {
  if (before.countdown && !now.countdown) return true;
  if (before.countdown?.endMs !== undefined && now.countdown?.endMs === undefined) return true;
  return before.notices.some(({ topic }) => !now.notices.some((each) => each.topic === topic));
}

/** One display's entry in the memory. An ending is written at once, and all else when the memory sees fit. */
export class DisplayMemory {
  private readonly key: string;
  private latest = NOTHING;

  constructor(
    private readonly memory: Memory,
    owner: string,
  ) {
    this.key = `display ${owner}`;
  }

  /** Leaves out what is damaged, and a countdown whose cancelling may have missed the disk. */
  read(): DisplayRecord {
    const stored = this.memory.get(this.key);
    if (!isRecord(stored)) return NOTHING;
    const countdown = isCountdownRecord(stored.countdown) ? stored.countdown : undefined;
    const notices = Array.isArray(stored.notices) ? stored.notices.filter(isNoticeRecord) : [];
    this.latest = { countdown, notices };
    return countdown && !this.memory.isUpToDate() ? { notices } : this.latest;
  }

  write(record: DisplayRecord): void {
    const before = this.latest;
    if (JSON.stringify(record) === JSON.stringify(before)) return;
    this.latest = record;
    const entry = record.countdown || record.notices.length > 0 ? record : undefined;
    if (hasEnded(before, record)) this.memory.save(this.key, entry);
    else this.memory.set(this.key, entry);
  }
}
