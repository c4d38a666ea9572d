const assert = require('node:assert/strict');
const THERMOSTAT = require('../fixtures/thermostat-0.1.json');
const { Editor } = require('../support/editor');
const { LAYOUTS } = require('../support/glass');
const { NodeRed, TAB, panelFlow } = require('../support/node-red');
const { thermostatWithKeys } = require('../support/thermostat-with-keys');
const { becomes, eventually } = require('../support/wait');

describe('the editor', () => {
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

  const key = (name) => page.locator('.rohm-sidebar').getByRole('button', { name, exact: true });
  const meter = (name) => page.locator(`[data-meter="${name}"] output`).textContent();
  const hasStored = async (id, expected) => {
    const node = await editor.stored(id);
    assert.deepEqual(
      Object.fromEntries(Object.keys(expected).map((name) => [name, node[name]])),
      expected,
    );
  };

  it('shows the demo live, and its keys work', async () => {
    await editor.load(thermostatWithKeys());
    await becomes(() => editor.read('setpoint'), '21.0');
    await key('up').click();
    await becomes(() => editor.read('setpoint'), '21.5');
    await editor.screenshot('demo');
    await key('down').dblclick();
    await becomes(() => editor.read('setpoint'), '20.5');
    await key('light').click();
    await becomes(() => meter('backlight'), '0%');
    await key('lighter').click();
    await becomes(() => meter('contrast'), '4.38 V');
    await editor.screenshot('demo-dimmed');
  });

  it('gives a dropped display node a working panel', async () => {
    await editor.load([TAB]);
    await page.locator('#red-ui-palette-search input').pressSequentially('rohm');
    await eventually(async () =>
      assert.equal(await page.locator('.red-ui-palette-node:visible').count(), 8),
    );
    await editor.drop('rohm-lcd-display');
    const configs = () =>
      page.evaluate(() => {
        const found = [];
        RED.nodes.eachConfig(({ type, users }) => void found.push(`${type} ${users.length}`));
        return found.sort();
      });
    await becomes(configs, ['rohm-lcd-bus 1', 'rohm-lcd-chip 1']);
    await page.evaluate(() => RED.actions.invoke('core:undo'));
    assert.deepEqual(await configs(), []);
    await page.evaluate(() => RED.actions.invoke('core:redo'));
    assert.deepEqual(await configs(), ['rohm-lcd-bus 1', 'rohm-lcd-chip 1']);
    await editor.deploy();
    const flows = await server.json('flows');
    const display = flows.find(({ type }) => type === 'rohm-lcd-display');
    await becomes(() => editor.read('main'), '    ');
    await editor.screenshot('dropped');
    await editor.load([
      ...flows,
      {
        id: 'go',
        type: 'inject',
        z: 'tab',
        x: 100,
        y: 100,
        payload: '12.5',
        payloadType: 'num',
        once: true,
        wires: [[display.id]],
      },
    ]);
    await becomes(() => server.read('main'), ' 12.5');
  });

  it('gives a chip made from the form a bus and a starter glass for its model', async () => {
    await editor.load([
      TAB,
      { id: 'display', type: 'rohm-lcd-display', z: 'tab', x: 200, y: 100, chip: '', wires: [] },
    ]);
    await editor.edit('display');
    await page.click('#node-input-btn-chip-add');
    await editor.opened(2);
    await editor.set({ model: 'BU9798KV', commons: 1 });
    await page.click('#node-config-dialog-ok');
    await editor.settled(1);
    await editor.set({ format: 'clock', blinkColon: false });
    await editor.save();
    await editor.deploy();
    await eventually(async () => assert.match(await server.read('main'), /^\d\d:\d\d$/));
  });

  it('opens, edits and saves every form', async () => {
    await editor.load(THERMOSTAT);
    const edits = {
      bus: { speedHz: '500000', clockIdle: 'high' },
      chip: {
        vdd: '3.3',
        bias: '2',
        frameRateHz: '100',
        sdoPin: '25',
        keyDiodes: true,
        wakeRows: '1',
        onStop: 'hold',
      },
      display: { format: 'number', decimals: '0', zeroPad: true },
      backlight: { gamma: '2.2', port: 'backlight' },
      contrast: { name: 'shade' },
      arrows: { keys: 'up', repeatMs: '200' },
    };
    for (const [id, values] of Object.entries(edits)) {
      await editor.edit(`thermostat-${id}`);
      await editor.screenshot(`form-${id}`);
      await editor.set(values);
      if (id === 'arrows') await editor.tray.getByLabel('release:').check();
      if (id === 'chip') {
        await editor.tray.locator('.red-ui-editableList-addButton').click();
        await editor.tray.getByLabel('Mode', { exact: true }).last().selectOption('gpo');
        await editor.tray.getByLabel('KD30').fill('mode');
        await editor.tray.getByLabel('KD30').fill('darker');
        await editor.screenshot('form-chip-lower');
        assert.match(await editor.tray.textContent(), /will run at 97.66 Hz/);
      }
      assert.equal(await editor.problem(), '');
      await editor.save();
    }
    await editor.deploy();
    for (const [id, values] of Object.entries(edits)) await hasStored(`thermostat-${id}`, values);
    await hasStored('thermostat-arrows', { events: ['press', 'release', 'repeat'] });
    assert.deepEqual((await editor.stored('thermostat-chip')).ports[1], {
      port: 'P2',
      mode: 'gpo',
      name: '',
      initial: 0,
    });
    await becomes(() => server.read('setpoint'), '021');
  });

  it('offers only what the model has', async () => {
    await editor.load(THERMOSTAT);
    await editor.edit('thermostat-chip');
    await editor.tray.getByText('Drive and clock').click();
    const offered = async () =>
      (
        await Promise.all(
          ['keyRows', 'sdoPin', 'inhibitPin', 'bias', 'driveCurrent', 'pwmBits', 'pwmRateHz'].map(
            async (name) => ((await editor.input(name).isVisible()) ? [name] : []),
          ),
        )
      ).flat();
    const duties = () =>
      editor
        .input('commons')
        .locator('option')
        .evaluateAll((options) => options.map(({ value }) => value).join());
    assert.deepEqual(
      [await offered(), await duties()],
      [['keyRows', 'sdoPin', 'bias', 'pwmRateHz'], '1,3,4,5'],
    );
    await editor.set({ model: 'BU97601FV-M' });
    assert.deepEqual(
      [await offered(), await duties()],
      [['keyRows', 'sdoPin', 'inhibitPin', 'bias', 'pwmRateHz'], '1,2,3,4'],
    );
    await editor.set({ model: 'BU9798GUW' });
    assert.deepEqual(
      [await offered(), await duties()],
      [['inhibitPin', 'driveCurrent', 'pwmBits'], '1,3,4'],
    );
    await editor.tray.getByLabel('Port', { exact: true }).selectOption('LED2');
    assert.match(await editor.tray.textContent(), /LED2, LED3, PWMOUT share one PWM generator/);
    assert.match(
      (await editor.tray.locator('.rohm-warning').allTextContents()).join(),
      /LED's supply.*flicker/,
    );
    await editor.screenshot('form-bu9798');
  });

  it('offers a Sanyo part only what it has, and warns of the level shifter', async () => {
    await editor.load(panelFlow({}, [{ id: 'contrast', type: 'contrast' }]));
    await editor.edit('chip');
    await editor.set({ model: 'LC75823' });
    for (const title of ['Drive and clock', 'Refresh and stop'])
      await editor.tray.getByText(title).click();
    const offered = await editor.tray
      .locator('.rohm-form [data-property]:visible')
      .evaluateAll((fields) => fields.map(({ dataset }) => dataset.property));
    assert.deepEqual(offered, [
      'board',
      'model',
      'commons',
      'vdd',
      'glass',
      'enablePin',
      'inhibitPin',
      'bias',
      'blinkRateHz',
      'refreshSeconds',
      'onStop',
    ]);
    assert.match(await editor.tray.locator('.rohm-warning').last().textContent(), /level shifter/);
    await editor.screenshot('form-sanyo');
    await editor.save();
    await editor.edit('contrast');
    assert.match(await editor.problem(), /LC75823 has no contrast/);
  });

  it('outlines the field that is wrong, scrolls to it, and uses its label', async () => {
    await editor.load(
      panelFlow(LAYOUTS[0].chip, [{ id: 'display', type: 'display' }], {
        transport: 'spi',
        spiBus: 9999,
      }),
    );
    await editor.edit('chip');
    assert.equal(
      await editor.problem(),
      "Enable pin is empty. Enter the GPIO that is wired to the chip's SCE pin.",
    );
    assert.deepEqual(await editor.outlined(), ['enablePin']);
    const isInView = (name) =>
      editor.input(name).evaluate((input) => {
        const { x, y } = input.getBoundingClientRect();
        return document.elementFromPoint(x + 5, y + 5) === input;
      });
    await becomes(() => isInView('enablePin'), true);
    await editor.screenshot('form-error');
    await editor.set({ enablePin: 25, refreshSeconds: 'often' });
    assert.match(await editor.problem(), /^Refresh every cannot be "often"/);
    assert.deepEqual(await editor.outlined(), ['refreshSeconds']);
    await editor.set({ refreshSeconds: 5 });
    await editor.save();

    await editor.edit('display');
    await editor.set({ field: ['where..name', 'msg'] });
    assert.deepEqual(
      [await editor.outlined(), (await editor.problem()).slice(0, 15)],
      [['field'], 'Field cannot be'],
    );
    await editor.set({ field: ['where.name', 'msg'] });
    await editor.save();
    await editor.deploy();
    await hasStored('display', { field: 'where.name', fieldType: 'msg' });
  });

  it('checks the rest when one field comes from the environment', async () => {
    const errorsOf = (id) => page.evaluate((nodeId) => RED.nodes.node(nodeId).validationErrors, id);
    // Two commons and an INHb pin are wrong for the default model, and right for another.
    const chip = {
      model: '${MODEL}',
      commons: 2,
      inhibitPin: 4,
      keyRows: '${ROWS}',
      standbySeconds: 9,
      keyNames: '${NAMES}',
      ports: '${PORTS}',
    };
    const users = [
      { id: 'keys', type: 'keyscan-in', keys: 'up' },
      { id: 'port', type: 'pwm-gpo', port: 'fan' },
    ];
    await editor.load(panelFlow(chip, users));
    assert.deepEqual(await Promise.all(['chip', 'keys', 'port'].map(errorsOf)), [[], [], []]);
    await editor.edit('chip');
    await editor.set({ vdd: 12 });
    assert.match(await editor.problem(), /^Supply cannot be "12"/);
    await editor.save();
    assert.match((await errorsOf('chip')).join(), /^Supply cannot be "12"/);
    await editor.edit('chip');
    await editor.set({ vdd: 5 });
    await editor.save();
    await editor.deploy();
    await hasStored('chip', chip);
  });

  it('loses nothing for a look at another model, and says what a change cannot carry over', async () => {
    const chip = {
      ...LAYOUTS[0].chip,
      glass: '',
      commons: 5,
      bias: 2,
      sdoPin: 24,
      standbySeconds: 30,
      wakeRows: 1,
      keyNames: { 26: 'up', 30: 'next' },
    };
    const notes = async () =>
      (await editor.tray.locator('.rohm-warning').allTextContents()).join(' ');
    await editor.load(panelFlow(chip, []));
    await editor.edit('chip');
    await editor.set({ model: 'BU9798KV' });
    assert.match(
      await notes(),
      /no key in the place of: up, next.*Duty, Key rows, Standby after, Wake rows, SDO pin, Bias/,
    );
    await editor.screenshot('form-other-model');
    for (const model of ['BU97601FV-M', 'BU97530KVT-M']) await editor.set({ model });
    assert.equal(await notes(), '');
    await editor.set({ name: 'looked' });
    await editor.save();
    await editor.deploy();
    await hasStored('chip', chip);

    await editor.edit('chip');
    await editor.set({ model: 'BU97601FV-M' });
    assert.match(await notes(), /no key in the place of: next/);
    await editor.save();
    await editor.deploy();
    await hasStored('chip', { keyNames: { 17: 'up' }, ports: chip.ports });
  });

  it('brings back the key names of a model after a port was edited on another', async () => {
    const keyNames = { 26: 'up', 30: 'next' };
    const ports = [{ port: 'P1', mode: 'pwm', name: 'backlight' }];
    await editor.load(panelFlow({ keyRows: 1, keyNames, ports }, []));
    await editor.edit('chip');
    await editor.set({ model: 'BU97601FV-M' });
    await editor.tray.getByLabel('Name', { exact: true }).last().fill('glow');
    await editor.set({ model: 'BU97530KVT-M' });
    await editor.save();
    await editor.deploy();
    await hasStored('chip', { keyNames, ports: [{ ...ports[0], name: 'glow' }] });
  });

  it('refuses an on/off port beside a dimmed one on the same generator', async () => {
    const ports = [
      { port: 'LED2', mode: 'pwm' },
      { port: 'PWMOUT', mode: 'gpo', maxOnSeconds: 5 },
    ];
    await editor.load(panelFlow({ model: 'BU9798KV', ports, externalClock: true }, []));
    await editor.edit('chip');
    assert.match(await editor.problem(), /LED2 and PWMOUT share one PWM generator/);
    assert.match(await editor.tray.textContent(), /clock on CLKIN must/);
    assert.equal(await editor.tray.getByLabel('Max on, s').last().inputValue(), '5');
    await editor.screenshot('form-mixed-generator');
  });

  it('shows a pin conflict before deploy, and lets environment variables pass', async () => {
    await editor.load(THERMOSTAT);
    await editor.edit('thermostat-chip');
    await editor.set({ enablePin: '${SCE}', vdd: '${VDD}' });
    assert.equal(await editor.problem(), '');
    await editor.set({ model: 'BU97600FUV-M' });
    await editor.tray.getByLabel('Port', { exact: true }).selectOption('P6');
    assert.match(
      await editor.problem(),
      /S10 is claimed by both port P6 and a segment of field "temp"/,
    );
    await editor.screenshot('form-conflict');
    await editor.save();
    assert.equal(await page.evaluate(() => RED.nodes.node('thermostat-chip').valid), false);
  });
});
