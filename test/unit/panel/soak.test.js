const assert = require('node:assert/strict');
const fc = require('fast-check');
const { modelNamed } = require('../../../dist/lib/chips/models');
const { readBusSettings } = require('../../../dist/lib/bus/settings');
const { readFormatSettings } = require('../../../dist/lib/glass/options');
const { readGestureSettings } = require('../../../dist/lib/features/keys/options');
const { attachDisplay } = require('../../../dist/lib/features/display/attach');
const { Attachment } = require('../../../dist/lib/panel/feature-host');
const { KeyFeed } = require('../../../dist/lib/features/keys/key-feed');
const { planPanel } = require('../../../dist/lib/assembly/plan');
const { readPortCommand, readLevelSettings } = require('../../../dist/lib/panel/ports/command');
const { Registry } = require('../../../dist/nodes/runtime/deploy/registry');
const { KeptRegistry } = require('../../../dist/nodes/runtime/deploy/kept');
const { FakeBoard } = require('../../support/fake-board');
const { LAYOUTS, readField } = require('../../support/glass');
const { modelsOfFamily } = require('../../support/models');
const { homeOf, litOn } = require('../../support/rig');
const { FingerModel, RelayModel } = require('../../support/soak-models');

/** Another model that takes the same bytes. */
const siblingOf = (model) =>
  modelsOfFamily(modelNamed(model).family).find((name) => name !== model);

/** Each gives the properties that differ from a unit's first ones. None touches the relay's pin or mode. */
const EDITS = {
  none: () => ({}),
  'frame rate': () => ({ frameRateHz: 128, pwmBits: 12 }),
  'moved icon': ({ glass }) => ({
    glass: { ...glass, fields: { ...glass.fields, heat: { ...glass.fields.heat, x: 9, y: 9 } } },
  }),
  'removed field': ({ glass }) => ({ glass: { ...glass, fields: { main: glass.fields.main } } }),
  'added port': ({ ports }) => ({
    ports: [
      { port: ports[1].port === 'P2' ? 'P4' : 'GPO9', mode: 'gpo', initial: 100 },
      ...ports.toReversed(),
    ],
  }),
  model: ({ model }) => ({ model: siblingOf(model) }),
  duty: ({ model }) => (model === 'BU97530KVT-M' ? { commons: 5 } : {}),
  'key names': ({ keyRows }) => ({
    keyRows: 2 * keyRows,
    keyNames: { 17: 'a', 26: 'a2' },
    keyPollMs: 30,
  }),
  'SDO pin': ({ keyRows, enablePin }) => (keyRows ? { sdoPin: 22 + enablePin } : {}),
  'INHb pin': ({ inhibitPin }) => ({ inhibitPin: inhibitPin && inhibitPin + 4 }),
};

const step = (kind, fields = {}) =>
  fc.record({ kind: fc.constant(kind), chip: fc.nat(3), ...fields });
const steps = fc.array(
  fc.oneof(
    step('number', { value: fc.integer({ min: -999, max: 9999 }) }),
    step('passing', { text: fc.constantFrom('HELP', 'A LONG TEXT'), blink: fc.boolean() }),
    step('action', {
      action: fc.constantFrom('on', 'on', 'off', 'standby', 'test', 'refresh', 'clear'),
    }),
    step('level', { percent: fc.constantFrom(0, 25, 50, 75), transition: fc.constantFrom(0, 0.3) }),
    {
      weight: 2,
      arbitrary: step('relay', { isOn: fc.boolean(), pulse: fc.constantFrom(0, 0, 0.2, 6000) }),
    },
    step('contrast', { percent: fc.constantFrom(0, 100) }),
    { weight: 3, arbitrary: step('finger') },
    step('tap in a block'),
    step('block', { ms: fc.constantFrom(30, 700) }),
    step('trouble', { isBrownOut: fc.boolean(), after: fc.nat(6), count: fc.nat(8) }),
    step('stop nodes'),
    {
      weight: 3,
      arbitrary: step('deploy', {
        edit: fc.constantFrom(...Object.keys(EDITS)),
        speedHz: fc.constantFrom(1e6, 3e6),
        gpioChip: fc.constantFrom('', '', '', '', 'pinctrl-bcm2711'),
        hasIntruder: fc.boolean(),
      }),
    },
    step('wait', { ms: fc.constantFrom(1, 20, 150, 700) }),
    { weight: 2, arbitrary: step('catch up') },
    step('turn'),
  ),
  { minLength: 40, maxLength: 120 },
);
const stops = fc.record({ onStop: fc.constantFrom('blank', 'hold'), failures: fc.nat(4) });

/** Four chips on one bus of a fake board, each beside a plain record of what it has been asked for. */
class Soak {
  board = new FakeBoard();
  kept = new KeptRegistry();
  unanswered = 0;
  failAfter = 0;
  failCount = 0;
  isInDeploy = false;
  /** From a failure or a brown-out until the next catching up. */
  isTroubled = false;

  constructor(transport, clockIdle, onStop) {
    const { board } = this;
    this.busConfig = {
      transport,
      clockIdle,
      gpioDriver: 'sysfs',
      gpioChip: '',
      sclPin: board.sclPin,
      sdiPin: board.sdiPin,
    };
    this.registry = new Registry(board.clock, board.host);
    this.units = [...LAYOUTS, LAYOUTS[1]].map(({ chip, pwm, gpo, key }, index) => {
      const hasKeys = key !== undefined && (transport === 'gpio' || index === 0);
      const pins = {
        enablePin: index,
        sdoPin: hasKeys && transport === 'gpio' ? 4 + index : '',
        inhibitPin: index > 0 ? 11 + index : '',
      };
      const first = { ...chip, ...pins, onStop, keyRows: Number(hasKeys) };
      const asked = { text: '    ', mode: 'on', percent: 0, contrast: 100 };
      const unit = {
        id: `chip${index}`,
        first,
        config: first,
        pwm,
        gpo,
        key: hasKeys && key,
        chip: board.solder(first),
        asked,
        relay: new RelayModel(),
        finger: new FingerModel(),
      };
      unit.chip.changed.listen(() => unit.relay.seen.add(unit.chip.outputs().ports[gpo] ?? 0));
      return unit;
    });
    // A transfer fails whole, as an ioctl does; bit-banging fails as it starts.
    const fails = () => this.failAfter-- <= 0 && this.failCount-- > 0;
    if (transport === 'spi') board.faults.transfer = fails;
    else
      board.faults.gpio = (offset, level) =>
        offset < 4 && level === Number(offset !== 2) && fails();
    this.deploy(this.units[0], { edit: 'none', gpioChip: '' });
    board.clock.settle();
  }

  stopNodes() {
    this.isInDeploy = true;
    this.kept.pause();
    for (const { id } of [{ id: 'bus' }, ...this.units]) {
      this.registry.park(id);
      this.kept.park(id);
    }
  }

  deploy(edited, { edit, speedHz, gpioChip, hasIntruder }) {
    const { registry, board } = this;
    this.stopNodes();
    if (gpioChip !== this.busConfig.gpioChip) for (const { relay } of this.units) relay.endPulse();
    this.busConfig.gpioChip = gpioChip;
    edited.config = { ...edited.first, ...EDITS[edit](edited.first) };
    const bus = registry.claimBus('bus', readBusSettings({ ...this.busConfig, speedHz }));
    const answers = new Map();
    const claim = (id, config) =>
      registry.claimPanel({
        home: homeOf(),
        id,
        busId: 'bus',
        bus,
        plan: planPanel(config),
        answer: (result) => answers.set(id, result),
      });
    if (hasIntruder) claim('intruder', { enablePin: edited.config.enablePin });
    for (const { id, config } of this.units) claim(id, config);
    registry.grantClaims();
    if (hasIntruder) assert.equal(answers.get('intruder').code, 'PIN_CONFLICT');
    this.resolder(edited, answers.get(edited.id).chip.settings);
    for (const unit of this.units) {
      unit.panel ??= answers.get(unit.id);
      unit.display ??= attachDisplay(new Attachment('', unit.panel));
      assert.equal(answers.get(unit.id), unit.panel);
      const options = readGestureSettings(
        { events: ['press', 'release', 'click', 'hold'] },
        unit.panel.keys.list,
      );
      this.kept.claim(
        unit.id,
        unit.panel,
        'keys',
        () =>
          new KeyFeed(unit.panel.keys, options, board.clock, ({ event }) =>
            unit.finger.heard.push(event),
          ),
      );
      unit.finger.endDeploy(board.clock.nowMs);
    }
    registry.sweep();
    this.kept.resume();
    this.isInDeploy = false;
  }

  resolder({ chip }, settings) {
    chip.circuit = settings;
    Object.assign(
      this.board.chips.find((each) => each.chip === chip),
      { sdoPin: settings.sdoPin, inhibitPin: settings.inhibitPin },
    );
  }

  answer() {
    this.unanswered++;
    return () => this.unanswered--;
  }

  setFinger({ chip, key, finger }, isDown) {
    finger[isDown ? 'press' : 'lift'](this.board.clock.nowMs, this.isInDeploy);
    chip.keys.set(key, isDown);
  }

  moveFinger(unit) {
    this.board.clock.advance(60);
    this.setFinger(unit, !unit.finger.isDown);
    this.board.clock.advance(150);
  }

  tapInBlock(unit) {
    const { clock } = this.board;
    this.moveFinger(unit);
    clock.block(40);
    this.setFinger(unit, false);
    clock.block(660);
    clock.advance(150);
  }

  makeTrouble({ chip, relay, finger }, { isBrownOut, after, count }) {
    this.isTroubled = true;
    if (!isBrownOut) return void Object.assign(this, { failAfter: after, failCount: count });
    relay.allowed.add(0);
    // A chip that has lost its settings stops scanning, which no driver can tell from a release.
    if (finger.isDown) finger.splitPress(this.board.clock.nowMs);
    chip.brownOut();
  }

  catchUp() {
    this.failCount = 0;
    if (this.isTroubled) for (const { panel } of this.units) panel.act('refresh');
    this.board.clock.advance(this.isTroubled ? 1500 : 500);
    for (const { relay, chip, gpo, finger } of this.units) {
      relay.checkCaughtUp(chip.outputs().ports[gpo]);
      finger.isDisturbed ||= this.isTroubled;
    }
    this.isTroubled = false;
  }

  play({ kind, chip: index, ...args }) {
    const unit = this.units[index];
    const { panel, asked, key, relay, finger } = unit;
    const { clock } = this.board;
    const setPort = (name, level) =>
      panel.ports.set(name, readPortCommand(level, args, readLevelSettings({})), this.answer());
    ({
      number: () => {
        unit.display.show('main', args.value, {}, readFormatSettings({}));
        panel.whenWritten(this.answer());
        asked.text = String(args.value).padStart(4);
      },
      passing: () =>
        unit.display.show(
          'main',
          args.text,
          { showFor: 1, blink: args.blink },
          readFormatSettings({ scrollPauseMs: 0, scrollStepMs: 50 }),
        ),
      action: () => {
        if (panel.act(args.action) === 'clear') asked.text = '    ';
        else if (args.action !== 'refresh') asked.mode = args.action;
      },
      level: () => setPort('backlight', (asked.percent = args.percent)),
      relay: () => {
        setPort('relay', args.isOn);
        relay.ask(Number(args.isOn), args.pulse);
      },
      contrast: () => panel.contrast.set((asked.contrast = args.percent)),
      finger: () => key && this.moveFinger(unit),
      'tap in a block': () => key && !finger.isDown && this.tapInBlock(unit),
      block: () => clock.block(args.ms),
      trouble: () => this.makeTrouble(unit, args),
      'stop nodes': () => this.stopNodes(),
      deploy: () => this.deploy(unit, args),
      wait: () => clock.advance(args.ms),
      'catch up': () => this.catchUp(),
      turn: () => clock.turn(),
    })[kind]();
    this.checkRules();
  }

  checkRules() {
    for (const { relay, finger } of this.units) {
      relay.check();
      finger.check(this.board.clock.nowMs, !this.isInDeploy && !this.isTroubled);
    }
  }

  settleAndCheck() {
    this.catchUp();
    this.deploy(this.units[0], { edit: 'none', gpioChip: this.busConfig.gpioChip });
    for (const unit of this.units) if (unit.finger.isDown) this.moveFinger(unit);
    this.board.clock.advance(7000);
    this.catchUp();
    this.checkRules();
    for (const { chip, config, asked, pwm, panel } of this.units) {
      const { ports, driveVolts, blinking } = chip.outputs();
      assert.equal(
        readField(config.glass.fields.main, litOn(chip)),
        { on: asked.text, test: '8.8:.8.8.' }[asked.mode] ?? '    ',
      );
      assert.equal(Math.round(ports[pwm] * 100), asked.mode === 'standby' ? 0 : asked.percent);
      assert.equal(driveVolts, asked.contrast === 100 ? 5 : pwm === 'LED1' ? 3.2 : 3.125);
      assert.deepEqual(
        [chip.violations, panel.fault, blinking.some(Boolean)],
        [[], undefined, false],
      );
    }
    assert.equal(this.unanswered, 0);
  }

  stopAndCheck({ onStop, failures }) {
    Object.assign(this, { failAfter: 0, failCount: failures });
    this.registry.stopAll();
    this.board.clock.settle();
    for (const { chip, gpo, relay } of this.units)
      assert.equal(chip.outputs().ports[gpo], onStop === 'hold' ? relay.rest : 0);
    assert.deepEqual(
      [this.board.held.size, this.board.openSpiCount, this.board.clock.timers.size],
      [0, 0, 0],
    );
  }
}

describe('a soak of messages, keys, edits, slow deploys, blocked loops, failures and a stop', function () {
  const numRuns = Number(process.env.SOAK_RUNS ?? 25);
  this.timeout(4000 * numRuns);
  for (const transport of ['spi', 'gpio']) {
    it(`moves no relay unasked, reads each finger rightly and settles on the wanted state, on ${transport}`, () => {
      fc.assert(
        fc.property(steps, fc.constantFrom('low', 'high'), stops, (plays, clockIdle, stop) => {
          const soak = new Soak(transport, clockIdle, stop.onStop);
          try {
            for (const play of plays) soak.play(play);
            soak.settleAndCheck();
            soak.stopAndCheck(stop);
          } finally {
            soak.registry.stopAll();
            soak.board.remove();
          }
        }),
        { seed: Number(process.env.SOAK_SEED ?? 4), numRuns, endOnFailure: true },
      );
    });
  }
});
