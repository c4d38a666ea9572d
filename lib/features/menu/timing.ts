import type { MenuSettings } from './options';
import type { MenuMode } from './view';

const REPEAT_AFTER_MS = 500;
const REPEAT_EVERY_MS = 150;
const ERROR_MS = 1000;
/** How long a set point shows its true value after an error. */
const TRUE_VALUE_MS = 2000;

export interface MenuDeadline {
  afterMs: number;
  then: 'list' | 'commit' | 'close';
}

/** What a menu does next if no key comes, and when. Undefined if it waits for ever. */
export function deadlineOf(
  mode: MenuMode,
  isDraftMoved: boolean,
  { isSetPoint, commitSeconds, timeoutSeconds }: MenuSettings,
): MenuDeadline | undefined {
  const timeoutMs = timeoutSeconds * 1000 || Infinity;
  const commitMs = commitSeconds * 1000;
  if (mode === 'closed') return undefined;
  if (mode === 'failed') return { afterMs: ERROR_MS, then: 'list' };
  if (isSetPoint && mode === 'list') return { afterMs: TRUE_VALUE_MS, then: 'close' };
  if (isSetPoint && mode === 'edit' && isDraftMoved && commitMs <= timeoutMs)
    return { afterMs: commitMs, then: 'commit' };
  return timeoutMs < Infinity ? { afterMs: timeoutMs, then: 'close' } : undefined;
}

/** For one press. Told how long its key has been down, it says whether the key should act again. */
export function repeatTimer(): (heldMs: number) => boolean {
  let nextMs = REPEAT_AFTER_MS;
  return (heldMs) => {
    if (heldMs < nextMs) return false;
    nextMs = heldMs + REPEAT_EVERY_MS;
    return true;
  };
}
