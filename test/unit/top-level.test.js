const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../../scripts/user-folder');
const { FLOW_NODES } = require('../support/properties');

const filesIn = (folder) => fs.readdirSync(path.join(ROOT, folder)).sort();

describe('the top level', () => {
  for (const name of ['nodes', 'lib', 'icons', 'examples', 'test', 'package.json', 'tsconfig.json'])
    it(`has ${name}`, () => assert.ok(filesIn('.').includes(name)));

  it('has an icon for each node in the palette, which the build puts where Node-RED looks', () => {
    const icons = FLOW_NODES.map((folder) => `rohm-lcd-${folder}.svg`).sort();
    assert.deepEqual([filesIn('icons'), filesIn('dist/nodes/icons')], [icons, icons]);
  });
});
