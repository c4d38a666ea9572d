const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { english: STRINGS } = require('../../dist/nodes/shared/strings');
const { version } = require('../../package.json');
const { ROOT } = require('../../scripts/user-folder');
const { NODES, PROPERTIES, SCHEMAS } = require('../support/properties');
const { Rig } = require('../support/rig');
const { WallPanel } = require('../support/wall-panel');

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const pageOf = (node) => read(`docs/nodes/${node}.md`);
/** The rows that Node-RED draws, such as TLS, are in no schema. */
const labelOf = (node, property) => SCHEMAS[node][property]?.label ?? STRINGS[`label_${property}`];
const PAGES = fs
  .readdirSync(path.join(ROOT, 'docs'), { recursive: true })
  .filter((file) => file.endsWith('.md'))
  .map((file) => `docs/${file}`);

describe('the manual', () => {
  it('has every page in the README, and no broken link', () => {
    assert.deepEqual(
      PAGES.filter((page) => !read('README.md').includes(`(${page})`)),
      [],
    );
    for (const page of ['README.md', 'CONTRIBUTING.md', ...PAGES]) {
      for (const [link, file, anchor] of read(page).matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)) {
        const target = read(file ? path.join(path.dirname(page), file) : page);
        const anchors = [...target.matchAll(/^#+ (.+)/gm)].map(([, title]) =>
          title
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        );
        assert.ok(!anchor || anchors.includes(anchor), `${page}: ${link}`);
      }
    }
  });

  it('names every error code', () => {
    const codes = [...read('lib/base/errors.ts').matchAll(/\| '([A-Z_]+)'/g)].map(
      ([, code]) => code,
    );
    assert.deepEqual(
      codes.filter((code) => !read('docs/errors.md').includes(`\`${code}\``)),
      [],
    );
  });

  for (const [node, properties] of Object.entries(PROPERTIES)) {
    it(`gives each property of ${node} beside its label, on that node's page`, () => {
      const lines = pageOf(node).split('\n');
      const isDescribed = (name) =>
        lines.some((line) => line.includes(`\`${name}\``) && line.includes(labelOf(node, name)));
      assert.deepEqual(
        properties.filter((name) => !isDescribed(name)),
        [],
      );
    });
  }

  it("links each node's help to its page", () => {
    const isLinked = (node) =>
      read(`nodes/${node}/help.html`).includes(`data-rohm-manual="docs/nodes/${node}.md"`);
    assert.deepEqual(
      NODES.filter((node) => !isLinked(node)),
      [],
    );
  });

  it('says what a restart keeps of each node', () => {
    const rows = read('docs/restarts.md').split('## What a restart keeps')[1].split('\n## ')[0];
    const named = [...rows.matchAll(/^\| (.+?) \|/gm)].flatMap(([, cell]) =>
      cell.replaceAll(', ', ',').replaceAll(' ', '-').split(','),
    );
    assert.deepEqual(
      NODES.filter((node) => !named.includes(node)),
      [],
    );
  });

  it('installs the file that this version makes', () => {
    assert.ok(read('README.md').includes(`-${version}.tgz`));
  });

  it('lists every status', () => {
    const statuses = Object.entries(STRINGS)
      .filter(([key]) => /^(status|remark_)/.test(key))
      .map(([, text]) => text.replace(/:? ?\{\w+\}[ /]?/g, ''));
    assert.deepEqual(
      statuses.filter((text) => !read('docs/troubleshooting.md').includes(text)),
      [],
    );
  });

  it('has a picture and an example for each recipe', () => {
    const recipes = read('docs/recipes.md').split('\n## ').slice(1);
    const isWhole = (text) =>
      text.includes('![') &&
      fs.existsSync(path.join(ROOT, 'examples', `${/Example: `(.+?)`/.exec(text)[1]}.json`));
    assert.ok(recipes.length >= 10);
    assert.deepEqual(
      recipes.filter((recipe) => !isWhole(recipe)),
      [],
    );
  });

  it('has programs that run', () => {
    const programs = [...read('docs/library.md').matchAll(/```js\n(.*?)```/gs)].map(([, code]) =>
      code.replace('@segment-lcd/node-red-rohm-lcd', ROOT),
    );
    assert.deepEqual(
      programs.map((code) => execFileSync(process.execPath, ['-e', code], { encoding: 'utf8' })),
      ['up was pressed\n', 'ok was pressed\n'],
    );
  });

  it('has messages that give the results that it says', () => {
    const resultIn = (node) => {
      const example = pageOf(node)
        .split('\n')
        .find((line) => line.includes('`{'));
      return JSON.parse([...example.matchAll(/`(\{.*?\})`/g)].at(-1)[1]);
    };
    const wall = new WallPanel();
    const [menu, code] = [wall.menu(), wall.code('family=0123, cleaner=7788')];
    const shown = wall.show(resultIn('display').payload);
    const { percent, step, volts } = wall.panel.contrast.set('down');
    wall.press('up', 'up', 'ok', ...'7788', 'ok');
    assert.deepEqual(
      [shown, menu.sent, code.results[0].user, { payload: percent, step, volts }],
      ['123.5', [resultIn('menu')], resultIn('code').user, resultIn('contrast')],
    );
  });

  it('has a glass that works', () => {
    const rig = new Rig({ glass: /```json\n(.*?)```/s.exec(read('docs/glass.md'))[1] });
    rig.show({ temp: '♥', heat: true, battery: 70 });
    assert.deepEqual(
      ['temp', 'heat', 'battery'].map((field) => rig.read(field)),
      ['°', true, 2],
    );
  });
});
