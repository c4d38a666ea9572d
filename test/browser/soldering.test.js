const assert = require('node:assert/strict');
const fs = require('node:fs');
const { Editor, LATE_FOCUS_MS } = require('../support/editor');
const { NodeRed, example, panelFlow } = require('../support/node-red');
const { CSV, GLASS } = require('../support/pasted-tables');
const { becomes, eventually, sleep } = require('../support/wait');

describe('from the simulator to a soldered panel', () => {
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

  const flowWith = (chip, bus) => panelFlow(chip, [{ id: 'display', type: 'display' }], bus);
  const labelled = (text) =>
    editor.tray.locator('label').filter({ hasText: text }).locator('input, select').first();
  const rowsOf = (name) =>
    editor.tray
      .locator(`[data-sheet="${name}"] :is(tr, li)`)
      .evaluateAll((rows) => rows.map((row) => row.innerText.replace(/\s+/g, ' ').trim()));
  async function openTool(name) {
    await editor.click(name);
    await editor.opened(2);
  }
  async function shortcut(keys, depth) {
    await page.keyboard.press(keys);
    await editor.settled(depth);
  }

  it('marks a table that cannot be read, rewires it later, cures a conflict, and has it all on the sheet', async () => {
    await editor.load(
      flowWith({ name: '<i>Hall</i>', keyRows: 1, keyNames: { 26: '<b>up' }, enablePin: 25 }),
    );
    await editor.edit('chip');
    await openTool('Import table…');
    await page.keyboard.insertText(CSV.replace(/COM(\d)/g, 'Plane $1'));
    await editor.tray.getByLabel('Row 1').selectOption('skip');
    for (const [column, role] of ['pins', 'COM1', 'COM2', 'COM3', 'COM4'].entries())
      await editor.tray.getByLabel(`Column ${column + 1}`).selectOption(role);
    await editor.tray.getByText('16 segments on 4 pins').waitFor();
    await editor.screenshot('import-grid');
    await shortcut('Control+Enter', 1);

    await openTool('Wiring…');
    await labelled('Reverse').check();
    await editor.tray.getByText('1 → S4 … 4 → S1').waitFor();
    await editor.screenshot('wiring');
    await shortcut('Control+Enter', 1);
    await editor.tray.locator('.red-ui-editableList-addButton').click();
    assert.match(await editor.problem(), /S1 is claimed by both port P1/);
    await editor.screenshot('conflict');
    await editor.click('Move the glass to free pins');
    assert.equal(await editor.problem(), '');
    await openTool('Wiring…');
    await labelled('Start at pin').selectOption('S40');
    await shortcut('Control+Escape', 1);
    await editor.save();
    await editor.deploy();

    await page.locator('.rohm-sidebar').getByRole('button', { name: 'Wiring sheet…' }).click();
    await editor.settled(1);
    assert.deepEqual((await rowsOf('glass')).slice(4, 6), ['COM4 COM4 82', '1 S5 5 1a 1b 1c 1dp']);
    assert.ok((await rowsOf('host')).includes('SCE 98 GPIO 25 22'));
    assert.match((await rowsOf('keys'))[1], /^KS6\/S84 \(pin 88\) <b>up KD27/);
    assert.match(
      (await rowsOf('warnings')).join('|'),
      /^Fit at least 0.1 µF[^|]*\|Fit 4.7 kΩ from SDO[^|]*\|[^|]*1 ms to rise[^|]*\|The glass gets 5 V[^|]*$/,
    );
    const [download] = await Promise.all([page.waitForEvent('download'), editor.click('Save')]);
    assert.match(
      fs.readFileSync(await download.path(), 'utf8'),
      /<h1>&lt;i&gt;Hall.*backlight: P1\/S1 \(pin 1\)/s,
    );
    await editor.click('Print');
    await page
      .frameLocator('.rohm-print-frame')
      .locator('[data-sheet="glass"]')
      .waitFor({ state: 'attached' });
    await shortcut('Control+Escape', 0);
  });

  it('puts on a sheet only the warnings of its own circuit', async () => {
    const warningsOf = async (chip) => {
      await editor.load(flowWith(chip));
      await editor.edit('chip');
      await openTool('Wiring sheet…');
      return (await rowsOf('warnings')).map(
        (text) =>
          /0.1 µF|4.7 kΩ from|LED's supply|CLKIN|level shifter|glass gets|on OSC|pin numbers/.exec(
            text,
          )?.[0],
      );
    };
    assert.deepEqual(await warningsOf({}), ['0.1 µF', 'glass gets']);
    assert.deepEqual(await warningsOf({ glass: GLASS }), ['0.1 µF', 'glass gets']);
    assert.match(await editor.tray.textContent(), /This glass has no pin names/);
    assert.deepEqual(
      await warningsOf({ model: 'BU9798KV', externalClock: true, ports: [{ port: 'LED1' }] }),
      ['0.1 µF', 'CLKIN', "LED's supply", 'glass gets'],
    );
    await editor.tray.locator('figure').scrollIntoViewIfNeeded();
    await editor.screenshot('sheet-led');
    assert.deepEqual(await warningsOf({ model: 'LC75823', commons: 3 }), [
      '0.1 µF',
      'level shifter',
      'glass gets',
      'on OSC',
      'pin numbers',
    ]);
  }).timeout(60_000);

  it('draws the level shifter in the table, with DO going round it', async () => {
    const chip = { model: 'LC75853', commons: 3, keyRows: 4, enablePin: 25, glass: '' };
    await editor.load(flowWith(chip));
    await editor.edit('chip');
    await openTool('Wiring sheet…');
    assert.deepEqual((await rowsOf('host')).slice(-2), [
      'CE Chip to 3Y (pin 8), host to 3A (pin 9) GPIO 25 22',
      'DO None: go round it MISO, GPIO 9 21',
    ]);
    assert.match(await editor.tray.textContent(), /We have no datasheet for this part/);
    await editor.tray.locator('[data-sheet="resistors"]').scrollIntoViewIfNeeded();
    await editor.screenshot('sheet-shifter');
  });

  it('refuses MOSI as the enable pin in the form and on the sheet alike', async () => {
    await editor.load(flowWith({ enablePin: 10 }, { transport: 'spi', d: true }));
    await editor.edit('chip');
    assert.match(await editor.problem(), /GPIO 10 is MOSI/);
    await openTool('Wiring sheet…');
    assert.match(await editor.tray.textContent(), /There is no sheet.*GPIO 10 is MOSI/);
    assert.deepEqual(await rowsOf('host'), []);
  });

  it('starts a 3 V preset at a contrast that suits it', async () => {
    await editor.load(flowWith({}));
    await editor.edit('chip');
    await openTool('Preset…');
    await editor.tray.locator('select').first().selectOption('gdc04212');
    await editor.tray.getByText('made for 3 V, and gets 3.13 V').waitFor();
    await shortcut('Control+Enter', 1);
    await openTool('Wiring sheet…');
    assert.match((await rowsOf('warnings')).join(), /made for 3 V, and gets 3.13 V/);
  });

  for (const [chip, bus, text, property] of [
    [{ refreshSeconds: -1 }, {}, /Refresh every/, 'refreshSeconds'],
    [{ enablePin: '${NOT_SET}' }, {}, /\$\{NOT_SET\} is not set/, 'enablePin'],
    [{}, { speedHz: 1 }, /Speed/, 'speedHz'],
  ]) {
    it(`shows a bad ${property} in the sidebar, and opens the form at it`, async () => {
      await editor.load(flowWith(chip, bus));
      const sidebar = page.locator('.rohm-sidebar');
      await sidebar.getByText(text).waitFor();
      assert.doesNotMatch(await sidebar.textContent(), /No chip is running/);
      await editor.delayFocus();
      await sidebar.getByRole('button', { name: 'Put it right…' }).click();
      await editor.opened(1);
      await sleep(LATE_FOCUS_MS);
      await becomes(
        () => page.evaluate(() => document.activeElement.id),
        `node-config-input-${property}`,
      );
      await editor.screenshot(`fault-${property}`);
    });
  }

  it('unfolds the panel of the tab or the selected node', async () => {
    const stray = {
      id: 'stray',
      type: 'rohm-lcd-display',
      z: 'thermostat-tab',
      chip: 'hall-chip',
      x: 600,
      y: 100,
      wires: [],
    };
    const open = () =>
      page
        .locator('.rohm-card[open]')
        .evaluateAll((cards) => cards.map(({ dataset }) => dataset.chip).sort());
    await editor.load([...example('hall-panel'), ...example('thermostat'), stray]);
    await becomes(open, ['hall-chip']);
    await page.evaluate(() => RED.workspaces.show('thermostat-tab'));
    await becomes(open, ['hall-chip', 'thermostat-chip']);
    await page.locator('#thermostat-control').click();
    await becomes(open, ['thermostat-chip']);
  });

  it('maps a digit from the keyboard alone, with one answer for a dark pin', async () => {
    await editor.load(flowWith({}));
    await editor.edit('chip');
    await editor.delayFocus();
    await openTool('Wizard…');
    await page.keyboard.press('Home');
    for (let count = 0; count < 4; count++) await page.keyboard.press('Tab');
    await sleep(LATE_FOCUS_MS);
    await page.keyboard.press('Enter');
    const asked = () =>
      editor.tray
        .locator('[data-pin], [data-address]')
        .evaluate(({ dataset }) => dataset.pin ?? dataset.address);
    const answers = {
      S1: 'n',
      S2: 'y',
      'S2/COM1': '1a',
      'S2/COM2': '1b 1c',
      'S2/COM3': '',
      'S2/COM4': '1d',
      S3: 'y',
      'S3/COM1': '1e',
      'S3/COM2': '1f',
      'S3/COM3': '1G',
    };
    for (const [question, typed] of Object.entries(answers)) {
      await becomes(asked, question);
      assert.equal(await editor.tray.getByText('The digits are complete').isVisible(), false);
      await page.keyboard.type(question.includes('/') ? `${typed}\n` : typed);
    }
    await editor.tray.getByText('The digits are complete').waitFor();
    await editor.screenshot('wizard-complete');
    await shortcut('Control+Enter', 1);
    await editor.save();
    await editor.deploy();
    assert.deepEqual((await editor.stored('chip')).glass.fields.main.cells, [
      {
        a: 'S2/COM1',
        b: 'S2/COM2',
        c: 'S2/COM2',
        d: 'S2/COM4',
        e: 'S3/COM1',
        f: 'S3/COM2',
        g: 'S3/COM3',
      },
    ]);
  });

  it('has no tray that scrolls sideways at 800 px, or that Ctrl+Esc does not close', async () => {
    await page.setViewportSize({ width: 800, height: 700 });
    await editor.load(flowWith({ glass: GLASS, keyRows: 1, ports: [] }));
    const overflow = () =>
      editor.tray
        .locator('.red-ui-tray-body-wrapper, .red-ui-tray-content, .rohm-tools')
        .evaluateAll((parts) =>
          Math.max(...parts.map((part) => part.scrollWidth - part.clientWidth)),
        );
    await editor.edit('chip');
    await editor.screenshot('narrow-form');
    assert.equal(await overflow(), 0);
    for (const name of [
      'Preset…',
      'Import table…',
      'Wizard…',
      'Designer…',
      'Wiring…',
      'Wiring sheet…',
      'Name by pressing…',
    ]) {
      await openTool(name);
      if (name === 'Wizard…') await editor.click('Start');
      if (name === 'Import table…') await page.keyboard.insertText(CSV);
      await editor.screenshot(`narrow-${name.replace(/\W/g, '')}`);
      await eventually(async () => assert.equal(await overflow(), 0, name), 2000);
      await shortcut('Control+Escape', 1);
    }
  });
});
