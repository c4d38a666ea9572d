const assert = require('node:assert/strict');
const { version } = require('../../package.json');
const { LAYOUTS } = require('../support/glass');
const { panelFlow } = require('../support/node-red');
const { useSidebar } = require('../support/sidebar');
const { becomes } = require('../support/wait');

const [BU97530, BU97601, BU9798] = LAYOUTS.map(({ chip }) => chip);
/** Every name of the user's begins with "my", so that it can be looked for in the report. */
const NAMED = {
  ...BU97530,
  name: 'myPanel',
  keyNames: { 26: 'myKey' },
  ports: [{ port: 'P1', mode: 'gpo', name: 'myDoor' }],
};
const NODES = [
  { id: 'display', type: 'display' },
  { id: 'keys', type: 'keyscan-in' },
  { id: 'door', type: 'pwm-gpo', port: 'myDoor' },
];

describe('first light on a chip', () => {
  let server, editor, page, sidebar;
  const { buttonNamed, click } = useSidebar(
    (opened) => ({ server, editor, page, sidebar } = opened),
  );

  const sees = (text) => sidebar.getByText(text).waitFor();
  const report = () => sidebar.getByLabel('Report').inputValue();
  const edited = (name) => page.evaluate((property) => RED.nodes.node('chip')[property], name);
  const offers = () => sidebar.locator('.rohm-remedy button').allTextContents();
  const load = async (chip, nodes = NODES.slice(0, 1)) => {
    await editor.load(panelFlow(chip, nodes));
    await page.evaluate(() => RED.sidebar.show('rohm-lcd'));
  };
  const startCheck = async () => {
    await sidebar.locator('.rohm-check > summary').click();
    await click('Start');
  };
  const sayYesUntil = async (question) => {
    while (!question.test(await sidebar.locator('.rohm-check p').first().textContent()))
      await click('Yes');
  };
  const exhaustAdvice = async () => {
    const advice = sidebar.locator('.rohm-check .rohm-problem');
    do await click('No');
    while (!/\((\d+) of \1\./.test(await advice.textContent()));
  };

  it('the self-test refuses while a port is on, then passes unheard by flows, and reports no names', async () => {
    await load(NAMED, NODES);
    await server.send('display', { payload: 42 });
    await server.send('door', { payload: true });
    await sidebar.getByText('Self-test', { exact: true }).click();
    await sees(/First disconnect every load/);
    await click('The loads are disconnected');
    await click('Run');
    await sidebar.locator('.rohm-self-test [role=alert]', { hasText: 'myDoor' }).waitFor();

    await server.send('door', { payload: false });
    await click('The loads are disconnected');
    await becomes(async () => (await server.chip()).lit, []);
    await buttonNamed('myKey').click({ modifiers: ['Shift'] });
    await click('Run');
    await sees(/agrees with the driver/);
    await click('myKey');
    await becomes(() => editor.read('main'), '  42');
    await sidebar.locator('.rohm-points').scrollIntoViewIfNeeded();
    await editor.screenshot('self-test');
    assert.deepEqual([await offers(), server.received('keys-out')], [[], []]);

    await startCheck();
    await sayYesUntil(/every segment/);
    await exhaustAdvice();
    assert.deepEqual(await offers(), [], 'the chip has agreed, so no correction is offered');
    await click('Skip');
    await sayYesUntil(/myDoor/);
    await click('Skip');
    await click('Yes');
    const text = await report();
    for (const line of [
      version,
      'Model: BU97530KVT-M',
      '- request: confirmed',
      '- all segments: no',
      '- P1 (gpo): skipped',
      '- keys: yes',
    ])
      assert.ok(text.includes(line), `${line} in ${text}`);
    assert.doesNotMatch(text, /my[A-Z]/);
    await click('Copy');
    await sees(/Copied|Ctrl\+C/);
    await editor.screenshot('report');
  });

  it('a correction is one click and one undo, and the form takes it off', async () => {
    // The editor's simulator always agrees with the driver, so this stands for a chip that does not.
    const json = {
      ok: false,
      points: [
        { name: 'request', result: 'confirmed' },
        { name: 'fields', result: 'differs' },
      ],
      corrections: ['noFc3'],
      settings: { corrections: ['noFc3'] },
    };
    await page.route('**/self-test', (route) => route.fulfill({ json }), { times: 1 });
    await load({ ...BU97530, corrections: [] });
    await sidebar.getByText('Self-test', { exact: true }).click();
    await click('The loads are disconnected');
    await click('Run');
    await click('Correct it');
    await sees(/Deploy, and then test again/);
    await editor.screenshot('self-test-correction');
    assert.deepEqual(await edited('corrections'), ['noFc3']);
    await page.evaluate(() => RED.actions.invoke('core:undo'));
    assert.deepEqual(
      [await edited('corrections'), await page.evaluate(() => RED.nodes.dirty())],
      [[], false],
    );
    await click('Correct it');
    await editor.deploy();
    assert.deepEqual((await server.chip()).setup.corrections, ['noFc3']);

    await editor.edit('chip');
    const boxes = editor.tray.locator('[data-property=corrections] .rohm-checks label:visible');
    assert.deepEqual(await boxes.allTextContents(), ['Enable first', 'No FC3 bit']);
    await boxes.last().scrollIntoViewIfNeeded();
    await editor.screenshot('form-corrections');
    await editor.tray.getByLabel('No FC3 bit').uncheck();
    await editor.set({ model: 'BU97601FV-M' });
    assert.deepEqual(await boxes.allTextContents(), ['Enable first', 'PG bits first']);
    await editor.set({ model: 'BU9798KV' });
    assert.deepEqual(await boxes.allTextContents(), []);
    await editor.set({ model: 'BU97530KVT-M' });
    await editor.save();
    assert.deepEqual(await edited('corrections'), []);
  });

  const runWithResult = async (json) => {
    await page.route('**/self-test', (route) => route.fulfill({ json }), { times: 1 });
    await click('The loads are disconnected');
    await click('Run');
    await buttonNamed('The loads are disconnected').waitFor();
  };

  it("one model's correction is not given to a node that has another model by now", async () => {
    await load({ ...BU97530, corrections: [] });
    await sidebar.getByText('Self-test', { exact: true }).click();
    const corrections = ['noFc3'];
    const points = [{ name: 'fields', result: 'differs' }];
    await runWithResult({ ok: false, points, corrections, settings: { corrections } });
    await page.evaluate(() => (RED.nodes.node('chip').model = 'BU97601FV-M'));
    await click('Correct it');
    assert.deepEqual(await edited('corrections'), []);
    await sees(/another model now/);
  });

  it('the report says "no correction" only of a chip that has passed', async () => {
    await load({ ...BU97530, corrections: ['noFc3'] });
    await sidebar.getByText('Self-test', { exact: true }).click();
    const silent = { name: 'request', result: 'untested', reason: 'noAnswer' };
    const differing = { name: 'fields', result: 'differs' };
    for (const [ok, points, settings, needs] of [
      [false, [silent], {}, 'not known'],
      [false, [differing], { corrections: [] }, 'corrections set to none'],
      [false, [differing], { partialWrites: false }, 'partial writes off'],
      [true, [], {}, 'no correction'],
    ]) {
      await runWithResult({ ok, points, corrections: [], settings });
      assert.equal((await report()).match(/- needs: (.*)/)[1], needs);
    }
  });

  it('an on/off port of a BU9760x that does not switch is offered the other order of its bits', async () => {
    await load(BU97601);
    await startCheck();
    await sayYesUntil(/relay/);
    await click('No');
    assert.deepEqual(await offers(), [], 'the wires come first');
    await exhaustAdvice();
    await click('Try "PG bits first"');
    assert.deepEqual(await edited('corrections'), ['pgFirst']);
    await editor.deploy();
  });

  it('a BU9798 is asked what it cannot tell, beginning with a blank glass', async () => {
    const pinsLit = async () => [
      ...new Set((await server.chip()).lit.map((address) => address.split('/')[0])),
    ];
    await load({ ...BU9798, vdd: 5 });
    await server.send('display', { payload: 42 });
    await startCheck();
    assert.equal(await sidebar.locator('.rohm-self-test').count(), 0);
    await sees(/^1\/\d+\. .*Is the glass blank\?/);
    await becomes(pinsLit, []);
    await click('No');
    await sees(/made for 3 V\. Feed VLCD from 3\.3 V/);
    await exhaustAdvice();
    await click('Start at the lowest contrast');
    await sayYesUntil(/Only SEG0 is driven/);
    await becomes(pinsLit, ['SEG0']);
    await click('Yes');
    await becomes(pinsLit, []);
    await becomes(pinsLit, ['SEG0']);
    await click('No');
    await click('Untick Partial writes');
    await click('Stop');
    assert.deepEqual([await edited('initialContrast'), await edited('partialWrites')], [0, false]);
    assert.match(await report(), /blank: yes, after no\n[^]*only SEG0: yes\n- partial writes: no$/);
    await editor.deploy();
  });

  it('only the order of the port bits is left to an on/off port', async () => {
    await load(BU97530);
    await sidebar.getByText('Self-test', { exact: true }).click();
    const names = ['fields', 'polls', 'portOrder'];
    const points = names.map((name) => ({ name, result: 'untested', reason: 'cannotTell' }));
    await runWithResult({ ok: true, points, corrections: [], settings: {} });
    const [fields, polls, portOrder] = await sidebar.locator('[data-point]').allTextContents();
    assert.doesNotMatch(fields + polls, /on\/off port/);
    assert.match(fields, /KS1 or KS2/);
    assert.match(portOrder, /Try an on\/off port/);
  });

  // The page's clock stays replaced, so this comes last.
  it('a forgotten page gives the panel back three minutes after the last click', async () => {
    await page.clock.install();
    await load(BU97530);
    await server.send('display', { payload: 42 });
    const isBlank = async () => (await server.chip()).lit.length === 0;
    const assertGivenBack = async (part) => {
      await page.clock.fastForward('03:00');
      await becomes(() => editor.read('main'), '  42');
      await sidebar
        .locator(part)
        .getByText(/panel has its glass and keys back/)
        .waitFor();
    };
    await sidebar.getByText('Self-test', { exact: true }).click();
    await click('The loads are disconnected');
    await becomes(isBlank, true);
    await assertGivenBack('.rohm-self-test');

    await startCheck();
    await becomes(isBlank, true);
    await page.clock.fastForward('02:00');
    await click('No');
    await page.clock.fastForward('02:00');
    assert.equal(await buttonNamed('Yes').count(), 1);
    await assertGivenBack('.rohm-check');
  });
});
