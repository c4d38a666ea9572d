// Takes the manual's pictures. With --all it also takes each in Node-RED 4 and 5, light and dark, to be looked over.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { Editor } = require('../test/support/editor');
const { NodeRed, example } = require('../test/support/node-red');
const { installNodeRed5 } = require('../test/support/npm');
const { sleep } = require('../test/support/wait');
const { SCENES } = require('./scenes');
const { ROOT } = require('./user-folder');

const STATUS_SETTLES_MS = 300;

/** Those named on the command line, or else all. */
function chosenScenes() {
  const named = Object.entries(SCENES).filter(([name]) => process.argv.includes(name));
  return named.length > 0 ? named : Object.entries(SCENES);
}

/** Node-RED 4 has no dark theme of its own. Those that people install set these variables, among others. */
const DARK_COLOURS = {
  '#1e1e1e':
    'primary-background tertiary-background view-background tab-background-inactive list-item-background',
  '#2a2a2a':
    'secondary-background form-background form-input-background form-button-background tab-background-active workspace-button-background view-grid-color',
  '#ddd':
    'primary-text-color form-text-color header-text-color tab-text-color-active node-status-label-color',
  '#aaa': 'secondary-text-color',
};

function darken(page, major) {
  if (major === 5)
    return page.locator('html').evaluate((root) => root.classList.add('nr-theme-dark'));
  const rules = Object.entries(DARK_COLOURS).flatMap(([colour, names]) =>
    names.split(' ').map((name) => `--red-ui-${name}: ${colour};`),
  );
  return page.addStyleTag({ content: `:root { ${rules.join(' ')} }` });
}

/** Each look is a file name for a scene's name, and whether it is dark. */
async function takeAll(major, platform, looks) {
  const server = await NodeRed.start(platform);
  const editor = await Editor.open(server);
  const { page } = editor;
  try {
    for (const [name, { examples, height = 560, play }] of chosenScenes()) {
      await page.setViewportSize({ width: 1240, height });
      await editor.load(examples.flatMap(example));
      await page.locator('.rohm-card').first().waitFor();
      await play({ server, editor });
      await sleep(STATUS_SETTLES_MS);
      for (const { fileOf, isDark } of looks) {
        if (isDark) await darken(page, major);
        await page.screenshot({ path: fileOf(name) });
      }
    }
  } finally {
    await editor.close();
    await server.stop();
  }
}

async function main() {
  const manual = { fileOf: (name) => path.join(ROOT, 'docs', 'images', `${name}.png`) };
  if (!process.argv.includes('--all')) return takeAll(4, {}, [manual]);
  const lookOf = (major, theme) => ({
    fileOf: (name) =>
      path.join(ROOT, 'test', 'browser', 'screenshots', `${major}-${theme}`, `${name}.png`),
    isDark: theme === 'dark',
  });
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-screenshots-'));
  fs.writeFileSync(path.join(folder, 'package.json'), '{ "private": true }');
  await takeAll(4, {}, [manual, lookOf(4, 'dark')]);
  await takeAll(5, installNodeRed5(folder), [lookOf(5, 'light'), lookOf(5, 'dark')]);
  return fs.rmSync(folder, { recursive: true });
}

main();
