const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { Editor } = require('../support/editor');
const { NodeRed, TAB, example, panelFlow } = require('../support/node-red');
const { becomes, eventually } = require('../support/wait');
const { WALL_CHIP } = require('../support/wall-panel');

describe('pages, notices, menus and codes in the editor', () => {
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

  const key = (name) => page.locator('.rohm-key-grid').getByRole('button', { name, exact: true });
  const warnings = () => editor.warnings();
  const offered = async () => {
    await editor.unfold();
    return editor.shown();
  };
  const nodeOfType = (type) =>
    page.evaluate((wanted) => RED.nodes.filterNodes({ type: wanted }).at(-1).id, type);
  const item = (name) => editor.tray.locator(`[data-item="${name}"]`).last();

  it('says why the glass shows what it does, and leads to the node', async () => {
    await editor.load([...example('hall-panel'), ...example('thermostat')]);
    const card = page.locator('[data-chip="hall-chip"]');
    const rows = () =>
      card
        .locator('[data-layer]')
        .evaluateAll((all) =>
          all.map((row) => [row.dataset.layer, row.classList.contains('rohm-covered')].join()),
        );
    await becomes(rows, ['page,false']);
    await server.inject('hall-bell');
    await becomes(rows, ['notice,false', 'page,true']);
    assert.match(await card.locator('[data-layer="notice"] output').textContent(), /^\d+ s$/);
    assert.match(await card.locator('[data-key-owner="hall-doorbell"]').textContent(), /ok back/);
    await card.getByRole('button', { name: 'up', exact: true }).click();
    await becomes(rows, ['menu,false', 'notice,true', 'page,true']);
    await editor.screenshot('hall-panel');
    await page.evaluate(() => RED.workspaces.show('thermostat-tab'));
    await card.getByRole('heading', { name: 'Hall panel' }).click();
    await card.locator('[data-key-owner="hall-setpoint"] button').click();
    await becomes(() => page.evaluate(() => RED.workspaces.active()), 'hall-tab');
  });

  it('gives a dropped menu a panel that it works on, and tells a dropped code node what is missing', async () => {
    await editor.load([TAB]);
    await page.locator('#red-ui-palette-search input').pressSequentially('rohm');
    await eventually(async () =>
      assert.equal(await page.locator('.red-ui-palette-node:visible').count(), 8),
    );
    await editor.drop('rohm-lcd-menu');
    await page.locator('.red-ui-flow-node-group').waitFor();
    await editor.deploy();
    await key('up').click();
    await becomes(() => editor.read('main'), ' 21.5');
    await editor.drop('rohm-lcd-code', 500, 400);
    await editor.edit(await nodeOfType('rohm-lcd-code'));
    assert.match(await editor.problem(), /no digit keys/);
    await editor.screenshot('form-code');
    await editor.save();
    await editor.drop('rohm-lcd-menu', 500, 500);
    await editor.edit(await nodeOfType('rohm-lcd-menu'));
    assert.match(await editor.problem(), /opens on the key "up"/);
    await editor.set({ openKey: 'none' });
    assert.equal(await editor.problem(), '');
    await editor.save();
  });

  it("draws a menu's labels and ranges on the glass, and warns of what cannot be read", async () => {
    await editor.load(example('settings-menu'));
    await editor.edit('settings-menu');
    assert.deepEqual(
      [await editor.read('main', '.rohm-samples figure:first-child'), await warnings()],
      ['LEd ', []],
    );
    await editor.screenshot('form-menu');
    await editor.tray.locator('.red-ui-editableList-addButton').click();
    for (const [name, typed] of Object.entries({
      label: '<b>MAXI',
      max: '20000',
      min: '1000',
      initial: '1000',
      step: '0.5',
    }))
      await item(name).fill(typed);
    const text = (await warnings()).join('\n');
    for (const warning of [
      /"<b>MAXI" does not fit on main/,
      /cannot draw: M, X/,
      /"20000.0" does not fit.*dashes/,
      /"1000.0" does not fit on main, so it will scroll/,
    ])
      assert.match(text, warning);
    await editor.screenshot('form-menu-warnings');
    await item('type').selectOption('choice');
    await item('options').fill('5, S');
    assert.match((await warnings()).join(), /"S" and "5" look the same/);
    await editor.save();
    await editor.deploy();
    assert.deepEqual((await editor.stored('settings-menu')).items.at(-1), {
      topic: 'item6',
      label: '<b>MAXI',
      type: 'choice',
      initial: '',
      options: ['5', 'S'],
    });
  });

  it('offers a display only what its layer needs, and an output for its events', async () => {
    await editor.load(example('hall-panel'));
    await editor.edit('hall-indoor');
    await editor.set({ label: 'In' });
    await editor.screenshot('form-page');
    const path = editor.tray.locator('[data-property="value"] .red-ui-typedInput-input');
    assert.ok((await path.boundingBox()).width > 100, 'the path can be read');
    const asPage = await offered();
    await editor.set({ layer: 'notice', value: ['HELP', 'str'], format: 'auto' });
    const asNotice = await offered();
    assert.deepEqual(
      [asPage, asNotice].map((rows) =>
        ['pageSeconds', 'noticeSeconds', 'events', 'icons'].filter((name) => rows.includes(name)),
      ),
      [
        ['pageSeconds', 'icons'],
        ['noticeSeconds', 'events', 'icons'],
      ],
    );
    await editor.tray.getByLabel('ok: answered').check();
    assert.equal(await editor.read('main', '.rohm-samples'), 'HELP');
    await editor.screenshot('form-notice');
    await editor.save();
    await editor.deploy();
    const { events, wires, valueType } = await editor.stored('hall-indoor');
    assert.deepEqual([events, wires, valueType], [['ok'], [[]], 'str']);
    await editor.edit('hall-backlight');
    await editor.set({ nightFrom: '22:00' });
    assert.deepEqual(await editor.outlined(), ['nightTo']);
    await editor.screenshot('form-night');
    await editor.set({ nightTo: '07:00', value: ['(', 'jsonata'] });
    assert.deepEqual(await editor.outlined(), ['value']);
    await editor.save();
  });

  it("imports the keypad's code, takes a new one, and exports none", async () => {
    await editor.load([TAB]);
    await page.evaluate((nodes) => RED.view.importNodes(nodes), example('pin-keypad'));
    await editor.deploy();
    const enter = async (digits) => {
      for (const [index, digit] of [...digits].entries()) {
        await key(digit).click();
        await becomes(async () => (await editor.read('main')).trim(), '-'.repeat(index + 1));
      }
      await key('ok').click();
      await becomes(() => editor.read('main'), '0PEn');
    };
    await enter('1234');
    await editor.edit('keypad-code');
    assert.deepEqual([await editor.problem(), await warnings()], ['', []]);
    await editor.set({ codes: '09x' });
    assert.deepEqual(await editor.outlined(), ['codes']);
    await editor.set({ codes: '0975' });
    await editor.save();
    await editor.deploy();
    await enter('0975');
    assert.doesNotMatch(
      await page.evaluate(() =>
        JSON.stringify(RED.nodes.createExportableNodeSet([RED.nodes.node('keypad-code')])),
      ),
      /0975/,
    );
  });

  it("lists a keypad's users, and adds and removes one without the others' codes", async () => {
    const answers = [];
    page.on('response', (response) => {
      if (/credentials|rohm-lcd\/codes/.test(response.url())) answers.push(response.text());
    });
    const flow = example('pin-keypad');
    flow.find(({ id }) => id === 'keypad-code').credentials.codes = 'family=0907, <b>cleaner=7788';
    await editor.load(flow);
    const names = () => editor.tray.locator('.rohm-user > span').allTextContents();
    const credentials = () =>
      JSON.parse(fs.readFileSync(path.join(server.userDir, 'flows_cred.json')))['keypad-code'];
    await editor.edit('keypad-code');
    await becomes(names, ['family', '<b>cleaner']);
    await editor.click('Remove <b>cleaner');
    await editor.click('add user');
    await editor.tray.locator('.rohm-user').getByLabel('Name', { exact: true }).fill('guest');
    assert.match(await editor.problem(), /Type a code .* for guest/);
    await editor.set({ code1: '5566', length: 4 });
    assert.equal(await editor.problem(), '');
    await editor.screenshot('form-code-users');
    await editor.save();
    await editor.deploy();
    const stored = await editor.stored('keypad-code');
    assert.deepEqual(
      [stored.addedUsers, stored.removedUsers, credentials().code1],
      [[{ name: 'guest', credential: 'code1' }], ['<b>cleaner'], '5566'],
    );

    await editor.load(await server.json('flows'));
    await editor.edit('keypad-code');
    await becomes(names, ['family']);
    await editor.set({ attempts: 4 });
    await editor.save();
    await editor.deploy();
    assert.equal(credentials().code1, '5566');
    await editor.edit('keypad-code');
    await editor.click('Remove guest');
    await editor.save();
    await editor.deploy();
    assert.deepEqual(Object.keys(credentials()), ['codes']);
    const seen = [JSON.stringify(stored), ...(await Promise.all(answers))];
    assert.doesNotMatch(seen.join(), /0907|7788|5566/);
  });

  it('gives a keypad of 0.2 the check that it has in effect', async () => {
    const flowOf = (code) =>
      panelFlow({ ...WALL_CHIP }, [
        { type: 'code', ...code },
        { id: 'port', type: 'pwm-gpo' },
      ]);
    await server.deploy(flowOf({ id: 'lost', credentials: { codes: '1' } }));
    for (const [code, check] of [
      [{ id: 'lost', credentials: { codes: '' } }, 'codes'],
      [{ id: 'wired', wires: [['port']] }, 'codes'],
      [{ id: 'working', credentials: { codes: '1' } }, 'codes'],
      [{ id: 'passing' }, 'flow'],
    ]) {
      await editor.load(flowOf(code));
      await editor.edit(code.id);
      await becomes(() => editor.input('check').inputValue(), check);
      await editor.save();
      assert.equal(await page.evaluate((id) => RED.nodes.node(id).check, code.id), check);
    }
  });

  it('names the first keys of a chip that gets some', async () => {
    await editor.load(example('display'));
    await editor.edit('display-chip');
    await editor.set({ keyRows: '1' });
    await eventually(async () =>
      assert.equal(await editor.tray.getByLabel('KD28').inputValue(), 'ok'),
    );
    await editor.save();
  });
});
