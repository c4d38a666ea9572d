const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { chromium } = require('playwright-core');
const { readField } = require('./glass');

const SCREENSHOTS = path.join(__dirname, '..', 'browser', 'screenshots');

const LATE_FOCUS_MS = 700;

function findChromium() {
  const candidates = process.env.PATH.split(path.delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? candidates.find((file) => fs.existsSync(file));
  assert.ok(found, 'Install Chromium, or set CHROMIUM to its path.');
  return found;
}

/** Node-RED's editor in Chromium, worked as a user would. */
class Editor {
  errors = [];

  static async open(server, logIn) {
    const editor = new Editor();
    editor.server = server;
    editor.browser = await chromium.launch({
      executablePath: findChromium(),
      args: ['--disable-gpu', '--disable-quic'],
    });
    const page = (editor.page = await editor.browser.newPage({
      viewport: { width: 1360, height: 900 },
    }));
    page.setDefaultTimeout(15000);
    page.on('pageerror', (error) => editor.errors.push(error.stack));
    // Everything but Node-RED itself, such as its catalogue, is kept from the network.
    await page.route(
      (url) => url.hostname !== '127.0.0.1',
      (route) => route.abort(),
    );
    await page.goto(server.url);
    await logIn?.(page);
    await editor.loaded();
    return editor;
  }

  async loaded() {
    await this.page.waitForSelector('#red-ui-loading-progress', { state: 'hidden' });
    await this.page.waitForFunction(() => window.RED?.workspaces?.active());
  }

  /** Starts afresh on these flows. */
  async load(flows) {
    await this.page.goto('about:blank');
    await this.server.deploy(flows);
    await this.page.goto(this.server.url);
    await this.loaded();
  }

  async close() {
    await this.browser.close();
    assert.deepEqual(this.errors, []);
  }

  get tray() {
    return this.page.locator('.red-ui-tray').last();
  }

  /** Waits until this many dialogs are stacked, and the top one has slid in. */
  async settled(depth) {
    await this.page.waitForFunction((wanted) => {
      const tray = document.querySelector('.red-ui-tray');
      if (!tray) return wanted === 0;
      return (
        tray.querySelectorAll('.red-ui-tray-breadcrumbs li').length === wanted &&
        tray.style.right === '0px' &&
        tray.getAnimations().length === 0
      );
    }, depth);
  }

  /** Also waits for the focus, which Node-RED moves into a new dialog on a timer of its own. */
  async opened(depth) {
    await this.settled(depth);
    await this.page.waitForFunction(() => document.activeElement.closest('.red-ui-tray'));
  }

  /** Makes that timer late, as it is on a busy machine. */
  delayFocus() {
    return this.page.evaluate((lateMs) => {
      const { setTimeout } = window;
      window.setTimeout = (run, delayMs, ...rest) =>
        setTimeout(run, delayMs === 150 ? lateMs : delayMs, ...rest);
    }, LATE_FOCUS_MS);
  }

  async edit(id) {
    await this.page.evaluate((nodeId) => {
      const node = RED.nodes.node(nodeId);
      if (node._def.category === 'config') RED.editor.editConfig('', node.type, nodeId);
      else RED.editor.edit(node);
    }, id);
    await this.page.waitForSelector('.rohm-form > *', { state: 'attached' });
    await this.opened(1);
  }

  input(name) {
    return this.tray.locator(`#node-input-${name}, #node-config-input-${name}`);
  }

  async set(values) {
    for (const [name, value] of Object.entries(values)) {
      const input = this.input(name);
      await input.evaluate((element) => element.closest('details')?.setAttribute('open', ''));
      const isTyped = await input.evaluate((element) =>
        element.classList.contains('red-ui-typedInput'),
      );
      if (isTyped) await this.setTyped(input, ...[value].flat());
      else if (typeof value === 'boolean') await input.setChecked(value);
      else if (await input.evaluate((element) => element.tagName === 'SELECT'))
        await input.selectOption(String(value));
      else await input.fill(String(value));
    }
  }

  /** Works a typedInput through its own menus. With no type, the value is picked from its list. */
  async setTyped(input, value, type = 'listed') {
    const box = input.locator('+ .red-ui-typedInput-container');
    const pick = (choice) =>
      this.page.locator(`.red-ui-typedInput-options:visible a[value="${choice}"]`).click();
    await box.locator('.red-ui-typedInput-type-select').click();
    await pick(type);
    if (type !== 'listed' && type !== 'bool')
      return box.locator('.red-ui-typedInput-input').fill(String(value));
    await box.locator('.red-ui-typedInput-option-trigger').click();
    return pick(value);
  }

  /** The properties whose fields are outlined as wrong. */
  outlined() {
    return this.tray
      .locator('[data-property]:is(.rohm-wrong, :has(.input-error))')
      .evaluateAll((fields) => fields.map(({ dataset }) => dataset.property));
  }

  /** The properties whose fields can be seen. */
  shown() {
    return this.tray
      .locator('[data-property]:visible')
      .evaluateAll((fields) => fields.map(({ dataset }) => dataset.property));
  }

  warnings() {
    return this.tray.locator('.rohm-warning').allTextContents();
  }

  /** Opens every folded section. */
  unfold() {
    return this.tray
      .locator('details')
      .evaluateAll((sections) => sections.forEach((section) => section.setAttribute('open', '')));
  }

  /** Drags a node from the palette onto the canvas. */
  async drop(type, x = 500, y = 300) {
    const source = this.page.locator(`[data-palette-type="${type}"]`);
    await source.hover();
    await this.page.mouse.down();
    await this.page.mouse.move(x, y, { steps: 10 });
    await this.page.mouse.up();
  }

  click(name) {
    return this.tray.getByRole('button', { name, exact: true }).click();
  }

  problem() {
    return this.tray
      .locator('.rohm-problem:visible')
      .allTextContents()
      .then((texts) => texts.join(' '));
  }

  async save() {
    await this.page.locator('#node-dialog-ok, #node-config-dialog-ok').last().click();
    await this.settled(0);
  }

  async cancel() {
    await this.page.locator('#node-dialog-cancel, #node-config-dialog-cancel').last().click();
    await this.settled(0);
  }

  async deploy() {
    const answer = this.page.waitForResponse(
      (response) => response.url().endsWith('/flows') && response.request().method() === 'POST',
    );
    await this.page.click('#red-ui-header-button-deploy');
    assert.ok((await answer).ok());
    await this.page.waitForSelector('#red-ui-editor-shade', { state: 'hidden' });
  }

  async stored(id) {
    return (await this.server.json('flows')).find((node) => node.id === id);
  }

  /** Reads a text field off the drawing in `scope`, stroke by stroke. */
  async read(field, scope = '.rohm-sidebar') {
    const parts = await this.page
      .locator(`${scope} [data-field="${field}"] [data-stroke]`)
      .evaluateAll((elements) =>
        elements.map((element) => ({
          ...element.dataset,
          isLit: element.classList.contains('lit'),
        })),
      );
    const cells = [];
    for (const { cell, stroke } of parts) cells[cell] = { ...cells[cell], [stroke]: cell + stroke };
    return readField(
      { type: 'text', cells },
      parts.filter(({ isLit }) => isLit).map(({ cell, stroke }) => cell + stroke),
    );
  }

  /** Kept for people to look at; no test compares them. */
  screenshot(name) {
    return this.page.screenshot({ path: path.join(SCREENSHOTS, `${name}.png`) });
  }
}

module.exports = { Editor, LATE_FOCUS_MS };
