const assert = require('node:assert/strict');
const { modelNamed } = require('../../../../dist/lib/chips/models');
const { openBus } = require('../../../../dist');
const { toVcd } = require('../../../../dist/lib/bus/vcd');
const { planPanel } = require('../../../../dist/lib/assembly/plan');
const { familiesWith, modelsWith } = require('../../../support/models');
const { Rig, makeBus } = require('../../../support/rig');
const { KEY_NAMES, WallPanel } = require('../../../support/wall-panel');

const BU97530 = { rows: 6, columns: 5, corrections: ['enableFirst', 'noFc3'], lastPort: 'P9' };
const BU9760X = { rows: 5, columns: 4, corrections: ['enableFirst', 'pgFirst'], lastPort: 'P16' };
const SANYO = { rows: 6, columns: 5, corrections: [], lastPort: 'P4' };
const FAMILIES = { BU97530, BU9760x: BU9760X, LC75853: SANYO, LC75854: SANYO };
const PARTS = Object.fromEntries(
  modelsWith(({ protocol }) => protocol.selfTest).map((name) => [
    name,
    FAMILIES[modelNamed(name).family],
  ]),
);
const MENU = { items: [{ topic: 'heat', min: 5, max: 30, initial: 21 }] };
const DOOR = { keyRows: 1, ports: [{ port: 'P1', mode: 'gpo', name: 'door' }] };

/** A panel whose chip has had these quirks since power-on. */
function rigWith(config, quirks = {}, clockIdle = 'low') {
  const rig = new Rig(config, makeBus({ clockIdle }));
  rig.chip.quirks = quirks;
  rig.chip.brownOut();
  rig.act('refresh');
  return rig;
}

/** Resolves to the result or the error, which must have come within ten seconds. */
async function finish(rig, test = rig.panel.selfTest()) {
  const outcome = test.catch((error) => error);
  rig.clock.advance(9999);
  const result = await Promise.race([outcome, new Promise(setImmediate)]);
  assert.ok(result, 'the test has not ended');
  return result;
}

function holdAndTest(rig, key) {
  rig.chip.keys.set(key, true);
  return finish(rig);
}

const named = ({ points }, wanted) =>
  points.filter(({ result }) => result === wanted).map(({ name }) => name);
const pointOf = ({ points }, wanted) => points.find(({ name }) => name === wanted);

describe('the self-test', () => {
  for (const [model, { rows, columns, corrections }] of Object.entries(PARTS))
    for (const clockIdle of ['low', 'high'])
      for (const sdoPin of ['', 24])
        describe(`of a ${model}, clock ${clockIdle}, SDO ${sdoPin ? 'watched' : 'polled'}`, () => {
          const isRohm = corrections.length > 0;
          const lastKey = rows * columns;
          const run = (quirks, key = lastKey, more = {}) =>
            holdAndTest(rigWith({ model, keyRows: rows, sdoPin, ...more }, quirks, clockIdle), key);

          it('confirms a chip that agrees, with a key in any row', async () => {
            for (let row = 1; row <= rows; row++) {
              const result = await run({}, (row - 1) * columns + 1);
              const fields = isRohm || row <= 2 ? ['fields'] : [];
              const single = isRohm ? ['singleFrame'] : [];
              const expected = ['request', ...fields, 'standby', ...single, 'polls', 'oscillator'];
              assert.deepEqual(named(result, 'confirmed'), expected);
              assert.deepEqual([result.ok, result.corrections, result.settings], [true, [], {}]);
            }
          });

          it('names each way in which a chip differs, alone and together', async () => {
            const ways = [
              ['request', { corrections: ['enableFirst'] }, isRohm],
              ['fields', { corrections: ['noFc3'] }, corrections.includes('noFc3')],
              ['singleFrame', { needsAllFrames: true }, isRohm],
              ['polls', { isUpsetByPolls: true }, true],
              ['oscillator', { oscillatorHz: isRohm ? 200_000 : 15_000 }, true],
            ].filter(([, , applies]) => applies);
            for (const chosen of [...ways.map((way) => [way]), ways])
              for (const key of [1, 2 * columns + 1, lastKey]) {
                const needed = chosen.flatMap(([, quirks]) => quirks.corrections ?? []);
                const quirks = Object.assign({}, ...chosen.map(([, each]) => each));
                const result = await run({ ...quirks, corrections: needed }, key);
                assert.deepEqual(
                  named(result, 'differs'),
                  chosen.map(([name]) => name),
                );
                assert.deepEqual([result.ok, result.corrections], [false, needed]);
                assert.equal(result.settings.partialWrites, quirks.needsAllFrames && false);
              }
          });

          it('offers nothing with a loose wire or with no key', async () => {
            const results = [
              await finish(rigWith({ model, keyRows: rows, sdoPin }, {}, clockIdle)),
            ];
            for (const looseWire of ['supply', 'clock', 'data', 'enablePin', 'sdoPin'])
              results.push(await run({ looseWire }));
            for (const { ok, points, settings, corrections: offered } of results) {
              assert.deepEqual([ok, offered, settings], [false, [], {}]);
              assert.ok(points.every(({ reason }) => reason === 'noAnswer'));
            }
          });

          if (!isRohm) return;
          it('passes once the corrections are set, and takes back a wrong one', async () => {
            assert.equal((await run({}, lastKey, { corrections })).ok, true);
            for (const wrong of corrections.filter((each) => each !== 'pgFirst'))
              for (const key of [1, lastKey]) {
                const result = await run({ corrections: [] }, key, { corrections: [wrong] });
                assert.deepEqual([result.ok, result.settings], [false, { corrections: [] }]);
              }
          });
        });

  it('raises no port, and lets none drive a waveform, whatever the chip needs', async () => {
    for (const model of familiesWith(({ protocol }) => protocol.corrections?.length)) {
      const { corrections: all, lastPort, rows, columns } = PARTS[model];
      for (const corrections of [[], [all[0]], [all[1]], all])
        for (const port of ['P1', 'P5', lastPort])
          for (const key of [1, rows * columns]) {
            const rig = rigWith({ model, keyRows: rows, ports: [{ port, mode: 'gpo' }] });
            rig.act('standby');
            rig.panel.selfTest();
            rig.clock.settle();
            // From here on only the test writes, until it gives the content back.
            rig.chip.quirks = { corrections };
            rig.chip.brownOut();
            rig.chip.keys.set(key, true);
            const seen = rig.watch(() => {
              const isAwake = rig.chip.fields.BU === 0;
              const isSafe =
                Object.values(rig.ports).every((duty) => duty === 0) &&
                (port in rig.ports || !isAwake);
              // The panel's own layout, awake, is what a chip gets with or without the test.
              return isSafe || !rig.panel.ports.isSelfTesting;
            });
            rig.clock.advance(9999);
            assert.deepEqual(seen, [true], `${model} ${corrections} ${port} ${key}`);
          }
    }
  });

  it('measures the oscillator, and copes with the slowest external clock', async () => {
    const slow = await holdAndTest(rigWith({ keyRows: 1 }, { oscillatorHz: 300_000 }), 26);
    assert.deepEqual([slow.ok, pointOf(slow, 'oscillator').measuredHz], [true, 300_000]);
    const config = { keyRows: 1, externalClock: true, externalClockHz: 30_000 };
    assert.equal((await holdAndTest(rigWith(config), 26)).ok, true);
  });

  it('leaves the order of PG and EP to a person', async () => {
    const rig = rigWith({ model: 'BU97601FV-M', keyRows: 1 }, { corrections: ['pgFirst'] });
    assert.equal(pointOf(await holdAndTest(rig, 17), 'portOrder').reason, 'cannotTell');
  });

  it('finds no fault with a good chip, whenever the key goes down, slips or is let go', async () => {
    for (let atMs = 0; atMs < 700; atMs += 23)
      for (const upMs of [60, 20_000]) {
        const rig = rigWith({ keyRows: 1 });
        const set = (ms, isDown) => rig.clock.after(ms, () => rig.chip.keys.set(26, isDown));
        const downMs = upMs === 60 ? atMs : 0;
        set(downMs, true);
        set(downMs + atMs, false);
        set(downMs + atMs + upMs, true);
        const result = await finish(rig);
        assert.deepEqual([named(result, 'differs'), result.settings], [[], {}], `at ${atMs}`);
      }
  });

  it('says why it cannot ask', async () => {
    const twoKeys = rigWith({ keyRows: 1 });
    twoKeys.chip.keys.set(27, true);
    assert.equal((await holdAndTest(twoKeys, 26)).points[0].reason, 'severalKeys');
    const ports = [{ port: 'P1', mode: 'external-pwm' }];
    for (const [config, reason] of [
      [{ model: 'BU9798KV' }, 'noKeys'],
      [{ model: 'TM1638', keyRows: 8 }, 'noKeys'],
      [{}, 'noKeys'],
      [{ model: 'BU97601FV-M', keyRows: 1, ports }, 'externalPwm'],
    ]) {
      const { ok, points } = await finish(new Rig(config));
      assert.deepEqual([ok, points[0].reason], [false, reason]);
    }
  });

  for (const sdoPin of ['', 24])
    for (const [ending, code, end] of [
      ['its end', undefined, () => {}],
      ['a deploy', 'SELF_TEST', (rig) => rig.edit({ keyPollMs: 40 })],
      [
        'a failed write',
        'WRITE_FAILED',
        ({ panel }) => {
          const { link } = panel.chip.connection.channel;
          link.write = () => {
            delete link.write;
            throw new Error('EIO');
          };
        },
      ],
    ])
      it(`hides the key and gives the content back after ${ending}, SDO pin "${sdoPin}"`, async () => {
        const rig = rigWith({
          keyRows: 1,
          keyNames: { 26: 'ok' },
          sdoPin,
          ports: [{ port: 'P1', initial: 50 }],
        });
        rig.act('test');
        const before = rig.chip.outputs();
        const test = rig.panel.selfTest();
        rig.chip.keys.set(26, true);
        rig.clock.advance(100);
        assert.deepEqual(rig.lit, []);
        end(rig);
        assert.equal((await finish(rig, test)).code, code);
        assert.deepEqual(rig.chip.outputs(), before);
        rig.chip.keys.set(26, false);
        rig.clock.advance(500);
        assert.deepEqual(rig.keys, []);
        rig.tap(26);
        assert.deepEqual(rig.keys, ['down ok', 'up ok']);
      });

  it('ends with a close, which still holds the content', async () => {
    const rig = rigWith({ keyRows: 1 });
    rig.act('test');
    const { lit } = rig;
    const test = rig.panel.selfTest();
    rig.clock.advance(100);
    rig.panel.close('hold');
    assert.equal(rig.clock.timers.size, 0);
    assert.equal((await finish(rig, test)).code, 'CLOSED');
    assert.deepEqual(rig.lit, lit);
    assert.equal((await finish(rig)).code, 'CLOSED');
  });

  it('refuses while an on/off port is on, and lets none go on meanwhile', async () => {
    const rig = rigWith(DOOR);
    rig.setPort('door', true);
    assert.equal((await finish(rig)).code, 'SELF_TEST');
    assert.equal(rig.ports.P1, 1);
    rig.setPort('door', false);
    const test = rig.panel.selfTest();
    assert.throws(() => rig.setPort('door', true), { code: 'SELF_TEST' });
    rig.panel.probe.light([]);
    assert.throws(() => rig.panel.probe.flipPort('door'), { code: 'SELF_TEST' });
    await assert.rejects(rig.panel.selfTest(), { code: 'SELF_TEST' });
    await finish(rig, test);
    assert.deepEqual(rig.setPort('door', true), [100]);
  });

  for (const sdoPin of ['', 24])
    describe(`keeps its key from the flows, SDO pin "${sdoPin}"`, () => {
      const CONFIG = { keyRows: 6, wakeRows: 1, sdoPin };
      function assertHiddenUntilUp(rig) {
        rig.clock.advance(2000);
        rig.chip.keys.set(1, false);
        rig.clock.advance(500);
        assert.deepEqual(rig.keys, []);
        rig.tap(1);
        assert.deepEqual(rig.keys, ['down KD1', 'up KD1']);
      }

      for (const mode of ['standby', 'on'])
        it(`through a standby that does not scan it, after a test begun in "${mode}"`, async () => {
          const rig = rigWith(CONFIG);
          rig.act(mode);
          await holdAndTest(rig, 1);
          rig.act('standby');
          rig.clock.advance(120_000);
          rig.act('on');
          assertHiddenUntilUp(rig);
        });

      it('when a loose SDO makes contact', async () => {
        const rig = rigWith(CONFIG, { looseWire: 'sdoPin' });
        await holdAndTest(rig, 1);
        rig.chip.quirks = {};
        assertHiddenUntilUp(rig);
      });

      it('but not a new press, once it was let go unseen', async () => {
        const asleep = rigWith(CONFIG);
        asleep.act('standby');
        await holdAndTest(asleep, 1);
        asleep.chip.keys.set(1, false);
        asleep.act('on');
        asleep.clock.advance(500);
        const unanswered = rigWith(CONFIG);
        await finish(unanswered);
        unanswered.clock.advance(60_000);
        for (const rig of [asleep, unanswered]) {
          rig.tap(1);
          assert.deepEqual(rig.keys, ['down KD1', 'up KD1']);
        }
      });
    });

  /** Holds a wall panel's key for a test, and for no longer. */
  async function testWith(wall, name) {
    const key = 16 + KEY_NAMES.indexOf(name);
    let result;
    wall.panel.selfTest().then((outcome) => (result = outcome));
    wall.chip.keys.set(key, true);
    wall.clock.advance(1000);
    await new Promise(setImmediate);
    assert.equal(result.ok, true);
    wall.chip.keys.set(key, false);
    wall.clock.advance(200);
  }

  for (const held of ['3', 'ok'])
    it(`neither adds to nor sends a half-typed code, with "${held}" held`, async () => {
      const wall = new WallPanel();
      const entry = wall.code('ann=1234');
      wall.press('1', '2');
      const { text } = wall;
      await testWith(wall, held);
      assert.deepEqual([wall.text, entry.results], [text, []]);
      wall.press('3', '4', 'ok');
      assert.deepEqual(entry.results, [{ event: 'right', user: 'ann' }]);
    });

  for (const held of ['up', 'ok'])
    it(`leaves an open menu as it is, with "${held}" held`, async () => {
      const wall = new WallPanel();
      const menu = wall.menu(MENU);
      wall.press('up');
      const [{ text }, sent] = [wall, [...menu.sent]];
      assert.ok(wall.layers.dialogs.open);
      await testWith(wall, held);
      assert.deepEqual([wall.text, menu.sent, menu.errors], [text, sent, []]);
      wall.press('up');
      assert.notEqual(wall.text, text);
    });

  it('runs in the library, on the real clock', async () => {
    const panel = openBus().openPanel({ keyRows: 1 });
    panel.simulator.press(26);
    const result = await panel.selfTest().finally(() => panel.close());
    assert.equal(pointOf(result, 'standby').result, 'confirmed');
  }).timeout(12_000);
});

describe('corrections', () => {
  const bitsOf = (hex) =>
    [...Buffer.from(hex.replaceAll(' ', ''), 'hex')]
      .map((byte) => byte.toString(2).padStart(8, '0'))
      .join('');

  it('are refused on parts that they do not concern', () => {
    for (const [model, correction] of [
      ['BU97530KVT', 'pgFirst'],
      ['BU97601FV-M', 'noFc3'],
      ['LC75854', 'enableFirst'],
      ['BU9798KV', 'enableFirst'],
    ])
      assert.throws(() => planPanel({ model, corrections: [correction] }), { code: 'BAD_SETTING' });
  });

  it('noFc3 sends eleven zeros and three bits of FC, and the trace reads them so', () => {
    const rig = new Rig({ keyRows: 1, frameRateHz: 390, corrections: ['noFc3'] });
    const fields = ['00000000000', '101', '0000', '0', '0', '10', '111', '0', '0', '000', '00'];
    assert.equal(bitsOf(rig.startUp.at(-1)).slice(8 + 120), fields.join(''));
    const { channel } = rig.panel.chip.connection;
    assert.equal(new Map(channel.describe(channel.trace.list().at(-1)).fields).get('KM'), '5');
  });

  it('pgFirst sends PG1 straight after the zeros', () => {
    const rig = new Rig({ ...DOOR, model: 'BU97601FV-M', corrections: ['pgFirst'] });
    assert.equal(bitsOf(rig.startUp.at(-2)).slice(8 + 37, -10), `0001${'0'.repeat(21)}`);
  });

  it('enableFirst sends everything again in a deploy, with SCE first, and reads keys so', () => {
    const rig = rigWith({ keyRows: 1, keyNames: { 26: 'ok' } }, { corrections: ['enableFirst'] });
    assert.equal(rig.writesOf(() => rig.edit({ corrections: ['enableFirst'] })).length, 4);
    rig.tap(26);
    assert.deepEqual(rig.keys, ['down ok', 'up ok']);
    const { trace, timing } = rig.panel.chip.connection.channel;
    const firstRise = (transaction) =>
      toVcd(rig.panel.chip.settings.model, [transaction], timing).match(/^1[ce]$/m)[0];
    assert.deepEqual([trace.list()[0], trace.list().at(-1)].map(firstRise), ['1c', '1e']);
  });
});
