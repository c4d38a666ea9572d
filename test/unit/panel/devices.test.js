const assert = require('node:assert/strict');
const { planPanel } = require('../../../dist/lib/assembly/plan');
const { LcdError } = require('../../../dist/lib/base/errors');
const { Signal } = require('../../../dist/lib/base/signal');
const { Chip } = require('../../../dist/lib/devices/chip/chip');
const { attachMenu } = require('../../../dist/lib/features/menu/attach');
const { attachThermostat } = require('../../../dist/lib/features/thermostat/attach');
const { volatileMemory } = require('../../../dist/lib/memory/memory');
const { Attachment } = require('../../../dist/lib/panel/feature-host');
const { Panel } = require('../../../dist/lib/panel/panel');
const { readLevelSettings, readPortCommand } = require('../../../dist/lib/panel/ports/command');
const { LAYOUTS } = require('../../support/glass');
const { homeOf, makeBus } = require('../../support/rig');

const BUTTON = { number: 100, row: 0, column: 0, name: 'up' };

/** The least that a device can be: one relay and one button, with no bus and no rule of its own. */
function relayAndButton(maxOnSeconds) {
  const spec = { name: 'RELAY', bank: 'R', number: 1, modes: ['gpo'] };
  let wanted = new Map();
  const device = {
    isOn: false,
    isOnline: true,
    healthChanged: new Signal(),
    keys: { list: [BUTTON], changed: new Signal() },
    flush(waiter) {
      if (!device.fault) {
        device.isOn = wanted.get('RELAY') === 1;
        device.outputs.written.emit(wanted);
      }
      waiter?.(device.fault);
    },
    close: (ending) => (device.ending = ending),
  };
  device.outputs = {
    ports: [{ spec, mode: 'gpo', name: 'boiler', initialPercent: 0, maxOnSeconds }],
    wires: 'the bench',
    written: new Signal(),
    setDuties(duties) {
      wanted = duties;
      device.flush();
    },
    isStopped: () => false,
    flush: device.flush,
    flushNow: device.flush,
  };
  return device;
}

function build({ maxOnSeconds = 0, memory = volatileMemory() } = {}) {
  const bus = makeBus();
  const { clock } = bus;
  const ports = [{ port: 'P1', mode: 'gpo', name: 'fan' }];
  const plan = planPanel({ ...LAYOUTS[0].chip, keyRows: 1, ports });
  const chip = new Chip(bus, plan);
  const relay = relayAndButton(maxOnSeconds);
  const settings = { glass: plan.glass, standbySeconds: 60, swallowWakeKey: false };
  const panel = new Panel([chip, relay], settings, clock, homeOf({ memory, clock }));
  clock.settle();
  const set = (name, level, message = {}) => {
    let outcome = 'waiting';
    const command = readPortCommand(level, message, readLevelSettings({}));
    panel.ports.set(name, command, (error) => (outcome = error?.code ?? 'done'));
    clock.settle();
    return outcome;
  };
  const press = () => {
    const change = { key: BUTTON, heldMs: 0, standby: false, madeAtMs: clock.monotonicMs() };
    for (const type of ['down', 'up']) relay.keys.changed.emit({ ...change, type });
  };
  return { panel, chip, relay, clock, set, press };
}

describe('a panel with a second device', () => {
  it('lists the ports and keys of both, and gives each device only its own levels', () => {
    const { panel, chip, relay, set } = build();
    assert.deepEqual(
      panel.ports.list.map(({ name }) => name),
      ['fan', 'boiler'],
    );
    assert.deepEqual([panel.keys.list[0].name, panel.keys.list.at(-1).name], ['KD26', 'up']);
    assert.equal(set('boiler', true), 'done');
    assert.deepEqual([relay.isOn, chip.simulated.outputs().ports.P1], [true, 0]);
    assert.deepEqual([...chip.wanted.controls.portDuties.keys()], ['P1']);
    set('boiler', false);
    set('fan', true);
    assert.deepEqual([relay.isOn, chip.simulated.outputs().ports.P1], [false, 1]);
  });

  it("puts its port under the panel's rules", () => {
    const { relay, clock, set } = build({ maxOnSeconds: 5 });
    assert.throws(() => set('boiler', '12 V'), { code: 'BAD_PAYLOAD' });
    set('boiler', true, { pulse: 1 });
    assert.equal(relay.isOn, true);
    clock.advance(1000);
    assert.equal(relay.isOn, false);
    set('boiler', true);
    clock.advance(4000);
    set('fan', true);
    clock.advance(999);
    assert.equal(relay.isOn, true);
    clock.advance(1);
    assert.equal(relay.isOn, false);
  });

  it('remembers its port', () => {
    const memory = volatileMemory();
    const before = build({ memory });
    before.panel.portMemory.follow('node', [before.panel.ports.outputNamed('boiler')]);
    before.set('boiler', true);
    const { panel, relay } = build({ memory });
    panel.portMemory.restore(panel.ports.outputNamed('boiler'), readLevelSettings({}));
    assert.equal(relay.isOn, true);
  });

  it('lets its button wake the glass and raise the set point that switches its relay', () => {
    const { panel, chip, relay, clock, press } = build();
    const listener = { onChange() {}, onError: assert.fail };
    attachMenu(new Attachment('menu', panel), {}, listener);
    const options = { port: 'boiler', hysteresis: 0 };
    const thermostat = attachThermostat(new Attachment('heat', panel), options, listener);
    thermostat.takeReading(21.2);
    clock.advance(60_000);
    assert.deepEqual([chip.screen.mode, relay.isOn], ['standby', false]);
    press();
    press();
    clock.advance(2000);
    assert.deepEqual([chip.screen.mode, relay.isOn], ['on', true]);
  });

  it("does not make one device's port wait for the other", () => {
    const { panel, chip, relay, clock, set } = build();
    const faults = [];
    panel.watchFault((fault) => faults.push(fault?.code));
    relay.fault = new LcdError('LINE_BUSY', 'Busy.');
    relay.healthChanged.emit(false);
    assert.deepEqual(faults, ['LINE_BUSY']);
    assert.deepEqual([set('boiler', true), set('fan', true)], ['LINE_BUSY', 'done']);
    const told = [];
    panel.whenWritten((error) => told.push(error?.code));
    clock.settle();
    assert.deepEqual(told, ['LINE_BUSY']);

    relay.fault = undefined;
    chip.connection.channel.write = () => {
      throw new Error('gone');
    };
    assert.deepEqual([set('fan', false), set('boiler', true)], ['WRITE_FAILED', 'done']);
    assert.equal(relay.isOn, true);
  });

  it("locks only the chip's ports for its self-test", () => {
    const { panel, chip, set } = build();
    set('boiler', true);
    const unlock = panel.ports.lockForSelfTest(chip.outputs);
    assert.throws(() => set('fan', true), { code: 'SELF_TEST' });
    assert.equal(set('boiler', true), 'done');
    unlock();
    assert.equal(set('fan', true), 'done');
  });

  it('knows whether every level has reached its pin', () => {
    const { panel, relay, set } = build();
    assert.equal(panel.ports.areWritten, true);
    relay.fault = new LcdError('LINE_BUSY', 'Busy.');
    set('boiler', true);
    set('fan', true);
    relay.outputs.written.emit(new Map([['RELAY', 0]]));
    assert.equal(panel.ports.areWritten, false);
    relay.fault = undefined;
    relay.flush();
    assert.equal(panel.ports.areWritten, true);
  });

  it("does not take the chip's write for the off that restarts its Max on", () => {
    const { relay, clock, set } = build({ maxOnSeconds: 5 });
    set('boiler', true);
    clock.advance(4000);
    relay.fault = new LcdError('LINE_BUSY', 'Busy.');
    set('boiler', false);
    set('fan', true);
    relay.fault = undefined;
    set('boiler', true);
    clock.advance(1000);
    assert.equal(relay.isOn, false);
  });

  it('ends its pulse, and then closes it', () => {
    const { panel, relay, set } = build();
    set('boiler', true, { pulse: 10 });
    panel.close('hold');
    assert.deepEqual([relay.isOn, relay.ending], [false, 'hold']);
  });
});
