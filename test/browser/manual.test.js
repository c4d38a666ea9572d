const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { name: PACKAGE } = require('../../package.json');
const { ROOT } = require('../../scripts/user-folder');
const { LOCKED, PASSWORD, authorization } = require('../support/admin-auth');
const { Editor } = require('../support/editor');
const { NodeRed, panelFlow } = require('../support/node-red');
const { npm } = require('../support/npm');
const { NODES } = require('../support/properties');
const { becomes } = require('../support/wait');

/** Installs only what the tarball holds, with this checkout's dependencies. */
function installPacked(userDir) {
  const [{ files }] = JSON.parse(npm(['pack', '--dry-run', '--json', '--ignore-scripts'], ROOT));
  const installed = path.join(userDir, 'node_modules', PACKAGE);
  for (const file of files) fs.cpSync(path.join(ROOT, file.path), path.join(installed, file.path));
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(installed, 'node_modules'));
}

describe('the installed manual, under httpAdminRoot with adminAuth', () => {
  let userDir, server, editor, page;
  before(async () => {
    userDir = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-manual-'));
    installPacked(userDir);
    const flows = panelFlow({}, [{ id: 'show', type: 'display' }]);
    server = await NodeRed.start({ userDir, settings: LOCKED, flows });
    editor = await Editor.open(server, async (login) => {
      await login.fill('#node-dialog-login-username', 'viewer');
      await login.fill('#node-dialog-login-password', PASSWORD);
      await login.click('#node-dialog-login-submit');
    });
    ({ page } = editor);
    await page.locator('.rohm-sidebar details').first().waitFor();
  });
  after(async () => {
    await server.stop();
    fs.rmSync(userDir, { recursive: true });
    await editor.close();
  });

  const manual = () => page.locator('.rohm-manual');
  const title = () => manual().locator('h1').textContent();
  const follow = (name) => manual().getByRole('link', { name, exact: true }).first().click();
  const pictureWidths = () =>
    manual()
      .locator('img')
      .evaluateAll((pictures) => pictures.map(({ naturalWidth }) => naturalWidth > 0));

  async function openFromHelp(node) {
    await page.evaluate((type) => RED.sidebar.help.show(type), `rohm-lcd-${node}`);
    await page.getByRole('link', { name: 'Examples and every setting' }).click();
    await becomes(title, `The ${node.replace('home-', 'home ')} node`);
  }

  async function close(depth = 0) {
    await editor.click('Close');
    await editor.settled(depth);
  }

  it("opens each node's page from its help", async () => {
    for (const node of NODES) {
      await openFromHelp(node);
      await close();
    }
  });

  it('follows a link to a heading of another page, and goes back', async () => {
    await openFromHelp('display');
    await editor.settled(1);
    await editor.screenshot('manual');
    await editor.click('Show topics');
    await follow('chip');
    await follow('self-test');
    await becomes(title, 'Troubleshooting');
    const heading = await manual().getByRole('heading', { name: 'The self-test' }).boundingBox();
    assert.ok(heading.y > 0 && heading.y < page.viewportSize().height, `at ${heading.y}`);
    await editor.click('Back');
    await becomes(title, 'The chip node');
    await close();
  });

  it('shows the pictures that are installed, and leaves no gap for the others', async () => {
    await openFromHelp('menu');
    await editor.click('Show topics');
    await becomes(title, PACKAGE);
    await becomes(pictureWidths, [true]);
    await follow('The glass');
    await becomes(title, 'The glass');
    await becomes(pictureWidths, [true]);
    await editor.screenshot('manual-pictures');
    await close();
  });

  it('opens once over a form, which keeps what was typed', async () => {
    await editor.edit('show');
    await editor.set({ name: 'Hall' });
    await openFromHelp('display');
    await openFromHelp('code');
    await editor.settled(2);
    await close(1);
    assert.equal(await editor.input('name').inputValue(), 'Hall');
    await editor.click('Cancel');
    await editor.settled(0);
  });

  it('does not let a slow page replace a later one', async () => {
    await openFromHelp('menu');
    const held = new Promise((resolve) => void page.route(/messages\.md/, resolve, { times: 1 }));
    await follow('Where a message has it');
    const slow = await held;
    await editor.click('Show topics');
    await becomes(title, PACKAGE);
    await slow.continue();
    await page.waitForFunction(() => window.jQuery.active === 0);
    assert.equal(await title(), PACKAGE);
    await close();
  });

  it('says so when a page has been deleted', async () => {
    await openFromHelp('menu');
    fs.rmSync(path.join(userDir, 'node_modules', PACKAGE, 'README.md'));
    await editor.click('Show topics');
    await manual().getByText('The installed manual has no file "README.md".').waitFor();
    await close();
  });

  it('serves only the manual, and only after a login', async () => {
    const viewer = await authorization(server, 'viewer');
    const statusOf = async (file, headers) =>
      (await server.request(`rohm-lcd/manual?file=${file}`, undefined, headers)).status;
    assert.equal(await statusOf('docs/errors.md', viewer), 200);
    assert.equal(await statusOf('docs/errors.md'), 401);
    for (const file of ['package.json', 'docs/../package.json', 'docs/nodes', ''])
      assert.equal(await statusOf(file, viewer), 404, file);
  });
});
