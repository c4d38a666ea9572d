const assert = require('node:assert/strict');
const fs = require('node:fs');
const { LOCKED, PASSWORD, authorization } = require('../support/admin-auth');
const { Editor } = require('../support/editor');
const { readField, testGlass } = require('../support/glass');
const { NodeRed, panelFlow } = require('../support/node-red');
const { becomes, eventually } = require('../support/wait');

const CHIP = {
  model: 'BU97530KVT-M',
  commons: 4,
  keyRows: 1,
  ports: [{ port: 'P1', mode: 'gpo', name: 'relay', initial: 100 }],
};
const flowWith = (chip) =>
  panelFlow({ ...CHIP, ...chip }, [
    { id: 'display', type: 'display' },
    { id: 'keys', type: 'keyscan-in', y: 200 },
  ]);

/** Four digits numbered from the right, as a spreadsheet would save them. */
const TABLE = [
  'Meter glass',
  'PIN;COM0;COM1;COM2;COM3',
  ...[1, 2, 3, 4].flatMap((digit) => [
    `${2 * digit - 1};${digit}D;${digit}C;${digit}B;${digit}A`,
    `${2 * digit};${digit === 1 ? 'COL' : `${digit}P`};${digit}E;${digit}G;${digit}F`,
  ]),
  '9;T1;T2;T3;°C',
].join('\r\n');

/** That glass as it really is, soldered to the pins from S2 on. No page is told of it. */
const HIDDEN = {
  type: 'text',
  cells: [8, 6, 4, 2].map((pin) => ({
    d: `S${pin}/COM1`,
    c: `S${pin}/COM2`,
    b: `S${pin}/COM3`,
    a: `S${pin}/COM4`,
    e: `S${pin + 1}/COM2`,
    g: `S${pin + 1}/COM3`,
    f: `S${pin + 1}/COM4`,
    ...(pin > 2 && { dp: `S${pin + 1}/COM1` }),
    ...(pin === 6 && { colon: 'S3/COM1' }),
  })),
};

describe('the glass tools, under httpAdminRoot with adminAuth', () => {
  let server, editor, page;
  before(async () => {
    server = await NodeRed.start({ settings: LOCKED });
    server.headers = await authorization(server, 'admin');
    editor = await Editor.open(server, async (login) => {
      await login.fill('#node-dialog-login-username', 'admin');
      await login.fill('#node-dialog-login-password', PASSWORD);
      await login.click('#node-dialog-login-submit');
    });
    ({ page } = editor);
  });
  after(async () => {
    await server.stop();
    await editor.close();
  });

  const lit = async () => (await server.chip()).lit;
  const hiddenReading = async () => readField(HIDDEN, await lit());
  const field = (label) => editor.tray.getByLabel(label, { exact: true });
  const labelled = (text) =>
    editor.tray.locator('label').filter({ hasText: text }).locator('input, select').first();
  const commit = async (input, text) => {
    await input.fill(text);
    const box = await input.elementHandle();
    await input.press('Enter');
    await box.waitForElementState('hidden');
  };
  async function openTool(name, flows) {
    if (flows) await editor.load(flows);
    await editor.edit('chip');
    await editor.click(name);
    await editor.opened(2);
  }
  async function useAndDeploy() {
    await editor.click('Use this');
    await editor.settled(1);
    assert.equal(await editor.problem(), '');
    await editor.save();
    await editor.deploy();
  }
  async function showsDigits() {
    for (const text of ['12:34', '5.67.8', '90-2']) {
      await server.send('display', { payload: text });
      await becomes(hiddenReading, text);
      await becomes(() => editor.read('main'), text);
    }
  }

  it('import a table, which then shows the right digits', async () => {
    await openTool('Import table…', flowWith());
    await editor.screenshot('import-empty');
    await field('Pin table').fill(TABLE.replace('2B', '1B'));
    assert.match(await editor.problem(), /row 5, column 4: "1B" is used twice/);
    await editor.tray.locator('input[type=file]').setInputFiles({
      name: 'glass.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from(TABLE, 'latin1'),
    });
    await editor.tray.getByText('36 segments on 9 pins').waitFor();
    await editor.screenshot('import');
    await labelled('Digit numbers rise').selectOption('right-to-left');
    await labelled('Make T a bar').check();
    await editor.tray.getByText('Pin by pin').click();
    await labelled('9 →').selectOption('S30');
    await field('Type here to try the glass').fill('1.2:34');
    assert.equal(await editor.read('main', '.rohm-tools'), '1.2:34');
    await useAndDeploy();
    const { fields } = (await editor.stored('chip')).glass;
    assert.deepEqual(
      [fields.T.segments, fields['°C'].segments],
      [['S30/COM1', 'S30/COM2', 'S30/COM3'], ['S30/COM4']],
    );
    await showsDigits();
  });

  it('settle the diagonals of a 14-segment table', async () => {
    await openTool('Import table…', flowWith());
    await field('Pin table').fill(
      'PIN COM1 COM2 COM3 COM4\n1 1A 1B 1C 1D\n2 1E 1F 1G1 1G2\n3 1H 1J 1K 1L\n4 1M 1N 1DP --',
    );
    await editor.screenshot('import-14');
    await labelled(/^L[^e]/).selectOption('n');
    await useAndDeploy();
    const [cell] = (await editor.stored('chip')).glass.fields.main.cells;
    assert.deepEqual([cell.n, cell.l], ['S4/COM4', 'S5/COM2']);
  });

  it('map a hidden glass with the wizard, which then shows the right digits', async () => {
    await editor.load(flowWith());
    await server.send('display', { payload: { 'S50/COM1': true } });
    await openTool('Wizard…');
    await labelled(/^to/).selectOption('10');
    await editor.screenshot('wizard-start');
    await editor.click('Start');
    await editor.click('No');
    await editor.click('Undo');

    const asked = [];
    const clickStroke = async (cell, stroke) => {
      const shape = editor.tray.locator(`[data-cell="${cell}"][data-stroke="${stroke}"]`);
      // The middle of a colon is the gap between its dots.
      await shape.click(
        stroke === 'colon'
          ? { position: { x: (await shape.boundingBox()).width * 0.6, y: 8 } }
          : {},
      );
    };
    for (
      let kind;
      (kind = await editor.tray.locator('[data-question]').getAttribute('data-question')) !==
      'none';
      asked.push(kind)
    ) {
      if (kind === 'pin') {
        await editor.click('Yes');
        continue;
      }
      if (kind === 'digit') {
        const cell = Number(await editor.tray.locator('[data-digit]').getAttribute('data-digit'));
        await eventually(async () => assert.equal((await hiddenReading())[cell], '2'));
        await editor.screenshot('wizard-digit');
        await editor.click('Yes');
        continue;
      }
      const address = await editor.tray.locator('[data-address]').getAttribute('data-address');
      await becomes(lit, [address]);
      assert.equal((await server.chip()).live.ports.P1, 1);
      if (asked.length === 10) await editor.screenshot('wizard');
      const cell = HIDDEN.cells.findIndex((strokes) => Object.values(strokes).includes(address));
      if (cell >= 0)
        await clickStroke(
          cell,
          Object.keys(HIDDEN.cells[cell]).find((stroke) => HIDDEN.cells[cell][stroke] === address),
        );
      else if (address === 'S10/COM1') await commit(field('icon name'), '<i>bell</i>');
      else await editor.click('Skip this pin');
    }
    assert.equal(asked.filter((kind) => kind === 'digit').length, 2);
    await editor.click('Cancel');
    await becomes(lit, ['S50/COM1']);

    await editor.settled(1);
    await editor.click('Wizard…');
    await editor.opened(2);
    await editor.click('Carry on (36 of 36)');
    await useAndDeploy();
    assert.deepEqual((await editor.stored('chip')).glass.fields, {
      main: HIDDEN,
      '<i>bell</i>': { type: 'icon', segments: ['S10/COM1'] },
    });
    await showsDigits();
  });

  it('give the panel back when the browser goes away', async () => {
    await editor.load(flowWith());
    await server.send('display', { payload: { 'S50/COM1': true } });
    await openTool('Wizard…');
    await editor.click('Start');
    await becomes(lit, ['S2/COM1', 'S2/COM2', 'S2/COM3', 'S2/COM4']);
    await page.goto('about:blank');
    await becomes(lit, ['S50/COM1']);
  });

  it('name keys by pressing them, unheard by the flows', async () => {
    await openTool('Name by pressing…', flowWith());
    for (const [number, name] of [
      [28, '<b>ok</b>'],
      [26, 'up'],
    ]) {
      await page
        .locator('.rohm-sidebar')
        .getByRole('button', { name: `KD${number}` })
        .click();
      await page.waitForFunction(
        (placeholder) => document.activeElement.placeholder === placeholder,
        `KD${number}`,
      );
      await page.keyboard.type(name);
    }
    await editor.screenshot('key-naming');
    await useAndDeploy();
    assert.deepEqual(
      [(await editor.stored('chip')).keyNames, server.received('keys-out')],
      [{ 26: 'up', 28: '<b>ok</b>' }, []],
    );
    await page.locator('.rohm-sidebar').getByRole('button', { name: '<b>ok</b>' }).click();
    await page
      .locator('.red-ui-flow-node-status-label', { hasText: '"<b>ok</b>" press' })
      .waitFor();
  });

  it('take a preset, in light and dark themes', async () => {
    await openTool('Preset…', flowWith());
    await labelled('Glass').selectOption('vim-878');
    await field('Type here to try the glass').fill("K'MX.WQ&42");
    assert.match(
      await editor.tray.textContent(),
      /h4ctar\/retro-gauge\. Not tried on the glass itself/,
    );
    await editor.screenshot('preset');
    await useAndDeploy();
    await server.send('display', { payload: -1234.567 });
    await becomes(() => editor.read('main'), '-1234.567');
    const dark = {
      'primary-background': '#1e1e1e',
      'secondary-background': '#262626',
      'primary-text-color': '#ddd',
      'secondary-text-color': '#aaa',
      'form-button-background': '#333',
    };
    await page.addStyleTag({
      content: `:root { ${Object.entries(dark)
        .map(([name, colour]) => `--red-ui-${name}: ${colour};`)
        .join('')} }`,
    });
    await editor.screenshot('dark');
  });

  it('design a glass, with markup and __proto__ as plain names', async () => {
    const MARKUP = '<img src=x onerror="window.wasRun=1">';
    await openTool('Designer…', flowWith({ name: MARKUP, glass: testGlass() }));
    await field('Split…').selectOption('3');
    await editor.click('heat');
    await labelled('Shape').selectOption('flame');
    await labelled('Name').fill('__proto__');
    await editor.tray.getByRole('button', { name: 'Earlier' }).click({ delay: 80 });
    await field('Add a field…').selectOption('icon');
    await commit(labelled('Name'), MARKUP);
    await commit(labelled('Addresses'), 'S1/COM1');
    assert.match(await editor.problem(), /S1 is claimed by both port P1/);
    await editor.click('Undo');

    const flame = await editor.tray.locator('[data-field="__proto__"]').boundingBox();
    await page.mouse.move(flame.x + 15, flame.y + 15);
    await page.mouse.down();
    await page.mouse.move(flame.x + 300, flame.y - 80, { steps: 5 });
    await page.mouse.up();
    await editor.click('main');
    await editor.screenshot('designer');

    await editor.tray.getByText('Custom glyphs').click();
    for (const stroke of 'abfg')
      await editor.tray.locator(`.rohm-glyphs [data-stroke="${stroke}"]`).click();
    await labelled('Character').fill('☃');
    await editor.click('Add glyph');
    await field('Type here to try the glass').fill('2☃');
    assert.equal(await editor.read('main', '.rohm-preview'), '2° ');

    await editor.tray.locator('summary', { hasText: 'Addresses' }).click();
    await editor.tray.locator('summary', { hasText: 'JSON' }).click();
    const [download] = await Promise.all([page.waitForEvent('download'), editor.click('Download')]);
    await editor.screenshot('designer-lower');
    const exported = fs.readFileSync(await download.path());
    await editor.click('Remove');
    await editor.tray
      .locator('input[type=file]')
      .setInputFiles({ name: 'glass.json', mimeType: 'application/json', buffer: exported });
    await editor.tray.getByRole('button', { name: 'main', exact: true }).waitFor();
    await useAndDeploy();

    const glass = JSON.parse((await editor.stored('chip')).glass);
    assert.deepEqual(glass, JSON.parse(exported));
    assert.deepEqual(Object.keys(glass.fields), ['main', '__proto__', 'main2', 'level', MARKUP]);
    assert.ok(glass.fields.__proto__.x > 150);
    await editor.edit('display');
    await editor.set({ field: '__proto__' });
    await editor.save();
    await editor.deploy();
    await server.send('display', { payload: true });
    await page.locator('.rohm-sidebar [data-field="__proto__"] .lit').waitFor();
    assert.deepEqual(
      [await page.locator('.rohm-card h3').textContent(), await page.evaluate(() => window.wasRun)],
      [MARKUP, undefined],
    );
  });
});
