const { isDeepStrictEqual } = require('node:util');
const { setBitIndexes, toHex } = require('../../dist/lib/base/bits');
const { Bus } = require('../../dist/lib/bus/bus');
const { readBusSettings } = require('../../dist/lib/bus/settings');
const { readFormatSettings } = require('../../dist/lib/glass/options');
const { attachDisplay } = require('../../dist/lib/features/display/attach');
const { DISPLAY_EVENTS } = require('../../dist/lib/features/display/options');
const { Requests } = require('../../dist/lib/base/freshness');
const { volatileMemory } = require('../../dist/lib/memory/memory');
const { ChipPanel } = require('../../dist/lib/assembly/chip-panel');
const { planPanel } = require('../../dist/lib/assembly/plan');
const { readPortCommand, readLevelSettings } = require('../../dist/lib/panel/ports/command');
const { createTransport } = require('../../dist/lib/transport/create');
const { readField } = require('./glass');
const { ManualClock } = require('./manual-clock');

function makeBus(config = {}, { clock = new ManualClock(), host } = {}) {
  const settings = readBusSettings(config);
  return new Bus(settings, createTransport(settings, clock, host), clock);
}

/** A simulated chip with no driver attached. */
const simulate = (settings, clock) => settings.model.protocol.simulate(settings, clock);

/** The addresses that a simulated chip is driving on. */
function litOn(chip, picture = 'lit') {
  return setBitIndexes(chip.outputs()[picture]).map((index) =>
    chip.circuit.space.addresses.format(index),
  );
}

/** Requests wait in the rig's `heldRequests` while it has that list, as they do in a deploy. */
const homeOf = (rig = { memory: volatileMemory(), clock: new ManualClock() }) => ({
  id: rig.config?.id ?? 'chip',
  memory: rig.memory,
  requests: new Requests(rig.clock, (action) =>
    rig.heldRequests ? rig.heldRequests.push(action) : action(),
  ),
});

/**
 * Hosts one feature as a node does. `close` gives up its claims, as the start of a deploy does, and
 * `remove` also stops what it has kept, as the end of a deploy that has deleted the node does.
 */
function hostOn(panel, id) {
  const releases = [];
  const keptByKind = new Map();
  const close = () => releases.splice(0).forEach((release) => release());
  return {
    id,
    panel,
    keep(kind, create) {
      if (!keptByKind.has(kind)) keptByKind.set(kind, create());
      return keptByKind.get(kind);
    },
    onClose: (release) => releases.push(release),
    afterStart: (action) => panel.screen.clock.soon(action),
    close,
    remove() {
      const kept = [...keptByKind.values()];
      keptByKind.clear();
      close();
      for (const each of kept) each.stop();
    },
  };
}

/** A started panel on a manual clock, with what it wrote and the keys that it heard. */
class Rig {
  /** Every write, as hex. */
  writes = [];
  keys = [];
  displayCount = 0;

  constructor(config = {}, bus = makeBus(), chip = undefined, memory = volatileMemory()) {
    this.config = config;
    this.bus = bus;
    this.clock = bus.clock;
    this.memory = memory;
    this.panel = new ChipPanel(bus, planPanel(config), homeOf(this));
    this.values = attachDisplay(hostOn(this.panel, ''));
    this.wiredChip = chip;
    const { channel } = this.panel.chip.connection;
    const write = channel.write.bind(channel);
    channel.write = (bytes, timing) => {
      write(bytes, timing);
      this.writes.push(toHex(bytes));
    };
    this.panel.keys.free.listen(
      (change) => change.type === 'held' || this.keys.push(`${change.type} ${change.key.name}`),
    );
    this.clock.settle();
    this.startUp = this.writes.splice(0);
  }

  get chip() {
    return this.wiredChip ?? this.panel.chip.simulated;
  }

  get lit() {
    return litOn(this.chip);
  }

  get ports() {
    return this.chip.outputs().ports;
  }

  read(field = 'main') {
    return readField(this.panel.screen.glass.layout.fields[field], this.lit);
  }

  /** Shows a value and returns what the field then reads. `options` holds node properties and message fields alike. */
  show(payload, options = {}) {
    this.values.show(options.field, payload, options, readFormatSettings(options));
    this.shown = this.values.contents;
    this.clock.settle();
    const { fields } = this.panel.screen.glass.layout;
    return Object.hasOwn(fields, options.field ?? 'main') ? this.read(options.field) : undefined;
  }

  /** What a display node with these properties keeps on the panel. `events` lists what it has sent. */
  display(properties = {}, ownListener = undefined) {
    const events = [];
    const listener =
      ownListener ??
      ((event, { topic }) => events.push(topic === undefined ? event : `${topic} ${event}`));
    const host = hostOn(this.panel, `display ${this.displayCount++}`);
    const deploy = (change) => {
      const { tieBreak = 0, ...options } = { events: DISPLAY_EVENTS, ...properties, ...change };
      host.close();
      return attachDisplay(host, options, listener, [tieBreak]);
    };
    const display = deploy();
    const settled =
      (action) =>
      (...given) => {
        action(...given);
        this.clock.settle();
      };
    this.clock.settle();
    return {
      display,
      events,
      send: settled((payload, msg = {}) => display.show(properties.field, payload, msg)),
      act: settled((action, msg = {}) => display.act(action, msg)),
      edit: settled(deploy),
      stop: settled(() => {
        host.close();
        display.stop();
      }),
    };
  }

  act(action) {
    this.panel.act(action);
    this.clock.settle();
  }

  /** Returns the answers so far: each a percentage or an error. */
  setPort(port, payload, options = {}) {
    const answers = [];
    this.panel.ports.set(
      port,
      readPortCommand(payload, options, readLevelSettings(options)),
      (error, percent) => answers.push(error ?? percent),
    );
    this.clock.settle();
    return answers;
  }

  /**
   * Each different value that `read` gives from now on, at every change of the chip's pins. Assert
   * on the list afterwards: inside a listener, the driver would take a failure for the bus's.
   */
  watch(read) {
    const seen = [read()];
    this.chip.changed.listen(() => {
      const now = read();
      if (!isDeepStrictEqual(now, seen.at(-1))) seen.push(now);
    });
    return seen;
  }

  /** Changes some of the chip's properties, as a deploy does. */
  edit(change, bus = this.bus) {
    this.config = { ...this.config, ...change };
    this.panel.reconfigure(bus, planPanel(this.config));
    this.clock.settle();
  }

  /** Does `action` at the start of a deploy that then takes `ms`. */
  duringDeploy(ms, action) {
    const held = [];
    this.heldRequests = held;
    action();
    this.clock.advance(ms);
    this.heldRequests = undefined;
    for (const request of held) request();
    this.clock.settle();
  }

  /** The writes that an action causes. */
  writesOf(action) {
    this.writes.length = 0;
    action();
    this.clock.settle();
    return this.writes.splice(0);
  }

  /** Closes a switch for `downMs`, then waits for `upMs`. */
  tap(number, downMs = 100, upMs = 150) {
    this.chip.keys.set(number, true);
    this.clock.advance(downMs);
    this.chip.keys.set(number, false);
    this.clock.advance(upMs);
  }
}

module.exports = { Rig, homeOf, hostOn, litOn, makeBus, simulate };
