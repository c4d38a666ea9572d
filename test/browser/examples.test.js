const assert = require('node:assert/strict');
const fs = require('node:fs');
const { ROOT } = require('../../scripts/user-folder');
const { Editor } = require('../support/editor');
const { NodeRed, example } = require('../support/node-red');

const STORED_BY_RELEASE = {
  0.1: require('../fixtures/flow-0.1.json'),
  0.2: require('../fixtures/flow-0.2.json'),
};

describe('flows in the editor', () => {
  let server, editor;
  before(async () => {
    server = await NodeRed.start();
    editor = await Editor.open(server);
  });
  after(async () => {
    await server.stop();
    await editor.close();
  });

  const invalidNodes = () =>
    editor.page.evaluate(() => {
      const found = [];
      for (const each of [RED.nodes.eachNode, RED.nodes.eachConfig])
        each((node) => void (node.valid || found.push([node.id, node.validationErrors])));
      return found;
    });

  for (const name of fs.readdirSync(`${ROOT}/examples`).map((file) => file.replace('.json', ''))) {
    it(`the ${name} example has no invalid node`, async () => {
      await editor.load(example(name));
      await editor.page.locator('.rohm-card').waitFor();
      assert.deepEqual(await invalidNodes(), []);
      await editor.screenshot(`example-${name}`);
    });
  }

  for (const [release, STORED] of Object.entries(STORED_BY_RELEASE))
    it(`a flow of ${release} keeps every property through opening and saving each form`, async () => {
      await editor.load(STORED);
      const ours = STORED.filter(({ type }) => type !== 'tab');
      for (const { id } of ours) {
        await editor.edit(id);
        await editor.set({ name: `saved ${id}` });
        await editor.save();
      }
      await editor.deploy();
      for (const { id, ...properties } of ours) {
        const saved = await editor.stored(id);
        // A longer name widens the node, which moves its middle.
        for (const name of Object.keys(properties).filter(
          (each) => !['name', 'x', 'wires'].includes(each),
        ))
          assert.deepEqual(saved[name], properties[name], `${name} of ${id}`);
      }
    });
});
