const assert = require('node:assert/strict');
const fs = require('node:fs');
const { name: PACKAGE } = require('../../package.json');
const { ROOT } = require('../../scripts/user-folder');
const { NodeRed, example, outlet } = require('../support/node-red');
const { becomes, eventually, sleep } = require('../support/wait');

const NAMES = fs.readdirSync(`${ROOT}/examples`).map((file) => file.replace('.json', ''));
/** Longer than the silence that ends a press. */
const BETWEEN_PRESSES_MS = 250;

const changed = (name, id, change) =>
  example(name).map((node) => (node.id === id ? { ...node, ...change } : node));

describe('the examples', function () {
  // The hall panel's pages alone take 15 seconds to go round.
  this.timeout(90000);
  let server;
  before(async () => {
    server = await NodeRed.start();
  });
  after(() => server.stop());

  const fields = async () => (await server.chip()).fields;
  const port = (name) => async () => (await server.chip()).live.ports[name];
  const main = () => server.read('main');
  async function press(chip, key, check) {
    await server.pressUntil(chip, key, check);
    await sleep(BETWEEN_PRESSES_MS);
  }

  const CHECKS = {
    async display() {
      await becomes(main, '21.46');
      await server.inject('display-text');
      await becomes(main, 'HELL');
      await server.inject('display-object');
      await becomes(fields, { main: '12:34', bell: true, level: 3 });
      await server.inject('display-alert');
      await becomes(main, 'HELP');
      await server.inject('display-clear');
      await becomes(fields, { main: '    ', bell: false, level: 0 });
    },
    async 'pwm-gpo'() {
      await becomes(port('P1'), 0.5);
      await server.inject('ports-fade');
      await server.inject('ports-beep');
      await becomes(port('P2'), 1);
      await becomes(port('P2'), 0);
      await becomes(port('P1'), 255 / 256);
      await server.inject('ports-toggle');
      await becomes(port('P1'), 0);
    },
    async contrast() {
      await becomes(main, ' 100');
      await server.inject('contrast-down');
      await becomes(
        async () => [await main(), (await server.chip()).live.driveVolts],
        ['  91', 4.375],
      );
    },
    'keyscan-in': () => press('keys-chip', 'C', async () => assert.equal(await main(), 'C   ')),
    async thermostat() {
      await eventually(async () =>
        assert.match(
          JSON.stringify(await fields()),
          /"temp":"20\.\d","setpoint":"21.0","set":true,"heat":true/,
        ),
      );
      // The same flow, with no wait between two switchings.
      await server.deploy(changed('thermostat', 'thermostat-control', { minCycleSeconds: 0 }));
      await press('thermostat-chip', 'down', async () =>
        assert.ok(Number((await fields()).setpoint) < 19),
      );
      await eventually(async () =>
        assert.deepEqual([(await fields()).heat, await port('P2')()], [false, 0]),
      );
    },
    async 'hall-panel'() {
      await becomes(fields, { main: '-3°'.padStart(4), IN: false, OUT: true, bell: false });
      await eventually(async () =>
        assert.equal(await main(), new Date().toTimeString().slice(0, 5)),
      );
      await becomes(fields, { main: '21.4°', IN: true, OUT: false, bell: false });
      await becomes(port('P1'), 51 / 256);
      await server.inject('hall-bell');
      await becomes(async () => [await main(), await port('P1')()], ['door', 255 / 256]);
      await press('hall-chip', 'up', async () => assert.match(await main(), /^2\d\.\d°/));
      await becomes(fields, { main: 'door', IN: false, OUT: false, bell: true });
    },
    async 'led-and-key'() {
      await becomes(async () => [await main(), (await fields()).led1], ['    21.4°', true]);
      await server.inject('ledkey-bell');
      await becomes(async () => [await main(), (await fields()).led8], ['door    ', true]);
      await press('ledkey-chip', 'ok', async () => assert.equal((await fields()).led8, false));
    },
    sensor: () => becomes(main, '21.5°'),
    async 'night-light'() {
      await server.inject('night-dark');
      await becomes(port('P1'), 51 / 256);
      await server.inject('night-bright');
      await becomes(port('P1'), 255 / 256);
    },
    async 'key-beep'() {
      // The same flow, with what the buzzer passes on, since its pulse is too short to look for.
      const watched = changed('key-beep', 'beep-buzzer', { wires: [['beeps']] });
      await server.deploy([...watched, outlet('beeps', 'beep-tab')]);
      const beeps = () => server.received('beeps').map(({ topic, payload }) => [topic, payload]);
      await press('beep-chip', 'up', async () => assert.match(await main(), /^2\d\.\d°/));
      await becomes(beeps, [['up', 100]]);
      await becomes(port('P1'), 0);
    },
    async 'kitchen-timer'() {
      const shows = (pattern) => async () => assert.match(await main(), pattern);
      await press('timer-chip', 'down', shows(/^ {3}1$/));
      for (let run = 0; run < 2; run++) {
        await press('timer-chip', 'ok', shows(/1:00|0:5\d/));
        await press('timer-chip', 'back', shows(/^ +$/));
      }
      // The same flow, with a minute that lasts a second.
      await server.deploy(changed('kitchen-timer', 'timer-countdown', { spanUnit: 'seconds' }));
      await press('timer-chip', 'ok', shows(/0:01/));
      await becomes(port('P2'), 1);
      await becomes(main, 'End ');
      await press('timer-chip', 'ok', shows(/^ +$/));
    },
    async energy() {
      const today = () =>
        new Date().toLocaleDateString('de-DE', { day: '2-digit', month: '2-digit' }).slice(0, 5);
      await becomes(fields, { main: ' 1.23', kW: true, alarm: false, battery: 3 });
      await press('energy-chip', 'next', async () =>
        assert.equal(Number(await main()), Number(today())),
      );
      await server.inject('energy-peak');
      await becomes(fields, { main: 'L0Ad', kW: false, alarm: true, battery: 2 });
      await server.inject('energy-meter');
      await becomes(async () => (await fields()).alarm, false);
    },
    async 'settings-menu'() {
      await becomes(port('P1'), 205 / 256);
      for (const [key, text] of [
        ['ok', 'LEd '],
        ['ok', '  80'],
        ['up', ' 100'],
        ['ok', 'LEd '],
      ])
        await press('settings-chip', key, async () => assert.equal(await main(), text));
      await becomes(port('P1'), 255 / 256);
    },
    'clock-with-weather': () =>
      eventually(async () => {
        assert.deepEqual(await fields(), {
          time: new Date().toTimeString().slice(0, 5),
          outside: '-3°C',
          sun: false,
          cloud: false,
          rain: false,
          snow: true,
        });
      }),
    async 'pin-keypad'() {
      for (const [code, verdict, strike] of [
        ['99', 'Err ', 0],
        ['1234', '0PEn', 1],
      ]) {
        for (const [index, digit] of [...code].entries())
          await press('keypad-chip', digit, async () =>
            assert.equal((await main()).trim(), '-'.repeat(index + 1)),
          );
        await press('keypad-chip', 'ok', async () =>
          assert.deepEqual([await main(), await port('P1')()], [verdict, strike]),
        );
      }
      await becomes(async () => [await main(), await port('P1')()], ['    ', 0]);
    },
    async 'raspberry-pi'() {
      await eventually(async () =>
        assert.equal(await main(), new Date().toTimeString().slice(0, 5)),
      );
      await press('pi-chip', 'light', async () => assert.equal(await port('P1')(), 0));
    },
  };

  it('are all in the import menu, and all tested', async () => {
    const listing = await server.json(`library/examples/flows/${PACKAGE}`);
    assert.deepEqual(listing.map(({ fn }) => fn).sort(), NAMES.toSorted());
    // The Home Assistant example needs a broker, and has a file of its own.
    assert.deepEqual([...Object.keys(CHECKS), 'home-assistant'].sort(), NAMES.toSorted());
  });

  for (const name of NAMES) {
    it(`${name} has a comment, only core nodes, and no node on top of another`, async () => {
      const known = (await server.json('nodes'))
        .filter(({ module }) => ['node-red', PACKAGE].includes(module))
        .flatMap(({ types }) => types);
      const nodes = example(name).filter(({ type }) => type !== 'tab');
      assert.deepEqual(
        nodes.filter(({ type }) => !known.includes(type)),
        [],
      );
      assert.ok(nodes.some(({ type, info }) => type === 'comment' && info));
      assert.ok(
        nodes
          .filter(({ x }) => x)
          .every(
            (one, _, all) =>
              all.filter(({ x, y }) => Math.abs(x - one.x) < 160 && Math.abs(y - one.y) < 40)
                .length === 1,
          ),
      );
    });
  }

  it('have no function node and no JSONata, but for what they pretend', () => {
    const coded = NAMES.flatMap(example).filter(
      (node) => node.type === 'function' || JSON.stringify(node).includes('"jsonata"'),
    );
    assert.deepEqual(
      coded.map(({ name }) => name),
      ['pretend room'],
    );
  });

  it('make the hall panel of six nodes, the thermostat of five and the timer of four', () => {
    const isWorking = ({ z, type }) => z && !['comment', 'inject', 'function'].includes(type);
    assert.deepEqual(
      ['hall-panel', 'thermostat', 'kitchen-timer'].map(
        (name) => example(name).filter(isWorking).length,
      ),
      [6, 5, 4],
    );
  });

  for (const [name, check] of Object.entries(CHECKS)) {
    it(`${name} shows what it should`, async () => {
      await server.deploy(example(name));
      await check();
      assert.deepEqual([server.complaints, (await server.chip()).live.problem], [[], '']);
    });
  }
});
