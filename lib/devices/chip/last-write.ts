import type { Channel } from '../../bus/channel';
import type { LcdError } from '../../base/errors';
import type { Step } from '../../model/state';
import { deviceFailed } from '../../transport/faults';

// The write at a stop. Nothing comes after it to heal a failure, and it must not yield, since the
// process may be exiting.

const ATTEMPTS = 5;
const RETRY_PAUSE_NS = 2e6;

/** For tidying up after a failure, when the first error is the one worth reporting. */
export function ignoringErrors(action: () => void): void {
  try {
    action();
  } catch {
    // The line is gone too.
  }
}

function writeWithRetries(channel: Channel, bytes: Uint8Array): void {
  for (let attempt = 1; ; attempt++) {
    try {
      return channel.write(bytes);
    } catch (error) {
      ignoringErrors(() => channel.deselect());
      if (attempt === ATTEMPTS) throw error;
      channel.link.wait(RETRY_PAUSE_NS);
    }
  }
}

interface Ending {
  /** A chip that was never set up is written to only if all its lines can be claimed. */
  hasStarted: boolean;
  isBlank: boolean;
}

/** Returns the fault if some step did not get out. */
export function sendLastSteps(
  channel: Channel,
  steps: readonly Step[],
  { hasStarted, isBlank }: Ending,
): LcdError | undefined {
  const { link, protocol } = channel;
  try {
    if (!hasStarted) link.open(true);
    for (const step of steps) {
      if (step instanceof Uint8Array) writeWithRetries(channel, step);
      else link.wait(step.pauseMs * 1e6);
    }
    if (!isBlank) protocol.releaseOutputs?.(link);
    return undefined;
  } catch (error) {
    return deviceFailed('The bus', error);
  } finally {
    // This forces every port low, so it is worth most when the write has failed.
    if (isBlank) ignoringErrors(() => protocol.forceOutputsOff?.(link));
  }
}
