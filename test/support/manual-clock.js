/** A Clock that moves only when told to. */
class ManualClock {
  nowMs = 0;
  epochAtStartMs = Date.UTC(2026, 0, 15, 12, 0, 0);
  timersFired = 0;
  timers = new Set();
  turns = [];

  monotonicMs() {
    return this.nowMs;
  }

  epochMs() {
    return this.epochAtStartMs + Math.floor(this.nowMs);
  }

  after(delayMs, action) {
    const timer = { dueMs: this.nowMs + delayMs, action };
    this.timers.add(timer);
    return { cancel: () => this.timers.delete(timer) };
  }

  /** A clock for what is not the host, such as a real chip. Its timers fire during `block` too. */
  outside = {
    monotonicMs: () => this.nowMs,
    after: (delayMs, action) =>
      this.after(
        delayMs,
        Object.assign(() => action(), { isOutside: true }),
      ),
  };

  soon(action) {
    this.turns.push(action);
  }

  /** One turn of the event loop. */
  turn() {
    for (const action of this.turns.splice(0)) action();
  }

  /** Every turn that is waiting, with no time passing. */
  settle() {
    while (this.turns.length > 0) this.turn();
  }

  advance(ms) {
    const endMs = this.nowMs + ms;
    this.settle();
    while (this.fireNext(endMs, () => true)) this.settle();
    this.nowMs = endMs;
  }

  /** Time passes while the host's event loop is busy. Its timers fire late, at the next `advance`. */
  block(ms) {
    const endMs = this.nowMs + ms;
    while (this.fireNext(endMs, ({ action }) => action.isOutside));
    this.nowMs = endMs;
  }

  fireNext(endMs, mayFire) {
    let next;
    for (const timer of this.timers)
      if (timer.dueMs <= endMs && mayFire(timer) && !(next?.dueMs <= timer.dueMs)) next = timer;
    if (!next) return false;
    this.timers.delete(next);
    this.nowMs = Math.max(this.nowMs, next.dueMs);
    this.timersFired++;
    next.action();
    return true;
  }
}

module.exports = { ManualClock };
