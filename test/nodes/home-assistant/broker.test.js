const assert = require('node:assert/strict');
const { Broker } = require('../../../dist/nodes/home-assistant/connection/broker');
const { FakeMqtt } = require('../../support/fake-mqtt');
const { ManualClock } = require('../../support/manual-clock');

describe('the connection to a broker', () => {
  let clock, mqtt, broker, states, messages;
  function create(connect = mqtt.connect, options = { host: 'broker' }) {
    return new Broker({
      clock,
      connect,
      options,
      subscriptions: { states: ['state', 'other'], commands: '+/set', unused: 'unused' },
      onMessage: (message) => messages.push(message),
      onState: (state, reason) => states.push(`${broker.limit ?? state} ${reason}`.trim()),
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
      other: { qos: 0 },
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
    ['cannot read the packet', [129]],
    ['cannot find the client id in it', [133]],
    ['refuses the will', [154]],
    ['refuses it with no reason', [128]],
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
    assert.deepEqual(states, ['connected', 'connecting', 'hungUp']);
  });

  for (const [code, state, isReached] of [
    [134, 'loginRefused', true],
    [135, 'loginRefused', true],
    [136, 'unavailable', true],
    [137, 'unavailable', true],
    ['DEPTH_ZERO_SELF_SIGNED_CERT', 'untrusted', true],
    ['UNABLE_TO_VERIFY_LEAF_SIGNATURE', 'untrusted', true],
    ['CERT_HAS_EXPIRED', 'untrusted', true],
    ['ERR_TLS_CERT_ALTNAME_INVALID', 'untrusted', true],
    ['ERR_SSL_TLSV13_ALERT_CERTIFICATE_REQUIRED', 'tlsFailed', true],
    ['ERR_SSL_TLSV1_ALERT_UNKNOWN_CA', 'tlsFailed', true],
    ['ERR_SSL_TLSV1_ALERT_PROTOCOL_VERSION', 'tlsFailed', true],
    ['ENOTFOUND', 'noSuchHost'],
    ['EAI_AGAIN', 'noSuchHost'],
    ['ECONNREFUSED', 'refused'],
    ['EHOSTUNREACH', 'noAnswer'],
    ['ENETUNREACH', 'noAnswer'],
    ['EMFILE', 'noAnswer'],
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
      const reason = typeof code === 'number' ? `MQTT code ${code}` : (code ?? '');
      assert.deepEqual(states, [`${state} ${reason}`.trim()]);
    });
  }

  for (const [code, state] of [
    [1, 'hungUp'],
    [2, 'hungUp'],
    [3, 'unavailable'],
    [4, 'loginRefused'],
    [5, 'loginRefused'],
  ]) {
    it(`names the refusal ${code} in 3.1.1`, () => {
      mqtt.client.reach().close(1);
      mqtt.client.reach().close(code);
      assert.deepEqual([states, versions()], [[`${state} MQTT code ${code}`], [5, 4]]);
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

  it('starts no timer for a subscription that is answered after its end', () => {
    mqtt.client.accept();
    broker.end();
    const timersBefore = clock.timers.size;
    mqtt.client.answer();
    assert.equal(clock.timers.size, timersBefore);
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
      assert.deepEqual([states, clock.timers.size], [['hungUp'], 1]);
    });
  }

  it('does not take a failed question for an answered one', () => {
    mqtt.client.accept();
    mqtt.client.answer();
    clock.advance(500);
    mqtt.client.questions.pop()(new Error('Connection closed'));
    assert.deepEqual(states, []);
  });

  for (const [reasonCode, state] of [
    [0, 'connecting'],
    [139, 'unavailable MQTT code 139'],
    [149, 'hungUp MQTT code 149'],
    [152, 'hungUp MQTT code 152'],
  ]) {
    it(`is ${state} after a DISCONNECT`, () => {
      mqtt.client.welcome(clock);
      mqtt.client.emit('disconnect', { reasonCode });
      mqtt.client.close('ECONNRESET');
      assert.deepEqual(states, ['connected', state]);
    });
  }

  for (const [codes, expected] of [
    [[], 'wrongPort'],
    [['ECONNRESET'], 'wrongPort ECONNRESET'],
    [['HPE_INVALID_CONSTANT'], 'wrongPort HPE_INVALID_CONSTANT'],
    [['ERR_SSL_WRONG_VERSION_NUMBER'], 'wrongPort ERR_SSL_WRONG_VERSION_NUMBER'],
    [[129], 'wrongPort MQTT code 129'],
    [[138], 'hungUp MQTT code 138'],
    [[undefined], 'noAnswer'],
  ]) {
    it(`is ${expected} if both versions fail so on a port that has never worked`, () => {
      mqtt.client.reach().close(...codes);
      mqtt.client.reach().close(...codes);
      assert.deepEqual([states, versions()], [[expected], [5, 4]]);
    });
  }

  describe("under the broker's rules", () => {
    function answerAfter(ms) {
      clock.advance(ms);
      mqtt.client.answer();
    }

    for (const forbidden of [['+/set'], ['state', '+/set'], ['state']]) {
      it(`goes on sending without ${forbidden}, and asks again on the next connection`, () => {
        mqtt.client.forbidden = forbidden;
        mqtt.client.welcome(clock);
        assert.deepEqual([broker.state, broker.canSend], ['connected', true]);
        mqtt.client.close();
        clock.advance(2000);
        mqtt.client.welcome(clock);
        const limit = `topicsRefused ${forbidden.join(', ')}`;
        assert.deepEqual(states, [limit, 'connecting', 'connected']);
      });
    }

    it('does not miss a message that comes back, or that cannot', () => {
      mqtt.client.welcome(clock);
      broker.publish('state', 'heard', true);
      mqtt.client.deliver('state', 'heard');
      broker.publish('elsewhere', 'kept', true);
      answerAfter(2000);
      assert.deepEqual(states, ['connected']);
    });

    it('names a topic whose message has not come back in two seconds, until it does', () => {
      mqtt.client.welcome(clock);
      broker.publish('state', 'a', true);
      answerAfter(1999);
      assert.deepEqual(states, ['connected']);
      answerAfter(1);
      assert.deepEqual(states, ['connected', 'topicsRefused state']);
      mqtt.client.deliver('state', 'a');
      assert.deepEqual(states, ['connected', 'topicsRefused state', 'connected']);
    });

    it('gives a newer message its own two seconds', () => {
      mqtt.client.welcome(clock);
      broker.publish('state', 'a', true);
      clock.advance(2000);
      broker.publish('state', 'b', true);
      answerAfter(1999);
      assert.deepEqual(states, ['connected']);
    });

    it('reads the whole backlog of a stall before it misses a message', () => {
      mqtt.client.welcome(clock);
      for (const topic of ['state', 'other']) broker.publish(topic, 'a', true);
      clock.block(5000);
      clock.advance(0);
      for (const topic of ['state', 'other']) mqtt.client.deliver(topic, 'a');
      mqtt.client.answer();
      assert.deepEqual(states, ['connected']);
    });

    it('is not connected any sooner because a message is missed', () => {
      mqtt.client.accept();
      broker.publish('state', 'a', true);
      answerAfter(2000);
      assert.deepEqual(states, []);
    });

    it('stops waiting for a message when it is ended', () => {
      mqtt.client.welcome(clock);
      broker.publish('state', 'a', true);
      broker.end();
      mqtt.client.close();
      assert.equal(clock.timers.size, 0);
    });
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
