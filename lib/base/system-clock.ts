import type { Clock } from './clock';

export const systemClock: Clock = {
  monotonicMs: () => performance.now(),
  epochMs: () => Date.now(),
  after(delayMs, action) {
    const handle = setTimeout(action, Math.ceil(delayMs));
    return { cancel: () => clearTimeout(handle) };
  },
  soon(action) {
    setImmediate(action);
  },
};
