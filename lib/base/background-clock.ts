import type { Clock } from './clock';
import { systemClock } from './system-clock';

/** The system's clock, for housekeeping: its timers do not keep the process alive. */
export const backgroundClock: Clock = {
  ...systemClock,
  after(delayMs, action) {
    const handle = setTimeout(action, Math.ceil(delayMs)).unref();
    return { cancel: () => clearTimeout(handle) };
  },
};
