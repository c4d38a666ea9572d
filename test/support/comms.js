const { once } = require('node:events');
const WebSocket = require('ws');

/** All that Node-RED pushes to an editor, as { topic, data }. */
async function listenAsEditor(server, { authorization } = {}) {
  const socket = new WebSocket(`${server.url.replace('http', 'ws')}comms`);
  const received = [];
  await once(socket, 'open');
  if (authorization) {
    socket.send(JSON.stringify({ auth: authorization.replace('Bearer ', '') }));
    await once(socket, 'message');
  }
  socket.on('message', (text) => received.push(...JSON.parse(text)));
  return received;
}

module.exports = { listenAsEditor };
