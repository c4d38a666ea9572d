// What the oracle knows of the flow's thermostats: their readings, and the pins that they raised.
const { portOf } = require('./flow');

/** The soak's thermostat is set to 21, with a band of 0.5. */
const STARTS_AT = 20.75;
const NO_READINGS = [null, 'unavailable'];

class Thermostats {
  /** By node id: the latest temperature, and when it came. */
  readings = new Map();
  /** By node id: whether the disk could take the action that disabled it. */
  disabled = new Map();
  /** By pin: the id of the thermostat that is the only reason for its being high. */
  raisedPins = new Map();

  constructor(oracle) {
    this.oracle = oracle;
  }

  /** Returns what to do once the message is done. */
  received({ id }, { payload, action }) {
    const { disk, host } = this.oracle;
    if (action === 'disable') return () => this.disabled.set(id, disk.isWritable);
    if (action === 'enable') this.disabled.delete(id);
    else if (NO_READINGS.includes(payload)) this.readings.delete(id);
    else if (typeof payload === 'number') this.readings.set(id, { payload, atMs: host.nowMs });
    return undefined;
  }

  processEnded() {
    this.readings.clear();
    this.raisedPins.clear();
    for (const [id, isOnDisk] of this.disabled) if (!isOnDisk) this.disabled.delete(id);
  }

  onPort(chipId, port) {
    const { flow } = this.oracle;
    return flow
      .filter(({ type, chip, d }) => type === 'rohm-lcd-thermostat' && chip === chipId && !d)
      .filter((config) => portOf(flow, config) === port);
  }

  /** Why it must be off whatever the temperature. `graceMs` is the time that it has to notice. */
  whyOff({ id, staleSeconds }, graceMs = 0) {
    const reading = this.readings.get(id);
    if (this.disabled.has(id)) return `${id} is disabled`;
    if (!reading) return `${id} has no reading`;
    const ageMs = this.oracle.host.nowMs - reading.atMs;
    return ageMs > staleSeconds * 1000 + graceMs ? `the reading of ${id} is stale` : undefined;
  }

  whyNotStart(config) {
    const isCold = this.readings.get(config.id)?.payload <= STARTS_AT;
    return this.whyOff(config) ?? (isCold ? undefined : `${config.id} is warm enough`);
  }

  /** One line for each pin that a thermostat has raised, and should have lowered by now. */
  pinsLeftHigh(graceMs) {
    const { flow, highPins } = this.oracle;
    return [...this.raisedPins].flatMap(([pin, id]) => {
      if (!highPins.has(pin)) return [];
      const [chipId, pinName] = pin.split('/');
      const port = flow.find((each) => each.id === chipId).ports.find((p) => p.port === pinName);
      const config = this.onPort(chipId, port).find((each) => each.id === id);
      const reason = config ? this.whyOff(config, graceMs) : `${id} has left it`;
      return reason ? [`${pin} is still high, but ${reason}`] : [];
    });
  }
}

module.exports = { Thermostats };
