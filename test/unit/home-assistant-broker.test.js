const assert = require('node:assert/strict');
const { Broker } = require('../../dist/nodes/home-assistant/broker');
const { FakeMqtt } = require('../support/fake-mqtt');
const { ManualClock } = require('../support/manual-clock');

describe('the connection to a broker', () => {
  let clock, mqtt, broker, states, messages;
  function create(connect = mqtt.connect) {
    return new Broker({
      clock,
      connect,
      options: { host: 'broker' },
      subscriptions: { states: ['state'], commands: '+/set', unused: 'unused' },
      onMessage: (message) => messages.push(message),
      onState: (state, reason) => states.push(`${state} ${reason}`.trim()),
    });
  }
  beforeEach(() => {
    [clock, mqtt, states, messages] = [new ManualClock(), new FakeMqtt(), [], []];
    broker = create();
    clock.advance(0);
  });
  const versions = () => mqtt.clients.map(({ options }) => options.protocolVersion);
  function ageOfNextMs() {
    mqtt.client.deliver('a/set', 'ON');
    return clock.nowMs - messages.at(-1).arrivedAtMs;
  }

  it('asks for a clean MQTT 5 session that queues nothing, and for no stored command', () => {
    const { clientId, ...options } = mqtt.client.options;
    // Every broker must take an id of up to 23 characters.
    assert.match(clientId, /^rohm-lcd-[\da-f]{12}$/);
    assert.deepEqual(options, {
      host: 'broker',
      protocolVersion: 5,
      clean: true,
      keepalive: 15,
      connectTimeout: 5000,
      reconnectPeriod: 0,
      queueQoSZero: false,
      writeCache: false,
    });
    mqtt.client.accept();
    assert.deepEqual(mqtt.client.filters, {
      state: { qos: 0 },
      '+/set': { qos: 0, rap: true, rh: 2 },
    });
  });

  it('is connected only when all that comes with the subscriptions has been read', () => {
    mqtt.client.accept();
    clock.advance(3000);
    mqtt.client.answer();
    clock.advance(499);
    mqtt.client.answer();
    clock.advance(3000);
    assert.deepEqual([broker.state, states], ['connecting', []]);
    mqtt.client.answer();
    assert.deepEqual([states, mqtt.client.unsubscribed], [['connected'], 'unused']);
  });

  for (const [how, codes] of [
    ['refuses the version', [1]],
    ['refuses it in the words of MQTT 5', [132]],
    ['hangs up', []],
    ['resets the connection', ['ECONNRESET']],
    ['says nothing', [undefined]],
  ]) {
    it(`goes on in 3.1.1 at once, with no complaint, if the broker ${how}`, () => {
      mqtt.client.reach().close(...codes);
      assert.deepEqual(versions(), [5, 4]);
      mqtt.client.welcome(clock);
      assert.deepEqual(states, ['connected']);
      mqtt.client.close();
      clock.advance(2000);
      mqtt.client.reach().close(...codes);
      assert.deepEqual(versions(), [5, 4, 5, 4]);
    });
  }

  it('keeps to MQTT 5 while a broker that has it restarts, unless it is then refused', () => {
    mqtt.client.welcome(clock);
    mqtt.client.close();
    for (const codes of [[], [1]]) {
      clock.advance(2000);
      mqtt.client.reach().close(...codes);
    }
    assert.deepEqual(versions(), [5, 5, 5, 4]);
    assert.deepEqual(states, ['connected', 'connecting', 'noAnswer']);
  });

  for (const [code, state, isReached] of [
    [134, 'loginRefused', true],
    [135, 'loginRefused', true],
    ['DEPTH_ZERO_SELF_SIGNED_CERT', 'tlsFailed', true],
    ['ENOTFOUND', 'noSuchHost'],
    ['EAI_AGAIN', 'noSuchHost'],
    ['ECONNREFUSED', 'refused'],
    ['EHOSTUNREACH', 'noAnswer'],
    [undefined, 'noAnswer'],
  ]) {
    it(`names ${code ?? 'a timeout'} once, and tries MQTT 5 again every two seconds`, () => {
      for (const expected of [[5], [5, 5]]) {
        if (isReached) mqtt.client.reach();
        mqtt.client.close(code, 'ECONNRESET');
        clock.advance(1999);
        assert.deepEqual(versions(), expected);
        clock.advance(1);
      }
      assert.deepEqual(states, [`${state} ${code ?? ''}`.trim()]);
    });
  }

  for (const [code, state] of [
    [4, 'loginRefused 4'],
    [5, 'loginRefused 5'],
    [1, 'noAnswer 1'],
  ]) {
    it(`names the refusal ${code} in 3.1.1`, () => {
      mqtt.client.reach().close(1);
      mqtt.client.reach().close(code);
      assert.deepEqual([states, versions()], [[state], [5, 4]]);
    });
  }

  it('names a certificate that cannot be read', () => {
    create(() => {
      throw Object.assign(new Error('bad'), { code: 'ERR_OSSL_PEM_NO_START_LINE' });
    });
    clock.advance(0);
    assert.deepEqual(states, ['tlsFailed ERR_OSSL_PEM_NO_START_LINE']);
  });

  it('sends only while it is connected, and knows when the broker is not reading', () => {
    const { client } = mqtt;
    const seen = [];
    const tryTo = (text) => {
      seen.push(broker.canSend);
      broker.publish('t', text, true);
    };
    tryTo('early');
    client.accept();
    tryTo('now');
    client.stream.writableNeedDrain = true;
    seen.push(broker.canSend);
    client.close();
    tryTo('late');
    assert.deepEqual(seen, [false, true, false, false]);
    assert.deepEqual(client.published, [{ topic: 't', text: 'now', qos: 0, retain: true }]);
  });

  it('says goodbye, hears no more, and cuts a line that stays open', () => {
    const { client } = mqtt;
    client.accept();
    client.answer();
    clock.advance(500);
    broker.end();
    client.answer();
    client.deliver('a/set', 'ON');
    clock.advance(499);
    assert.deepEqual([client.ending, client.stream.destroyed], ['polite', false]);
    clock.advance(1);
    assert.deepEqual(
      [client.stream.destroyed, states, messages, clock.timers.size],
      [true, [], [], 0],
    );
  });

  it('leaves no timer, whenever it is ended', () => {
    broker.end();
    mqtt.client.accept();
    mqtt.client.close();
    create().end();
    assert.deepEqual(
      [mqtt.client.ending, mqtt.client.filters, clock.timers.size],
      ['forced', undefined, 0],
    );
  });

  for (const [when, step] of [
    ['before its subscription is answered', () => {}],
    ['just after that', () => mqtt.client.answer()],
  ]) {
    it(`only waits to try again when it loses the connection ${when}`, () => {
      mqtt.client.accept();
      step();
      mqtt.client.close();
      assert.deepEqual([states, clock.timers.size], [['noAnswer'], 1]);
    });
  }

  it('does not take a failed question for an answered one', () => {
    mqtt.client.accept();
    mqtt.client.answer();
    clock.advance(500);
    mqtt.client.questions.pop()(new Error('Connection closed'));
    assert.deepEqual(states, []);
  });

  describe('dates a message', () => {
    beforeEach(() => mqtt.client.welcome(clock));

    it('at most a quarter of a second back, and asks the broker nothing for that', () => {
      for (let count = 0; count < 100; count++) {
        clock.advance(70);
        assert.ok(ageOfNextMs() < 250);
      }
      clock.block(500);
      clock.advance(0);
      assert.deepEqual([ageOfNextMs(), mqtt.client.questions], [0, []]);
    });

    it('from before a stall, if the socket is read before the timers run', () => {
      clock.block(29000);
      assert.equal(ageOfNextMs(), 29000);
    });

    it('from before a short stall, until the turn after the timers is over', () => {
      clock.block(400);
      clock.fireNext(clock.nowMs, () => true);
      assert.equal(ageOfNextMs(), 400);
    });

    it('from before a stall through all of the backlog, and no longer', () => {
      clock.block(29000);
      clock.advance(1000);
      assert.deepEqual([ageOfNextMs(), mqtt.client.questions.length], [30000, 1]);
      mqtt.client.answer();
      assert.equal(ageOfNextMs(), 1000);
      clock.advance(250);
      assert.deepEqual([ageOfNextMs(), mqtt.client.questions], [0, []]);
    });

    it('from before a second stall that began while it was catching up', () => {
      for (const stallMs of [3000, 5000]) {
        clock.block(stallMs);
        clock.advance(0);
      }
      mqtt.client.answer();
      clock.advance(250);
      assert.equal(ageOfNextMs(), 5250);
      mqtt.client.answer();
      assert.equal(ageOfNextMs(), 0);
    });
  });
});
