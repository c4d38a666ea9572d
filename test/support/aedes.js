const { once } = require('node:events');
const net = require('node:net');

/** A broker on loopback that starts with nothing retained, and the test's seat at it as Home Assistant. */
class Broker {
  retained = new Map();
  passing = [];
  sockets = new Set();

  static async start(port) {
    const { Aedes } = await import('aedes');
    const broker = new Broker();
    broker.aedes = await Aedes.createBroker();
    broker.aedes.on('publish', ({ topic, payload, retain }) =>
      retain
        ? broker.retained.set(topic, String(payload))
        : broker.passing.push(`${topic} ${payload}`),
    );
    broker.server = net
      .createServer((socket) => broker.sockets.add(socket) && broker.aedes.handle(socket))
      .listen(port, '127.0.0.1');
    await once(broker.server, 'listening');
    return broker;
  }

  publish(topic, payload) {
    return new Promise((resolve) =>
      this.aedes.publish({ topic, payload: Buffer.from(payload), qos: 0, retain: false }, resolve),
    );
  }

  configs(component) {
    return [...this.retained]
      .filter(([topic]) => topic.startsWith(`homeassistant/${component ? `${component}/` : ''}`))
      .map(([topic, text]) => ({ at: topic, ...JSON.parse(text) }));
  }

  async stop() {
    this.server.removeAllListeners('connection').on('connection', (socket) => socket.destroy());
    for (const socket of this.sockets) socket.destroy();
    await Promise.all(
      [this.aedes, this.server].map((part) => new Promise((resolve) => part.close(resolve))),
    );
  }
}

module.exports = { Broker };
