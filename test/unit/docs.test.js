const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { BUS_DEFAULTS } = require('../../dist/lib/bus/settings');
const { CHIP_DEFAULTS } = require('../../dist/lib/chips/settings');
const { DISPLAY_DEFAULTS } = require('../../dist/lib/glass/options');
const { GESTURE_DEFAULTS } = require('../../dist/lib/keys/gesture-options');
const { PORT_DEFAULTS } = require('../../dist/lib/panel/port-command');
const { ROOT } = require('../../scripts/user-folder');
const { Rig } = require('../support/rig');

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');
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

  it('names every property and every error code', () => {
    const properties = Object.keys({
      ...BUS_DEFAULTS,
      ...CHIP_DEFAULTS,
      ...DISPLAY_DEFAULTS,
      ...GESTURE_DEFAULTS,
      ...PORT_DEFAULTS,
    });
    const codes = [...read('lib/errors.ts').matchAll(/\| '([A-Z_]+)'/g)].map(([, code]) => code);
    assert.deepEqual(
      [...properties, ...codes].filter((name) => !read('docs/nodes.md').includes(`\`${name}\``)),
      [],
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
