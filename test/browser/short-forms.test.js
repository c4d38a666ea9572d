const assert = require('node:assert/strict');
const fs = require('node:fs');
const { ROOT } = require('../../scripts/user-folder');
const { Editor } = require('../support/editor');
const { NodeRed, TAB, example } = require('../support/node-red');
const { becomes } = require('../support/wait');

const EXAMPLES = fs.readdirSync(`${ROOT}/examples`).map((file) => file.replace('.json', ''));
const FLOW_TYPES = fs
  .readdirSync(`${ROOT}/icons`)
  .map((file) => file.replace('.svg', ''))
  .filter((type) => fs.existsSync(`${ROOT}/nodes/${type.replace('rohm-lcd-', '')}/editor`));
const CONTROL = /^\s*- '?(textbox|button|combobox|checkbox|link|img)\b/;
/** An icon font's glyph is no name. */
const NAMED = /^\s*- '?\w+ "[^"]*[\p{L}\p{N}]/u;

describe('the forms on a screen of 1280 by 800', () => {
  let server, editor, page;
  before(async () => {
    server = await NodeRed.start();
    editor = await Editor.open(server);
    ({ page } = editor);
    await page.setViewportSize({ width: 1280, height: 800 });
  });
  after(async () => {
    await server.stop();
    await editor.close();
  });

  /** How far the form can be scrolled, down or sideways, in pixels. */
  const overflow = () =>
    editor.tray.locator('.rohm-form').evaluate((form) => {
      let most = 0;
      for (let box = form; !box.matches('.red-ui-tray'); box = box.parentElement) {
        if (getComputedStyle(box).overflowY === 'visible') continue;
        const down = box.scrollHeight - box.clientHeight;
        most = Math.max(most, down, box.scrollWidth - box.clientWidth);
      }
      return most;
    });

  async function unnamedControls() {
    await editor.unfold();
    // Beside these, Node-RED keeps decoys for the browser's autofill far off the screen.
    const parts = await editor.tray.locator('form > .form-row, .rohm-form').all();
    const tree = (await Promise.all(parts.map((part) => part.ariaSnapshot()))).join('\n');
    const controls = tree.split('\n').filter((line) => CONTROL.test(line));
    assert.ok(controls.length >= 2, tree);
    return controls.filter((line) => !NAMED.test(line));
  }

  async function checkFlowNode(id) {
    await editor.edit(id);
    assert.equal(await overflow(), 0, `${id} scrolls`);
    assert.deepEqual(await unnamedControls(), [], id);
    await editor.cancel();
  }

  const section = (title) => editor.tray.locator('details', { hasText: title });
  const noteOf = (title) => section(title).locator('.rohm-fold-note:visible').allTextContents();

  /** Opens the hall panel's first page, with these properties. */
  async function editDisplay(properties) {
    const flow = example('hall-panel');
    Object.assign(
      flow.find(({ id }) => id === 'hall-indoor'),
      properties,
    );
    await editor.load(flow);
    await editor.edit('hall-indoor');
  }

  for (const name of EXAMPLES)
    it(`fit, and name every control, for each flow node of the ${name} example`, async () => {
      const flow = example(name);
      const ours = flow.filter(({ type }) => FLOW_TYPES.includes(type));
      assert.notEqual(ours.length, 0);
      await editor.load(flow);
      for (const { id } of ours) await checkFlowNode(id);
    });

  it('fit, and name every control, for a new node of each type', async () => {
    assert.equal(FLOW_TYPES.length, 8);
    await editor.load([TAB]);
    await page.locator('#red-ui-palette-search input').pressSequentially('rohm');
    await becomes(() => page.locator('.red-ui-palette-node:visible').count(), FLOW_TYPES.length);
    for (const [index, type] of FLOW_TYPES.entries()) {
      await editor.drop(type, 400, 150 + 60 * index);
      await checkFlowNode(
        await page.evaluate((t) => RED.nodes.filterNodes({ type: t })[0].id, type),
      );
    }
  });

  it('name every control of a chip and a bus', async () => {
    const flow = ['hall-panel', 'led-and-key', 'raspberry-pi'].flatMap(example);
    await editor.load(flow);
    for (const { id } of flow.filter(({ type }) => /^rohm-lcd-(chip|bus)$/.test(type))) {
      await editor.edit(id);
      assert.deepEqual(await unnamedControls(), [], id);
      await editor.cancel();
    }
  });

  it('name Value, Field and the glass, and follow a change', async () => {
    await editDisplay({});
    const count = (role, name) => editor.tray.getByRole(role, { name, exact: true }).count();
    assert.equal(await count('textbox', 'Value'), 1);
    assert.equal(await count('button', 'Field: The first text field'), 1);
    assert.equal(await count('img', 'The glass, with a preview: such as 21.5°'), 1);
    await editor.set({ field: 'main', value: ['1 + 1', 'jsonata'] });
    assert.equal(await count('button', 'Field: main (text)'), 1);
    assert.equal(await count('button', 'Value, type: expression'), 1);
    assert.deepEqual(await unnamedControls(), []);
  });

  it('fit, with a preview, for each layer and format of a display', async () => {
    await editDisplay({ label: 'In' });
    const formats = await editor
      .input('format')
      .locator('option')
      .evaluateAll((options) => options.map(({ value }) => value));
    for (const layer of ['value', 'page', 'notice'])
      for (const format of formats) {
        await editor.set({ layer, format });
        assert.equal(await overflow(), 0, `${layer} as ${format}`);
        const digits = await editor.read('main', '.rohm-samples figure:last-child');
        assert.match(digits, /\w/, `${layer} as ${format}`);
      }
  });

  it('word a warning about a guessed value as a sentence, and keep it in view', async () => {
    await editDisplay({ unit: 'k', scale: 0.001, decimals: 0 });
    const expected = 'A value such as "21.5k" is hard to read, since seven segments cannot draw: k';
    assert.deepEqual(await editor.warnings(), [expected]);
    assert.match(await editor.read('main', '.rohm-samples'), /22/);
    assert.equal(await overflow(), 0);
    await editor.unfold();
    assert.notEqual(await overflow(), 0);
    await editor.input('order').scrollIntoViewIfNeeded();
    const isOnTop = await editor.tray.locator('.rohm-warning').evaluate((warning) => {
      const { x, y } = warning.getBoundingClientRect();
      return document.elementFromPoint(x + 20, y + 5) === warning;
    });
    assert.ok(isOnTop);
  });

  it('say what is set in a folded section, and open one that is wrong', async () => {
    await editDisplay({
      scale: '0.1',
      offset: '0',
      zeroPad: true,
      hour12: true,
      blinkColon: false,
    });
    assert.deepEqual(await noteOf('Format details'), ['Multiply by: 0.1 · Leading zeros: on']);
    assert.deepEqual(await noteOf('Behaviour'), ['Stale after: 600 s']);
    await editor.set({ offset: 'much' });
    await section('Format details').locator('summary').click();
    assert.deepEqual(await noteOf('Format details'), ['A setting in here is wrong.']);
    await editor.save();
    await editor.edit('hall-indoor');
    assert.ok(await editor.input('offset').isVisible());
  });

  it('leave out what cannot apply to a fixed text', async () => {
    const optional = ['decimals', 'unit', 'showWhile', 'offered', 'scale', 'zeroPad', 'scroll'];
    const shownFor = async (values) => {
      await editor.set(values);
      await editor.unfold();
      return (await editor.shown()).filter((name) => optional.includes(name));
    };
    await editDisplay({ format: 'auto' });
    const forNumbers = ['decimals', 'unit', 'scale', 'zeroPad'];
    assert.deepEqual(await shownFor({ value: ['HELP', 'str'] }), []);
    assert.equal(await section('Format details').isVisible(), false);
    assert.deepEqual(await shownFor({ value: ['HELP HELP', 'str'] }), ['scroll']);
    assert.deepEqual(await shownFor({ value: ['21.55', 'str'] }), forNumbers);
    assert.deepEqual(await shownFor({ value: ['HELP', 'str'], layer: 'notice' }), [
      'showWhile',
      'offered',
    ]);
    assert.deepEqual(
      await shownFor({ value: ['payload', 'msg'] }),
      optional.filter((name) => name !== 'showWhile'),
    );
  });

  it('keep the values that are hidden or folded', async () => {
    const hidden = { decimals: 2, unit: 'C', scale: 3, showWhile: true, priority: 'urgent' };
    const folded = { align: 'center', blink: true, order: 4, staleSeconds: 60 };
    const stored = { format: 'auto', value: 'HELP', valueType: 'str', ...hidden, ...folded };
    await editDisplay(stored);
    const shown = await editor.shown();
    assert.deepEqual(
      Object.keys(stored).filter((name) => shown.includes(name)),
      ['format', 'value'],
    );
    await editor.set({ pageSeconds: 7 });
    await editor.save();
    await editor.deploy();
    const saved = await editor.stored('hall-indoor');
    for (const [name, value] of Object.entries(stored))
      assert.equal(String(saved[name]), String(value), name);
  });

  it('say that Offered needs a home assistant node', async () => {
    await editDisplay({});
    await editor.tray.getByLabel('Offered').check();
    assert.match((await editor.warnings()).join(), /until this chip has a home assistant node/);
    assert.equal(await overflow(), 0);
    await editor.cancel();
    await editor.load(example('home-assistant'));
    await editor.edit('ha-display');
    await editor.set({ offered: true });
    assert.doesNotMatch((await editor.warnings()).join(), /home assistant node/);
  });
});
