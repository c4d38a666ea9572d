const assert = require('node:assert/strict');
const { modelNamed } = require('../../dist/lib/chips/models');
const { hasAddressChoice } = require('../../dist/lib/model/facts');
const { Editor } = require('../support/editor');
const { LAYOUTS } = require('../support/glass');
const { familiesWith } = require('../support/models');
const { NodeRed, panelFlow } = require('../support/node-red');
const { becomes } = require('../support/wait');

const DISPLAY = { id: 'display', type: 'display' };
const LED_KEY = { board: 'tm1638-led-key' };
const SETTLED_OR_LACKING = [
  'model',
  'commons',
  'vdd',
  'keyRows',
  'keyDiodes',
  'keyPollMs',
  'sdoPin',
  'wakeRows',
];

describe('a board in the forms', () => {
  let server, editor, page;
  before(async () => {
    server = await NodeRed.start();
    editor = await Editor.open(server);
    ({ page } = editor);
  });
  after(async () => {
    await server.stop();
    await editor.close();
  });

  const offered = () =>
    editor.tray
      .locator('.rohm-form [data-property]:visible')
      .evaluateAll((rows) => rows.map(({ dataset }) => dataset.property));
  const inEditor = (id, ...names) =>
    page.evaluate(
      ([nodeId, wanted]) => wanted.map((name) => RED.nodes.node(nodeId)[name]),
      [id, names],
    );
  const busCount = () =>
    page.evaluate(
      () => RED.nodes.createCompleteNodeSet().filter(({ type }) => type === 'rohm-lcd-bus').length,
    );
  const undo = () => page.evaluate(() => RED.history.pop());
  const keyNames = async () => (await server.chip()).keys.map(({ name }) => name);
  const saveAndDeploy = async () => {
    assert.equal(await editor.problem(), '');
    await editor.save();
    await editor.deploy();
  };

  for (const [board, model, rows] of [
    ['lcd-featherwing', 'BU9796AMUV', ['board', 'glass']],
    ['ht1621-6digit', 'HT1621', ['board', 'glass', 'enablePin']],
    [
      'tm1638-led-key',
      'TM1638',
      ['board', 'glass', 'ports', 'keyNames', 'standbySeconds', 'swallowWakeKey', 'enablePin'],
    ],
    [
      'tm1638-qyf',
      'TM1638',
      ['board', 'glass', 'ports', 'keyNames', 'standbySeconds', 'swallowWakeKey', 'enablePin'],
    ],
  ]) {
    it(`choosing ${board} makes the chip that board, and leaves only what it has not settled`, async () => {
      await editor.load(panelFlow({ ...LAYOUTS[0].chip, enablePin: 17, sdoPin: 27 }, [DISPLAY]));
      await editor.edit('chip');
      await editor.set({ board });
      assert.deepEqual(await offered(), rows);
      await editor.screenshot(`form-${board}`);
      await saveAndDeploy();
      const chip = await server.chip();
      assert.deepEqual([chip.model, chip.vdd], [model, 3.3]);
      await server.send('display', { payload: 42 });
      await becomes(async () => (await server.read('main')).trim(), '42');
    });
  }

  it('a chip stored with only its board is valid, is known to other forms, and saves to the same effect', async () => {
    const users = [
      { id: 'led', type: 'display', field: 'led3' },
      { id: 'dim', type: 'pwm-gpo', port: 'brightness' },
      { id: 'keys', type: 'keyscan-in', keys: 'ok, S8' },
    ];
    await editor.load(panelFlow(LED_KEY, users));
    const before = { ...(await server.chip()), live: undefined };
    for (const id of ['chip', 'led', 'dim', 'keys'])
      assert.deepEqual(await inEditor(id, 'valid'), [true], id);
    await editor.edit('keys');
    await editor.tray.getByText('This chip has: back, down, up, ok, next, S6, S7, S8').waitFor();
    await editor.save();
    await editor.edit('chip');
    assert.deepEqual(
      (await offered()).filter((name) => SETTLED_OR_LACKING.includes(name)),
      [],
    );
    await saveAndDeploy();
    assert.deepEqual({ ...(await server.chip()), live: undefined }, before);
  });

  it('a setting that differs from the board stays in sight', async () => {
    await editor.load(panelFlow({ board: 'ht1621-6digit', model: 'HT1621', vdd: 3 }, [DISPLAY]));
    await editor.edit('chip');
    assert.deepEqual(await offered(), ['board', 'vdd', 'glass', 'enablePin']);
  });

  it('moving to a BU97530 keeps the fields and the names of keys and ports', async () => {
    await editor.load(panelFlow(LED_KEY, [DISPLAY]));
    await editor.edit('chip');
    await editor.tray.getByLabel('S7', { exact: true }).fill('bell');
    await editor.tray.getByLabel('Name', { exact: true }).last().fill('glow');
    await editor.set({ board: '' });
    await saveAndDeploy();
    const chip = await server.chip();
    assert.equal(chip.model, 'BU97530KVT-M');
    assert.deepEqual((await keyNames()).slice(0, 8), [
      'back',
      'down',
      'up',
      'ok',
      'next',
      'S6',
      'bell',
      'S8',
    ]);
    assert.deepEqual(chip.ports, [{ port: 'P1', name: 'glow', mode: 'pwm' }]);
    await server.send('display', { payload: { main: 12345678, led8: true } });
    await becomes(
      async () => [await server.read('main'), await server.read('led8')],
      ['12345678', true],
    );
  });

  it('a backlight becomes the brightness, a buzzer never, and what has no place is named', async () => {
    const ports = [
      { port: 'P1', mode: 'pwm', name: 'buzzer' },
      { port: 'P2', mode: 'pwm', name: 'backlight' },
    ];
    await editor.load(
      panelFlow({ ports, keyRows: 1, keyNames: { 26: 'up', 27: 'bell' } }, [DISPLAY]),
    );
    await editor.edit('chip');
    await editor.set({ board: 'lcd-featherwing' });
    await editor.tray.getByText('There is no key here for: up, bell.').waitFor();
    await editor.set(LED_KEY);
    await editor.tray.getByText('There is no port here for: buzzer.').waitFor();
    await saveAndDeploy();
    assert.deepEqual(await keyNames(), ['back', 'down', 'up', 'ok', 'next', 'bell', 'S7', 'S8']);
    assert.deepEqual((await server.chip()).ports, [
      { port: 'brightness', name: 'backlight', mode: 'pwm' },
    ]);
  });

  it('looking at boards and coming back loses nothing', async () => {
    await editor.load(panelFlow({ ...LAYOUTS[0].chip, sdoPin: 27, standbySeconds: 9 }, [DISPLAY]));
    const before = { ...(await server.chip()), live: undefined };
    await editor.edit('chip');
    for (const board of ['tm1638-qyf', 'lcd-featherwing', 'ht1621-6digit', ''])
      await editor.set({ board });
    await saveAndDeploy();
    assert.deepEqual({ ...(await server.chip()), live: undefined }, before);
    assert.deepEqual(await inEditor('chip', 'sdoPin', 'standbySeconds'), [27, 9]);
  });

  it('a bus that comes from the environment is kept when the form is saved', async () => {
    const env = [{ name: 'BUS', type: 'rohm-lcd-bus', value: '', ui: { type: 'conf-types' } }];
    await editor.load([
      { id: 'panel', type: 'subflow', name: 'Panel', in: [], out: [], env },
      { id: 'chip', type: 'rohm-lcd-chip', z: 'panel', bus: '${BUS}' },
    ]);
    await page.evaluate(() => RED.workspaces.show('panel'));
    await editor.edit('chip');
    await editor.save();
    assert.deepEqual([await inEditor('chip', 'bus'), await busCount()], [['${BUS}'], 0]);
  });

  // These never deploy, so no pin of the machine that runs them is touched.
  it('one click wires the bus, which Cancel leaves alone and one undo takes back', async () => {
    await editor.load(panelFlow(LED_KEY, [DISPLAY], { transport: 'simulator' }));
    const wiring = async () =>
      [
        ...(await inEditor('bus', 'transport', 'sclPin', 'sdiPin')),
        ...(await inEditor('chip', 'enablePin', 'valid')),
      ].join();
    await editor.edit('chip');
    await editor.click('The real board');
    await editor.click('Cancel');
    await editor.settled(0);
    assert.equal(await wiring(), 'simulator,,,,true');
    await editor.edit('chip');
    await editor.click('The real board');
    await editor.save();
    assert.equal(await wiring(), 'gpio,6,5,13,true');
    await editor.edit('chip');
    await editor.click('The simulator');
    await editor.save();
    assert.equal(await wiring(), 'simulator,6,5,13,true');
    await undo();
    assert.equal(await wiring(), 'gpio,6,5,13,true');
    await undo();
    assert.equal(await wiring(), 'simulator,,,,true');
    assert.equal(await page.evaluate(() => RED.nodes.dirty()), false);
  });

  it('a bus with another chip on it is left as it is', async () => {
    const neighbour = { id: 'other', type: 'rohm-lcd-chip', bus: 'bus' };
    await editor.load([
      ...panelFlow({ board: 'lcd-featherwing' }, [DISPLAY], { transport: 'simulator' }),
      neighbour,
    ]);
    await editor.edit('chip');
    await editor.click('The real board');
    await editor.tray.getByText('puts the chip on a new bus').waitFor();
    await editor.save();
    const [newBus] = await inEditor('chip', 'bus');
    assert.deepEqual(
      [await inEditor('bus', 'transport'), await inEditor(newBus, 'transport')],
      [['simulator'], ['i2c']],
    );
    await undo();
    assert.deepEqual([await inEditor('chip', 'bus'), await busCount()], [['bus'], 1]);
  });

  it("the bus form offers the host's I²C devices, and only what I²C needs", async () => {
    await editor.load(panelFlow({ board: 'lcd-featherwing' }, [DISPLAY]));
    const host = { spi: [], i2c: [{ i2cBus: 1 }, { i2cBus: 3 }], controllers: [], problem: '' };
    await page.route('**/rohm-lcd/host*', (route) => route.fulfill({ json: host }), { times: 1 });
    await editor.edit('bus');
    await editor.set({ transport: 'i2c' });
    await editor.click('i2c-3');
    assert.deepEqual(await offered(), ['transport', 'i2cBus']);
    await editor.screenshot('form-i2c');
    await editor.save();
    assert.equal(await page.evaluate(() => RED.utils.getNodeLabel(RED.nodes.node('bus'))), 'i2c-3');
  });

  it("the designer opens a board's glass, and the board's own can be had back", async () => {
    await editor.load(panelFlow(LED_KEY, [DISPLAY]));
    await editor.edit('chip');
    await editor.click('Designer…');
    await editor.opened(2);
    await editor.tray.locator('[data-field="led8"]').waitFor();
    await editor.screenshot('designer-leds');
    await editor.click('Use this');
    await editor.settled(1);
    await editor.click("Back to the board's glass");
    await editor.save();
    assert.deepEqual(await inEditor('chip', 'glass', 'valid'), ['', true]);
  });

  for (const model of familiesWith(hasAddressChoice)) {
    it(`offers the I²C address for a ${model}, and drops it for a part that has no choice`, async () => {
      const i2cAddress = `${modelNamed(model).i2cAddresses[1].toString(16)}h`;
      await editor.load(panelFlow({ model }, [DISPLAY]));
      await editor.edit('chip');
      await editor.set({ i2cAddress: '3Eh' });
      await becomes(async () => /3Eh/.test(await editor.problem()), true);
      await editor.set({ i2cAddress });
      await editor.save();
      assert.deepEqual(await inEditor('chip', 'i2cAddress', 'valid'), [i2cAddress, true]);

      await editor.edit('chip');
      await editor.set({ model: 'BU9796AFS' });
      assert.ok(!(await offered()).includes('i2cAddress'));
      await editor.save();
      assert.deepEqual(await inEditor('chip', 'i2cAddress', 'valid'), ['', true]);
    });
  }

  for (const model of familiesWith(({ protocol }) => protocol.ram)) {
    it(`a ${model} with no board gets a glass from the presets, and opens the other tools`, async () => {
      await editor.load(panelFlow({ model }, [DISPLAY]));
      await editor.edit('chip');
      for (const tool of ['Preset…', 'Designer…', 'Wiring…', 'Wizard…', 'Import table…']) {
        await editor.click(tool);
        await editor.opened(2);
        assert.equal(await editor.problem(), '', tool);
        await editor.click(tool === 'Preset…' ? 'Use this' : 'Cancel');
        await editor.settled(1);
      }
      await saveAndDeploy();
      await server.send('display', { payload: 42 });
      await becomes(async () => (await server.read('main')).trim(), '42');
    });
  }
});
