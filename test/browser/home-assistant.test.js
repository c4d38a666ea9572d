const assert = require('node:assert/strict');
const { Broker } = require('../support/aedes');
const { Editor } = require('../support/editor');
const { NodeRed, example, freePort } = require('../support/node-red');
const { becomes } = require('../support/wait');

describe("the home assistant node's form", () => {
  it('moves a login out of the address, and connects with it', async () => {
    const port = await freePort();
    const [broker, server] = await Promise.all([
      Broker.start(port),
      NodeRed.start({ flows: example('home-assistant') }),
    ]);
    const editor = await Editor.open(server);
    const logins = [];
    broker.aedes.authenticate = (_client, user, password, answer) =>
      answer(null, logins.push(`${user} ${password}`) > 0);
    try {
      await editor.edit('ha-device');
      await editor.set({ url: 'http://127.0.0.1' });
      assert.deepEqual(await editor.outlined(), ['url']);
      await editor.set({ url: `mqtt://me:s3cret@127.0.0.1:${port}` });
      await editor.screenshot('form-home-assistant');
      await editor.save();
      await editor.deploy();
      await becomes(() => logins, ['me s3cret']);
      assert.equal((await editor.stored('ha-device')).url, `mqtt://127.0.0.1:${port}`);
      assert.doesNotMatch(JSON.stringify(await server.json('flows')), /s3cret/);
    } finally {
      await Promise.all([editor.close(), server.stop(), broker.stop()]);
    }
  });
});
