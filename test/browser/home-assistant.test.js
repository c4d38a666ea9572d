const assert = require('node:assert/strict');
const { Broker } = require('../support/aedes');
const { Editor } = require('../support/editor');
const { NodeRed, TAB, example, freePort } = require('../support/node-red');
const { becomes } = require('../support/wait');

describe("the home assistant node's form", () => {
  let port, broker, server, editor, logins;
  beforeEach(async () => {
    port = await freePort();
    [broker, server] = await Promise.all([Broker.start(port), NodeRed.start({ flows: [TAB] })]);
    editor = await Editor.open(server);
    logins = [];
    broker.aedes.authenticate = (_client, user, password, answer) =>
      answer(null, logins.push(`${user} ${password}`) > 0);
  });
  afterEach(() => Promise.all([editor.close(), server.stop(), broker.stop()]));

  async function deployAndCheckLogin() {
    await editor.deploy();
    await becomes(() => logins, ['me s3cret']);
    assert.equal((await editor.stored('ha-device')).url, `mqtt://127.0.0.1:${port}`);
    assert.doesNotMatch(JSON.stringify(await server.json('flows')), /s3cret/);
  }

  it('moves a login out of the address, and connects with it', async () => {
    await editor.load(example('home-assistant'));
    await editor.edit('ha-device');
    await editor.set({ url: 'http://127.0.0.1' });
    assert.deepEqual(await editor.outlined(), ['url']);
    await editor.set({ url: `mqtt://me:s3cret@127.0.0.1:${port}` });
    await editor.screenshot('form-home-assistant');
    await editor.save();
    await deployAndCheckLogin();
  });

  it('moves a login out of an imported address, with no need to open the form', async () => {
    const url = `mqtt://me:s3cret@127.0.0.1:${port}`;
    const flow = example('home-assistant').map((node) =>
      node.id === 'ha-device' ? { ...node, url } : node,
    );
    await editor.page.evaluate((nodes) => RED.view.importNodes(nodes), flow);
    await deployAndCheckLogin();
  });
});
