const { EventEmitter } = require('node:events');

/** Stands in for a client of MQTT.js. The test plays the broker, one step at a time. */
class FakeClient extends EventEmitter {
  connected = false;
  /** Each as `{ topic, text, qos, retain }`. */
  published = [];
  /** The subscriptions and unsubscriptions that the broker has not answered yet. */
  questions = [];
  /** The filters that the broker refuses. */
  forbidden = [];
  stream = Object.assign(new EventEmitter(), {
    writableNeedDrain: false,
    destroyed: false,
    destroy: () => (this.stream.destroyed = true),
  });

  constructor(options) {
    super();
    this.options = options;
  }

  publish(topic, text, options) {
    this.published.push({ topic, text, ...options });
  }

  subscribe(filters, callback) {
    this.filters = filters;
    this.questions.push((error) => {
      if (error) return callback(error, []);
      const granted = Object.keys(filters).map((name) => (this.forbidden.includes(name) ? 128 : 0));
      callback(granted.includes(128) ? new Error('Subscribe error') : null, [], { granted });
    });
  }

  unsubscribe(topic, callback) {
    this.unsubscribed = topic;
    this.questions.push(callback);
  }

  end(isForced) {
    this.ending = isForced ? 'forced' : 'polite';
  }

  reach() {
    this.stream.emit('connect');
    return this;
  }

  accept() {
    this.reach();
    this.connected = true;
    this.emit('connect');
  }

  answer() {
    for (const callback of this.questions.splice(0)) callback(null, {});
  }

  /** Accepts the connection, and answers until nothing more can come with the subscriptions. */
  welcome(clock, whileSubscribing = () => {}) {
    this.accept();
    this.answer();
    whileSubscribing();
    clock.advance(500);
    this.answer();
    clock.advance(0);
  }

  deliver(topic, text, retain = false) {
    this.emit('message', topic, Buffer.from(text), { retain });
  }

  /** Ends the connection, after an error for each of these codes. No code is a timeout. */
  close(...codes) {
    for (const code of codes)
      this.emit('error', Object.assign(new Error(code ? 'failed' : 'connack timeout'), { code }));
    this.connected = false;
    this.emit('close');
    for (const callback of this.questions.splice(0)) callback(new Error('Connection closed'));
  }
}

class FakeMqtt {
  clients = [];

  connect = (options) => {
    this.clients.push(new FakeClient(options));
    return this.client;
  };

  get client() {
    return this.clients.at(-1);
  }
}

module.exports = { FakeMqtt };
