const assert = require('node:assert/strict');
const path = require('node:path');
const vm = require('node:vm');
const esbuild = require('esbuild');
const option = require('../../dist/lib/values/schema');
const { ROOT } = require('../../scripts/user-folder');

/** Editor code is not in dist/, so this bundles it. */
function loadDefineNode() {
  const { outputFiles } = esbuild.buildSync({
    entryPoints: [path.join(ROOT, 'nodes/editor/definition.ts')],
    bundle: true,
    globalName: 'definition',
    write: false,
  });
  return vm.runInNewContext(`${outputFiles[0].text}; definition.defineNode`, { self: {} });
}

describe("a node's definition", () => {
  const defineNode = loadDefineNode();
  const define = (entries) => {
    const sections = [{ items: [] }, { title: 'sectionTiming', items: [] }];
    return defineNode({ form: { schema: option.defineSchema(entries), sections } });
  };

  it('gives a dropped node the default for a new one', () => {
    const { defaults } = define({
      pitch: option.number('Pitch', 440, { min: 20, max: 8000 }),
      loud: option.flag('Loud', false, { defaultForNew: true, section: 'sectionTiming' }),
    }).registered;
    assert.deepEqual([defaults.pitch.value, defaults.loud.value], [440, true]);
  });

  it('fails the build for an option whose section the form lacks, which would have no row', () => {
    assert.throws(
      () => define({ loud: option.flag('Loud', false, { section: 'sectionSound' }) }),
      /no sectionSound, which loud names/,
    );
  });
});
