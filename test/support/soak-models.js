// What a relay and a finger should give, kept apart from the code under test.
const assert = require('node:assert/strict');

/** Rule: the pin takes only levels that a message, a timer or a stop has asked for. */
class RelayModel {
  rest = 0;
  pulse = undefined;
  /** The levels asked for since the pin was last known to have caught up. */
  allowed = new Set([0]);
  seen = new Set();

  get level() {
    return this.pulse?.level ?? this.rest;
  }

  ask(level, seconds) {
    this.pulse = seconds > 0 ? { level, seconds } : undefined;
    if (seconds === 0) this.rest = level;
    this.allowed.add(level);
    if (seconds < 1) this.allowed.add(this.rest);
  }

  endPulse() {
    this.pulse = undefined;
    this.allowed.add(this.rest);
  }

  check() {
    assert.deepEqual(
      [...this.seen].filter((level) => !this.allowed.has(level)),
      [],
      'the relay moved unasked',
    );
    this.seen.clear();
  }

  /** After a second of a healthy bus. */
  checkCaughtUp(pinLevel) {
    if (this.pulse?.seconds < 1) this.endPulse();
    this.check();
    assert.equal(pinLevel, this.level);
    this.allowed = new Set([this.level]);
  }
}

/** Rule: each press gives one press, one release, and the gesture that the finger made. */
class FingerModel {
  presses = [];
  heard = [];
  /** A fault may swallow a press, or end it early. */
  isDisturbed = false;

  get isDown() {
    return this.presses.length > 0 && this.presses.at(-1).upMs === undefined;
  }

  press(nowMs, isInDeploy) {
    this.presses.push({ downMs: nowMs, beganInDeploy: isInDeploy });
  }

  lift(nowMs, isInDeploy) {
    Object.assign(this.presses.at(-1), { upMs: nowMs, awaitsDeploy: isInDeploy });
  }

  splitPress(nowMs) {
    const { downMs } = this.presses.at(-1);
    this.presses.unshift({ downMs, upMs: nowMs });
  }

  endDeploy(nowMs) {
    for (const press of this.presses) {
      const ageMs = press.awaitsDeploy ? nowMs - press.upMs : 0;
      press.isStale ||= ageMs > 2000;
      press.beganInDeploy &&= press.upMs !== undefined;
      press.awaitsDeploy = false;
      // Too near the limit to say.
      this.isDisturbed ||= Math.abs(ageMs - 2000) < 150;
    }
  }

  patternOf({ downMs, upMs, isStale, beganInDeploy }) {
    if (isStale) return beganInDeploy ? '' : 'press (hold )?release ';
    if (upMs - downMs < 590) return 'press release click ';
    return upMs - downMs > 750 ? 'press hold release ' : 'press (hold release|release click) ';
  }

  check(nowMs, isSettled) {
    const heard = this.heard.map((event) => `${event} `).join('');
    assert.match(heard, /^(press (hold release |release (click )?))*(press (hold )?)?$/);
    const count = (event) => this.heard.filter((each) => each === event).length;
    assert.ok(count('press') <= this.presses.length, `${heard}from ${this.presses.length} presses`);
    assert.ok(
      count('hold') <=
        this.presses.filter(({ downMs, upMs = nowMs }) => upMs - downMs >= 590).length,
      'a hold that nobody made',
    );
    if (this.isDown || !isSettled) return;
    assert.equal(count('press'), count('release'));
    if (!this.isDisturbed)
      assert.match(
        heard,
        new RegExp(`^${this.presses.map((press) => this.patternOf(press)).join('')}$`),
      );
    Object.assign(this, { presses: [], heard: [], isDisturbed: false });
  }
}

module.exports = { FingerModel, RelayModel };
