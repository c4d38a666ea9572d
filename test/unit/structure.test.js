const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { MODEL_NAMES } = require('../../dist/lib/chips/models');
const { nodeFolders } = require('../../scripts/build-editor');
const { ROOT } = require('../../scripts/user-folder');

/** From the bottom up. A file may import from its own level and from those before it. */
const LEVELS = [
  ...[
    'base',
    'values',
    'model',
    'keys',
    'simulator',
    'protocols',
    'chips',
    'transport',
    'memory',
    'bus',
    'devices',
    'glass',
    'boards',
    'layers',
    'panel',
    'features',
    'assembly',
    'api',
  ].map((folder) => new RegExp(`^lib/${folder}/`)),
  /^lib\/[^/]+$/,
  /^nodes\/shared\//,
  /^nodes\/(runtime|editor)\//,
  /^nodes\/(bus|chip)\//,
  /^nodes\//,
];

const FILES = ['lib', 'nodes']
  .flatMap((top) =>
    fs.readdirSync(path.join(ROOT, top), { recursive: true }).map((file) => `${top}/${file}`),
  )
  .filter((file) => file.endsWith('.ts'));
const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const codeOf = (file) => read(file).replace(/\/\*.*?\*\/|^\s*\/\/[^\n]*/gms, '');
const levelOf = (file) => LEVELS.findIndex((level) => level.test(file));

/** Imports of types count too. */
function importsOf(file) {
  const targets = [...read(file).matchAll(/from '(\.[^']*)'/g)].map(([, target]) =>
    path.join(path.dirname(file), target),
  );
  return targets.flatMap((target) =>
    [`${target}.ts`, `${target}/index.ts`].filter((each) => FILES.includes(each)),
  );
}

describe('the source', () => {
  it('has no import that points up', () => {
    const upward = FILES.flatMap((file) =>
      importsOf(file)
        .filter((target) => levelOf(target) > levelOf(file))
        .map((target) => `${file} → ${target}`),
    );
    assert.deepEqual(upward, []);
  });

  it('has no circle of imports', () => {
    let left = FILES.map((file) => ({ file, imports: importsOf(file) }));
    for (let count; count !== left.length;) {
      count = left.length;
      const names = new Set(left.map(({ file }) => file));
      const imported = new Set(left.flatMap(({ imports }) => imports));
      left = left.filter(
        ({ file, imports }) => imported.has(file) && imports.some((target) => names.has(target)),
      );
    }
    assert.deepEqual(
      left.map(({ file }) => file),
      [],
    );
  });

  it('names a model, and imports a protocol, only in the files of the chips and boards', () => {
    const shared = FILES.filter((file) => !/^lib\/(chips|boards)\//.test(file));
    assert.deepEqual(
      shared.filter((file) => MODEL_NAMES.some((name) => codeOf(file).includes(name.slice(0, 6)))),
      [],
    );
    assert.deepEqual(
      shared.filter(
        (file) =>
          !file.startsWith('lib/protocols/') &&
          importsOf(file).some((target) => target.startsWith('lib/protocols/')),
      ),
      [],
    );
  });

  it('has a panel, layers and features that know no chip', () => {
    const hardware = /^lib\/(devices|bus|boards|transport|chips)\/|^lib\/model\/chip\.ts/;
    const above = FILES.filter((file) => /^lib\/(panel|layers|features)\//.test(file));
    assert.deepEqual(
      above.filter((file) => importsOf(file).some((target) => hardware.test(target))),
      [],
    );
  });

  it("keeps Node-RED's messages, canvas and typed inputs out of the library", () => {
    const nodeRed = /\bmsg\b|\bRED\.|'node-red'|canvas|\b(field|port|value)Type\b/i;
    assert.deepEqual(
      FILES.filter(
        (file) => file.startsWith('lib/') && nodeRed.test(codeOf(file).replaceAll('Node-RED', '')),
      ),
      [],
    );
  });

  it('has no feature that imports another', () => {
    const featureOf = (file) => /^lib\/features\/([^/]+)/.exec(file)?.[1];
    const importsAnother = (file) =>
      importsOf(file).some((target) => featureOf(target) && featureOf(target) !== featureOf(file));
    assert.deepEqual(FILES.filter(featureOf).filter(importsAnother), []);
  });

  it('has Home Assistant and the thermostat find no feature by its class', () => {
    const classes = FILES.filter((file) => /^lib\/features\/|^nodes\/display\//.test(file)).flatMap(
      (file) => [...codeOf(file).matchAll(/\bclass (\w+)/g)].map(([, name]) => name),
    );
    const search = new RegExp(`instanceof (${classes.join('|')})\\b|statesOn|dialogs\\.all`);
    const readers = /^nodes\/(home-assistant|thermostat)\/|^lib\/features\/thermostat\//;
    assert.ok(classes.includes('Menu'));
    assert.deepEqual(
      FILES.filter((file) => readers.test(file) && search.test(codeOf(file))),
      [],
    );
  });

  it('has Home Assistant import only the features that it attaches for itself, and no other node', () => {
    const imports = FILES.filter((file) => /^nodes\/home-assistant\/(?!editor)/.test(file)).flatMap(
      importsOf,
    );
    const foreign = /^lib\/features\/|^nodes\/(?!(home-assistant|runtime|shared)\/)/;
    assert.deepEqual(
      imports.filter((target) => foreign.test(target)),
      ['lib/features/display/attach.ts', 'lib/features/keys/attach.ts'],
    );
  });

  it('names no node type in shared code', () => {
    const shared = FILES.filter((file) =>
      /^nodes\/(shared|runtime|editor)\/|^nodes\/[^/]+$/.test(file),
    );
    assert.deepEqual(
      shared.filter((file) =>
        nodeFolders().some((folder) => codeOf(file).includes(`rohm-lcd-${folder}`)),
      ),
      [],
    );
  });
});
