const assert = require('node:assert/strict');
const { readPortCommand, readLevelSettings } = require('../../../../dist/lib/panel/ports/command');
const { LAYOUTS } = require('../../../support/glass');
const { Rig, makeBus } = require('../../../support/rig');

const [{ chip: CHIP }] = LAYOUTS;
const [BACKLIGHT, RELAY] = CHIP.ports;

describe('what may switch a port on', () => {
  let rig;
  beforeEach(() => {
    rig = new Rig(CHIP);
  });
  function request(port, payload, { msg = {}, node = {}, waitedMs } = {}) {
    const command = readPortCommand(payload, msg, readLevelSettings(node));
    if (waitedMs !== undefined) command.madeAtMs = rig.clock.monotonicMs() - waitedMs;
    const bar = rig.panel.ports.set(port, command, () => undefined);
    rig.clock.settle();
    return bar;
  }

  const PLAIN = [true, 'on', ' ON ', 'toggle', 1, '12', '1e1', '50%', '12,5 %', { state: 'ON' }];
  const OBJECTS = ['{"state": "on"}', { brightness: 9 }, { state: 'ON', brightness_step: 9 }];
  for (const payload of [...PLAIN, ...OBJECTS, Buffer.from('1')]) {
    it(`is ${JSON.stringify(payload)}`, () => {
      request('relay', payload);
      assert.equal(rig.ports.P2, 1);
    });
  }

  const READINGS = ['21.5 °C', '12 V', '1,000', '21,5', '1,000 %', { brightness_step_pct: 9 }];
  for (const payload of [...READINGS, Buffer.from('12 V')]) {
    it(`is not the reading ${JSON.stringify(payload)}, which still dims a light`, () => {
      assert.throws(() => request('relay', payload), {
        code: 'BAD_PAYLOAD',
        message: /on\/off port "relay".*a plain number/,
      });
      request('backlight', payload);
      assert.deepEqual([rig.ports.P2, rig.ports.P1 > 0], [0, true]);
    });
  }

  it('is not a request with a bad time, whose error says which argument that is', () => {
    const blames = (argument, message) => (error) => {
      assert.deepEqual([error.code, error.details.argument], ['BAD_PAYLOAD', argument]);
      assert.match(error.message, message);
      return true;
    };
    for (const name of ['pulse', 'transition']) {
      const send = () => request('relay', true, { msg: { [name]: 'long' } });
      assert.throws(send, blames(name, new RegExp(`^${name} cannot`)));
    }
    const light = { state: 'ON', transition: 'long' };
    assert.throws(() => request('relay', light), blames(undefined, /^transition cannot/));
    assert.equal(rig.ports.P2, 0);
  });

  it('is not the late end of a countdown, through a node with a Pulse', () => {
    const msg = { event: 'finished', lateSeconds: 0 };
    assert.equal(request('relay', true, { msg, node: { pulseSeconds: 3 } }), 'pulse');
    assert.equal(rig.ports.P2, 0);
  });

  it('is not a reading for the light that shares its generator', () => {
    const ports = [{ port: 'LED2' }, { port: 'LED3', mode: 'gpo' }];
    rig = new Rig({ model: 'BU9798KV', ports });
    assert.throws(() => request('LED2', '100 W'), { message: /on\/off port "LED3"/ });
    assert.throws(() => request('LED2', 50), { code: 'BAD_PAYLOAD', message: /chop/ });
    assert.throws(() => request('LED2', 100, { msg: { transition: 1 } }), /chop/);
    assert.equal(rig.ports.LED3, 0);
    request('LED2', 100);
    assert.equal(rig.ports.LED3, 1);
  });

  it('is a request of two seconds ago, and no older', () => {
    assert.throws(() => request('relay', true, { waitedMs: 2001 }), {
      code: 'TOO_LATE',
      message: /"relay" waited over 2 seconds/,
    });
    assert.equal(rig.ports.P2, 0);
    request('relay', true, { waitedMs: 2000 });
    assert.equal(rig.ports.P2, 1);
  });

  it('is on the wire at once when it has been found fresh', () => {
    for (const [port, madeAtMs] of [['relay'], ['backlight', 0]]) {
      const command = readPortCommand(50, {}, readLevelSettings({}));
      rig.panel.ports.set(port, { ...command, madeAtMs }, () => undefined);
    }
    assert.deepEqual(rig.ports, { P1: 0, P2: 0 });
    const command = readPortCommand(true, {}, readLevelSettings({}));
    rig.panel.ports.set('relay', { ...command, madeAtMs: 0 }, () => undefined);
    assert.equal(rig.ports.P2, 1);
  });

  it('is a value sent at start', () => {
    assert.deepEqual(
      [request('relay', true, { msg: { event: 'start' } }), rig.ports.P2],
      [undefined, 1],
    );
  });

  for (const [what, bar, payload, msg, node] of [
    ['through a node with a Pulse', 'pulse', true, {}, { pulseSeconds: 3 }],
    ['that turns that Pulse off', 'pulse', true, { pulse: 0 }, { pulseSeconds: 3 }],
    ['with a pulse of its own', 'pulse', true, { pulse: 3 }],
    ['that toggles', 'toggle', 'toggle'],
  ]) {
    it(`is not a start ${what}`, () => {
      const options = { msg: { ...msg, event: 'start' }, node };
      assert.deepEqual([request('relay', payload, options), rig.ports.P2], [bar, 0]);
    });
  }

  it('is not a start on a port with Max on, or while the memory is in doubt', () => {
    const start = { msg: { event: 'start' } };
    rig = new Rig({ ...CHIP, ports: [BACKLIGHT, { ...RELAY, maxOnSeconds: 60 }] });
    rig.memory.isUpToDate = () => false;
    assert.deepEqual(
      [request('relay', true, start), request('backlight', 50, start), rig.ports],
      ['maxOn', 'memory', { P1: 0, P2: 0 }],
    );
    request('relay', true, { msg: { event: 'change' } });
    assert.equal(rig.ports.P2, 1);
  });

  it('is not a start after an off, though that may light a dimmed port', () => {
    const start = { msg: { event: 'start' } };
    request('relay', true);
    assert.equal(request('relay', true, start), undefined);
    request('relay', false);
    request('backlight', 0);
    request('backlight', 50, start);
    assert.deepEqual(
      [request('relay', true, start), rig.ports],
      ['switchedOff', { P1: 0.5, P2: 0 }],
    );
  });

  it('does not concern an off, however unclear or late', () => {
    request('relay', true);
    request('relay', '0 V', { msg: { event: 'start' }, node: { pulseSeconds: 1 }, waitedMs: 9000 });
    assert.equal(rig.ports.P2, 0);
  });

  it('is not a move of the chip to other wires', () => {
    request('relay', true);
    request('backlight', 50);
    rig.edit({}, makeBus({}, { clock: rig.clock }));
    assert.deepEqual(rig.ports, { P1: 0.5, P2: 0 });
  });
});

describe("a light's brightness step", () => {
  it('counts from the level last asked for, and stops at the ends', () => {
    const rig = new Rig(CHIP);
    const steps = [
      { brightness_step: 51 },
      { brightness_step_pct: 30, transition: 9 },
      { brightness_step_pct: '-10' },
      { state: 'ON', brightness_step: 255 },
      { brightness_step: -255 },
      { brightness_step_pct: -1 },
      { state: 'OFF', brightness_step_pct: 5 },
      { brightness_pct: 7, brightness_step_pct: 5 },
    ];
    const answers = steps.map((step) => rig.setPort('backlight', step));
    // The fade is taken over before it has left 20.
    assert.deepEqual(answers.flat(), [20, 20, 40, 100, 0, 0, 0, 7]);
  });

  it('is refused beyond its scale, as a brightness below 0 is', () => {
    const rig = new Rig(CHIP);
    for (const bad of [{ brightness_step: 256 }, { brightness_step_pct: -101 }, { brightness: -1 }])
      assert.throws(() => rig.setPort('backlight', bad), { code: 'BAD_PAYLOAD' });
  });
});

describe('ports and the self-test', () => {
  let rig;
  beforeEach(() => {
    rig = new Rig(CHIP);
  });
  const refusal = (message) => ({ code: 'SELF_TEST', message });
  const SERIES = { pulse: 0.1, pulseCount: 3, pulseGapSeconds: 1 };

  it('no on/off port goes on during it, though one may be switched off', () => {
    rig.panel.selfTest();
    assert.throws(() => rig.setPort('relay', true), refusal(/"relay" cannot be switched on/));
    rig.setPort('relay', false);
    rig.setPort('relay', false, { pulse: 1 });
    rig.clock.advance(9999);
    assert.deepEqual(rig.setPort('relay', true), [100]);
  });

  it('no PWM port is pulsed during it, though one takes a level for afterwards', () => {
    rig.panel.selfTest();
    for (const [level, options] of [
      [80, { pulse: 1 }],
      [0, { pulse: 1 }],
      [80, { pulseSeconds: 1 }],
    ])
      assert.throws(
        () => rig.setPort('backlight', level, options),
        refusal(/"backlight" cannot be pulsed/),
      );
    rig.setPort('backlight', 0, { pulseSeconds: 1 });
    rig.setPort('backlight', 50);
    rig.clock.advance(9999);
    assert.equal(rig.ports.P1, 0.5);
    assert.deepEqual(rig.setPort('backlight', 80, { pulse: 1 }), [80]);
  });

  it('a restore that would pulse is left out as ever, and is no error', () => {
    rig.panel.selfTest();
    const command = readPortCommand(80, {}, readLevelSettings({ pulseSeconds: 1 }));
    assert.equal(
      rig.panel.ports.set('backlight', { ...command, isRestore: true }, assert.fail),
      'pulse',
    );
  });

  it('it does not start while an on/off port is on', async () => {
    rig.setPort('relay', true);
    await assert.rejects(rig.panel.selfTest(), refusal(/"relay" is on/));
    assert.deepEqual(rig.setPort('relay', true), [100]);
  });

  for (const [name, pin] of [
    ['relay', 'P2'],
    ['backlight', 'P1'],
  ])
    it(`it does not start between two pulses of the ${name}, which carry on`, async () => {
      const seen = rig.watch(() => rig.ports[pin] > 0);
      rig.setPort(name, 100, SERIES);
      rig.clock.advance(500);
      const test = rig.panel.selfTest();
      rig.clock.advance(9999);
      await assert.rejects(test, refusal(new RegExp(`"${name}" is pulsing`)));
      assert.equal(seen.filter(Boolean).length, 3);
    });
});
