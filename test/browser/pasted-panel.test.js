const assert = require('node:assert/strict');
const { example, panelFlow } = require('../support/node-red');
const { useSidebar } = require('../support/sidebar');
const { becomes } = require('../support/wait');

const DOOR_CHIP = {
  name: 'Door',
  enablePin: 25,
  sdoPin: 24,
  keyRows: 1,
  keyNames: { 1: 'up' },
  ports: [{ port: 'P1', mode: 'gpo', name: 'strike' }],
};

describe('a second panel', () => {
  let server, editor, page;
  useSidebar((opened) => ({ server, editor, page } = opened));

  const nodesInEditor = () => page.evaluate(() => RED.nodes.createCompleteNodeSet());
  const ofType = async (type) =>
    (await nodesInEditor()).filter((node) => node.type === `rohm-lcd-${type}`);
  const usersOf = (chipId) =>
    page.evaluate((id) => RED.nodes.node(id).users.map((user) => user.id), chipId);
  const chipUsersIn = (nodes) => nodes.filter(({ chip }) => chip).map(({ id }) => id);
  const sameIds = (actual, expected) => assert.deepEqual(actual.toSorted(), expected.toSorted());
  const invoke = (action) => page.evaluate((name) => RED.actions.invoke(name), action);
  const copyButton = () => editor.tray.getByRole('button', { name: 'Copy the chip' });

  /** Adds the nodes with new ids, as a paste does. Returns the new nodes. */
  async function paste(nodes) {
    const idsBefore = (await nodesInEditor()).map(({ id }) => id);
    await page.evaluate(
      (pasted) => RED.view.importNodes(pasted, { generateIds: true, touchImport: true }),
      nodes,
    );
    await page.evaluate(() => $('.red-ui-notification').hide());
    return (await nodesInEditor()).filter(({ id }) => !idsBefore.includes(id));
  }
  const editFirst = (nodes, type) =>
    editor.edit(nodes.find((node) => node.type === `rohm-lcd-${type}`).id);
  const flowNodesOf = (flows) => flows.filter(({ z }) => z);

  async function copyAndSave() {
    await copyButton().click();
    assert.equal(await editor.problem(), '');
    await editor.save();
    return (await ofType('chip')).at(-1);
  }

  it('is told of the first, and gets a chip of its own in one click that can be undone', async () => {
    await editor.load(example('hall-panel'));
    const pasted = await paste(example('hall-panel'));
    const beforeCopy = await nodesInEditor();
    await editFirst(pasted, 'menu');
    assert.match(
      await editor.problem(),
      /^The menu node "set point" on the other tab "Hall panel" opens/,
    );
    await editor.screenshot('clash');
    const copy = await copyAndSave();
    const [original] = await ofType('chip');
    assert.deepEqual(copy, { ...copy, name: 'Hall panel 2', glass: original.glass });
    assert.deepEqual([copy.ports, copy.keyNames], [original.ports, original.keyNames]);
    sameIds(await usersOf(copy.id), chipUsersIn(pasted));
    sameIds(await usersOf('hall-chip'), chipUsersIn(example('hall-panel')));

    // Saving an example's form fills in its defaults, which may be a step of its own.
    await page.evaluate(() => RED.history.peek().t === 'edit' && RED.history.pop());
    await invoke('core:undo');
    const chipsAndBuses = (nodes) => nodes.map(({ id, chip }) => [id, chip]);
    assert.deepEqual(chipsAndBuses(await nodesInEditor()), chipsAndBuses(beforeCopy));
    await invoke('core:redo');
    sameIds(await usersOf(copy.id), chipUsersIn(pasted));

    await editor.deploy();
    await becomes(async () => (await server.json('rohm-lcd/chips')).length, 2);
    assert.deepEqual(server.complaints, []);
  });

  it('takes only its own nodes when both are on one tab, with an edited one that is wired to them', async () => {
    const keypad = example('pin-keypad');
    await editor.load(keypad);
    const edited = (node) => (node.id === 'keypad-strike' ? { ...node, name: 'back door' } : node);
    const pasted = await paste(flowNodesOf(keypad).map(edited));
    await editFirst(pasted, 'code');
    assert.match(
      await editor.problem(),
      /^The code node on the tab "PIN keypad" opens on the digit/,
    );
    sameIds(await usersOf((await copyAndSave()).id), chipUsersIn(pasted));
  });

  it('is not made of the nodes that run the chip, which would leave its door to the copy', async () => {
    await editor.load(example('pin-keypad'));
    const pasted = await paste(example('pin-keypad'));
    await editor.load(await nodesInEditor());
    const copyId = pasted.find(({ type }) => type === 'rohm-lcd-code').id;
    await page.waitForFunction(
      (id) =>
        RED.nodes.node(id).status?.fill === 'red' && RED.nodes.node('keypad-code').status?.text,
      copyId,
    );
    await editor.edit('keypad-code');
    await editor.tray.getByText('This node is running on the chip now').waitFor();
    assert.equal(await copyButton().count(), 0);
    await editor.save();
    await editor.edit(copyId);
    await copyAndSave();
    sameIds(await usersOf('keypad-chip'), chipUsersIn(example('pin-keypad')));
  });

  it('is whole on the same tab, though one of its nodes has been renamed', async () => {
    await editor.load(example('thermostat'));
    const pasted = await paste(flowNodesOf(example('thermostat')));
    await editFirst(pasted, 'menu');
    await editor.set({ name: 'bedroom' });
    await editor.save();
    await editFirst(pasted, 'menu');
    sameIds(await usersOf((await copyAndSave()).id), chipUsersIn(pasted));
  });

  it('takes no other node along with one that was not pasted', async () => {
    const flows = example('hall-panel');
    const menu = flows.find(({ id }) => id === 'hall-setpoint');
    const light = flows.find(({ id }) => id === 'hall-backlight');
    const added = [
      { ...menu, id: 'other', name: 'other', wires: [[]] },
      { ...light, id: 'twin' },
    ];
    await editor.load([...flows, ...added]);
    await editor.edit('other');
    sameIds(await usersOf((await copyAndSave()).id), ['other']);
  });

  it('never drives the pins of a real chip, says so, and has something to deploy after Cancel', async () => {
    const thermostats = ['first', 'second'].map((id) => ({
      id,
      type: 'thermostat',
      name: `<b>${id}</b>`,
      port: 'strike',
    }));
    await editor.load(panelFlow(DOOR_CHIP, thermostats));
    await page.evaluate(() => Object.assign(RED.nodes.node('bus'), { transport: 'spi' }));
    await editor.edit('second');
    assert.match(await editor.problem(), /^The thermostat node "<b>first<\/b>" on the tab "Test"/);
    await copyButton().click();
    await editor.tray.getByText(/"Door 2".*simulated.*choose its bus and GPIOs/).waitFor();
    await editor.screenshot('chip-copied');
    await page.click('#node-dialog-cancel');
    await editor.settled(0);
    const copy = (await ofType('chip')).at(-1);
    const bus = (await ofType('bus')).find(({ id }) => id === copy.bus);
    assert.deepEqual([bus.transport, copy.enablePin, copy.sdoPin], ['simulator', '', '']);
    const marks = () =>
      page.evaluate(() => [RED.nodes.dirty(), Boolean(RED.nodes.node('second').changed)]);
    assert.deepEqual(await marks(), [true, true]);
    assert.equal(await page.evaluate(() => RED.nodes.node('first').valid), true);
    await invoke('core:undo');
    assert.deepEqual(await marks(), [false, false]);
  });

  it('is told of another clock in its field, but not of one on a page or a disabled one', async () => {
    const clock = (id, more) => ({ id, name: id, type: 'display', format: 'clock', ...more });
    const harmless = [clock('page', { layer: 'page' }), clock('disabled', { d: true })];
    const clocks = [...harmless, clock('first', { field: 'main' }), clock('second')];
    await editor.load(panelFlow({ board: 'tm1638-led-key' }, clocks));
    await editor.edit('second');
    assert.match(
      await editor.problem(),
      /^The display node "first" .* a clock in the field "main"/,
    );
    await editor.set({ format: 'number' });
    assert.deepEqual([await editor.problem(), await copyButton().count()], ['', 0]);
    await editor.save();
  });

  it('is told of a panel id that it still shares after the copy', async () => {
    const nodes = ['first', 'second'].map((id) => ({
      id,
      type: 'home-assistant',
      panelId: 'hall',
      discoveryPrefix: 'homeassistant',
    }));
    await editor.load(panelFlow({}, nodes));
    // The address is never deployed, so nothing connects.
    await page.evaluate(() => Object.assign(RED.nodes.node('first'), { url: '127.0.0.1' }));
    await editor.edit('second');
    await editor.set({ url: '127.0.0.1' });
    await copyButton().click();
    assert.equal(
      await editor.problem(),
      'The home assistant node on the tab "Test" has the panel id "hall" already. Each home assistant node needs a Panel id of its own.',
    );
    await editor.set({ panelId: '' });
    assert.equal(await editor.problem(), '');
    await editor.save();
  });

  async function addChipFromForm(transport) {
    await editor.load(panelFlow({ enablePin: 25 }, [{ id: 'menu', type: 'menu' }]));
    await page.evaluate((bus) => Object.assign(RED.nodes.node('bus'), bus), { transport });
    await editor.edit('menu');
    await page.click('#node-input-btn-chip-add');
    await editor.opened(2);
    const shownBus = await editor.input('bus').inputValue();
    assert.equal(await editor.problem(), '');
    await editor.screenshot(`second-chip-${transport}`);
    await page.click('#node-config-dialog-ok');
    await editor.settled(1);
    await editor.save();
    return { shownBus, chip: (await ofType('chip')).at(-1) };
  }

  it('starts with a bus, keys, a backlight and a name of its own when its chip is added by hand', async () => {
    const { shownBus, chip } = await addChipFromForm('simulator');
    assert.deepEqual([shownBus, chip.bus, chip.name], ['bus', 'bus', 'BU97530KVT-M 2']);
    await editor.deploy();
    const { keys, ports } = await server.chip(chip.id);
    const names = [...keys, ...ports].map(({ name }) => name);
    assert.deepEqual(names, ['up', 'down', 'ok', 'back', 'next', 'backlight']);
  });

  it('can become a board or a part with no keys or ports while it is being added', async () => {
    await editor.load(panelFlow({}, [{ id: 'menu', type: 'menu' }]));
    await editor.edit('menu');
    await page.click('#node-input-btn-chip-add');
    await editor.opened(2);
    const choices = [{ board: 'lcd-featherwing' }, { board: 'tm1638-qyf' }, { board: '' }];
    for (const choice of [...choices, { model: 'HT1621' }]) {
      await editor.set(choice);
      assert.equal(await editor.problem(), '', JSON.stringify(choice));
    }
  });

  it('is not put on the real bus of the first', async () => {
    const { chip } = await addChipFromForm('spi');
    assert.equal((await ofType('bus')).find(({ id }) => id === chip.bus).transport, 'simulator');
  });
});
