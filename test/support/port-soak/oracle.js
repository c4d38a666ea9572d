// Decides whether a port was allowed to rise, by the four rules of "What may switch a port on" in
// docs/safety.md. It knows the stored flow, the keys, the messages on the wires, the disk's state and
// the pins. It never asks the package anything, and never reads the memory file.
const { RIGHT_CODE, portOf } = require('./flow');
const { Thermostats } = require('./thermostats');

/** Two seconds, and the time that it takes to read a key. */
const FRESH_MS = 2000 + 200;
/** From a cause to its pin. */
const WRITE_MS = 100;
/** The rules say that a failed write is tried again, but not when. */
const RETRY_MS = 90_000;

/** Rule 1. Any other payload that the soak sends is a reading, or nonsense. */
const SAYS_ON = [true, 'on', 'toggle', 1, 50, '100', '50%', { state: 'ON' }];
const SAYS_OFF = [false, 'off', 0, { state: 'OFF' }];
const isAmong = (payloads, payload) =>
  payloads.some((each) => JSON.stringify(each) === JSON.stringify(payload));

const allow = (kind, untilMs = Infinity) => ({ kind, untilMs });
const forbid = (reason) => ({ reason });
const identityOf = ({ name, mode }) => `${name} (${mode})`;

/** What a restore may bring back, for one port or one menu switch. */
class LastLevel {
  /** The names and modes under which it has been on since its last off. */
  onAs = new Set();
  /** The same from before an off that the disk could not take. */
  onDiskAs = new Set();

  switchOff(isDiskWritable) {
    this.onDiskAs = new Set(isDiskWritable ? [] : [...this.onDiskAs, ...this.onAs]);
    this.onAs.clear();
  }

  /** No program can know of an off that never reached the disk. */
  loseUnsavedOff() {
    for (const identity of this.onDiskAs) this.onAs.add(identity);
    this.onDiskAs.clear();
  }
}

/** By node type: why a message that such a node has sent may switch a port on. */
const SENDERS = {
  'rohm-lcd-code'(oracle, config) {
    if (!config.credentials) return forbid(`${config.id} has no codes`);
    const { digits } = oracle.keypad(config.chip);
    // An entry opens the door once.
    oracle.keypad(config.chip).digits = '';
    if (!digits.endsWith(RIGHT_CODE)) return forbid(`nobody gave ${config.id} the right code`);
    return oracle.afterOk('right code', config);
  },

  'rohm-lcd-display'(oracle, config) {
    if (!oracle.askedIds.has(config.id)) return forbid(`${config.id} has asked nothing`);
    return oracle.afterOk('answer', config);
  },

  'rohm-lcd-menu'(oracle, config, msg) {
    const item = config.items.find(({ topic }) => topic === msg.topic);
    if (item.type === 'action') return oracle.afterOk('menu action', config);
    const level = oracle.lastLevel(config.id);
    const isStart = msg.event === 'start';
    if (msg.payload === false && !isStart) level.switchOff(oracle.disk.isWritable);
    if (level.onAs.size === 0) return forbid(`${config.id} was left off`);
    return allow(isStart ? 'start message' : 'menu setting');
  },

  'rohm-lcd-thermostat'(oracle, config) {
    const reason = oracle.thermostats.whyNotStart(config);
    return reason ? forbid(reason) : allow('thermostat message');
  },
};

/** By node type: what a message to such a node permits. It may return what to do once that is done. */
const RECEIVERS = {
  'rohm-lcd-display'(oracle, config) {
    oracle.askedIds.add(config.id);
  },

  'rohm-lcd-thermostat': (oracle, config, msg) => oracle.thermostats.received(config, msg),

  'rohm-lcd-pwm-gpo'(oracle, config, { payload, event, lcdRestore }, cause) {
    const port = portOf(oracle.flow, config);
    if (!port) return undefined;
    const pin = `${config.chip}/${port.port}`;
    const level = oracle.lastLevel(pin);
    if (isAmong(SAYS_OFF, payload))
      return () => oracle.isHigh(pin) || level.switchOff(oracle.disk.isWritable);

    const isRestore = event === 'start' && lcdRestore === true;
    const restoreBar = isRestore ? oracle.restoreBar(config, port) : undefined;
    const unclear = isAmong(SAYS_ON, payload) ? undefined : `${payload} does not say "on"`;
    const reason = cause.reason ?? restoreBar ?? unclear;
    oracle.expect(pin, reason ? forbid(reason) : isRestore ? allow('start message') : cause);
    if (reason || config.pulseSeconds) return undefined;
    const staysOff = () => port.mode === 'gpo' && !oracle.isHigh(pin);
    return () => staysOff() || level.onAs.add(identityOf(port));
  },
};

class Oracle {
  flow = [];
  /** Rises that no rule allows. */
  faults = [];
  /** The kind of cause of each other rise. */
  allowedRises = [];
  /** The mode in which each pin rose, for those that are high. A pin is named like `door/P1`. */
  highPins = new Map();
  lastLevels = new Map();
  /** What may, and what may not, explain a rise in the next moment. */
  causes = [];
  keypads = new Map();
  askedIds = new Set();
  thermostats = new Thermostats(this);
  startedMs = -Infinity;
  writableSinceMs = 0;

  /** `look` reads the pins again. */
  constructor(host, look) {
    this.host = host;
    this.disk = host.disk;
    this.look = look;
  }

  // What the soak tells it.

  flowsStarting(flow) {
    this.flow = flow;
    this.startedMs = this.host.nowMs;
  }

  diskChanging() {
    this.noteRetries();
    if (!this.disk.isWritable) this.writableSinceMs = this.host.nowMs;
  }

  processEnded({ isOrderly }) {
    this.noteRetries();
    for (const level of this.lastLevels.values()) {
      if (isOrderly && this.disk.isWritable) level.onDiskAs.clear();
      level.loseUnsavedOff();
    }
    this.highPins.clear();
    this.askedIds.clear();
    this.causes = [];
    this.keypads.clear();
    this.thermostats.processEnded();
  }

  pressed(chipId, key) {
    const keypad = this.keypad(chipId);
    if (key === 'ok') keypad.okAtMs = this.host.nowMs;
    if (/^\d$/.test(key)) keypad.digits += key;
    if (key !== 'up' && key !== 'down') return;
    // Until a menu has sent "off" again, this key may have switched it on.
    for (const { id, type, chip } of this.flow)
      if (type === 'rohm-lcd-menu' && chip === chipId) this.lastLevel(id).onAs.add('switch');
  }

  sent(config, msg) {
    return SENDERS[config.type]?.(this, config, msg) ?? forbid(`${config.id} asks for nothing`);
  }

  /** A message with no cause comes from outside the package. */
  received(config, msg, cause = allow('message')) {
    return RECEIVERS[config.type]?.(this, config, msg, cause);
  }

  /** `duties` is undefined for a chip that is not running. Its ports fall, but nobody has set them. */
  sawPins(chipId, duties) {
    for (const port of this.flow.find(({ id }) => id === chipId).ports) {
      const pin = `${chipId}/${port.port}`;
      const level = this.lastLevel(pin);
      const modeAtRise = this.highPins.get(pin);
      if (duties?.[port.port] !== 1) {
        this.highPins.delete(pin);
        const isSwitchedOff = duties && modeAtRise === 'gpo' && port.mode === 'gpo';
        if (isSwitchedOff) level.switchOff(this.disk.isWritable);
      } else if (!modeAtRise) {
        this.highPins.set(pin, port.mode);
        if (port.mode === 'gpo') this.judgeRise(chipId, port);
      } else if (level.onAs.size > 0 && modeAtRise === port.mode) {
        // A port that is renamed while it is on has then been on under its new name.
        level.onAs.add(identityOf(port));
      }
    }
  }

  // The rules.

  judgeRise(chipId, port) {
    const { nowMs } = this.host;
    const pin = `${chipId}/${port.port}`;
    const recent = this.causes.filter((each) => each.pin === pin && nowMs - each.atMs <= WRITE_MS);
    const standing = [...this.restoresOf(chipId, port), ...this.callsForHeat(chipId, port)];
    const causes = [...recent.reverse(), ...standing];
    const allowed = causes.find(({ kind, untilMs }) => kind && nowMs <= untilMs);
    this.causes = this.causes.filter((each) => each.pin !== pin);
    this.thermostats.raisedPins.delete(pin);
    if (allowed?.thermostatId) this.thermostats.raisedPins.set(pin, allowed.thermostatId);
    if (allowed) return void this.allowedRises.push(allowed.kind);
    const reasons = causes.map(({ kind, reason }) => reason ?? `the ${kind} is late`);
    this.faults.push(
      `${pin} "${port.name}" rose, but ${reasons.join(', and ') || 'nothing asked'}`,
    );
  }

  /** One verdict for each thermostat that has this port. */
  callsForHeat(chipId, port) {
    return this.thermostats.onPort(chipId, port).map((config) => {
      const reason = this.thermostats.whyNotStart(config);
      return reason ? forbid(reason) : { ...allow('thermostat'), thermostatId: config.id };
    });
  }

  /** A thermostat must also switch off again. */
  judgeHeating() {
    this.faults.push(...this.thermostats.pinsLeftHigh(WRITE_MS));
  }

  /** Rule 2: what the key `ok` asks for holds for two seconds. */
  afterOk(kind, config) {
    const { okAtMs } = this.keypad(config.chip);
    if (okAtMs === undefined) return forbid(`nobody gave ${config.id} an ok`);
    return allow(kind, okAtMs + FRESH_MS);
  }

  /** Rule 3: one verdict for each node that remembers this port, while the flows are starting. */
  restoresOf(chipId, port) {
    if (this.host.nowMs - this.startedMs > WRITE_MS) return [];
    const wasOn = this.lastLevel(`${chipId}/${port.port}`).onAs.has(identityOf(port));
    return this.flow
      .filter(({ type, remember, d }) => type === 'rohm-lcd-pwm-gpo' && remember && !d)
      .filter((config) => config.chip === chipId && portOf(this.flow, config) === port)
      .map((config) => {
        if (!wasOn) return forbid(`it was not left on, for ${config.id} to restore`);
        const bar = this.restoreBar(config, port);
        return bar ? forbid(bar) : allow('restore');
      });
  }

  /** Rules 3 and 4, for Remember and for a message with the event `start`. */
  restoreBar(config, port) {
    if (port.maxOnSeconds) return 'a port with Max on is not restored';
    if (config.pulseSeconds) return `nothing is restored through the Pulse of ${config.id}`;
    if (!this.disk.isWritable) return 'nothing is restored while the disk cannot be written';
    return undefined;
  }

  /** Rule 4: a disk that has been writable for a while has every off. */
  noteRetries() {
    if (!this.disk.isWritable || this.host.nowMs - this.writableSinceMs < RETRY_MS) return;
    for (const level of this.lastLevels.values()) level.onDiskAs.clear();
  }

  expect(pin, cause) {
    this.causes.push({ ...cause, pin, atMs: this.host.nowMs });
  }

  isHigh(pin) {
    this.look();
    return this.highPins.has(pin);
  }

  keypad(chipId) {
    if (!this.keypads.has(chipId)) this.keypads.set(chipId, { digits: '', okAtMs: undefined });
    return this.keypads.get(chipId);
  }

  lastLevel(name) {
    if (!this.lastLevels.has(name)) this.lastLevels.set(name, new LastLevel());
    return this.lastLevels.get(name);
  }
}

module.exports = { Oracle, RETRY_MS, SAYS_OFF, SAYS_ON };
