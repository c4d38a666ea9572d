const assert = require('node:assert/strict');
const { EventEmitter } = require('node:events');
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
      subscriptions: { states: ['state'], commands: '+/set', unused: 'unused' },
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
    [137, 'busy', true],
    [138, 'banned', true],
    [157, 'moved', true],
    ['DEPTH_ZERO_SELF_SIGNED_CERT', 'certificateUnknown', true],
    ['UNABLE_TO_VERIFY_LEAF_SIGNATURE', 'certificateUnknown', true],
    ['CERT_HAS_EXPIRED', 'certificateExpired', true],
    ['ERR_TLS_CERT_ALTNAME_INVALID', 'certificateMismatch', true],
    ['ERR_SSL_TLSV13_ALERT_CERTIFICATE_REQUIRED', 'clientCertificateRefused', true],
    ['ERR_SSL_TLSV1_ALERT_UNKNOWN_CA', 'clientCertificateRefused', true],
    ['ERR_SSL_WRONG_VERSION_NUMBER', 'hasNoTls', true],
    ['ERR_SSL_TLSV1_ALERT_PROTOCOL_VERSION', 'tlsFailed', true],
    ['ENOTFOUND', 'noSuchHost'],
    ['EAI_AGAIN', 'noSuchHost'],
    ['ECONNREFUSED', 'refused'],
    ['EHOSTUNREACH', 'unreachable'],
    ['ENETUNREACH', 'unreachable'],
    ['EMFILE', 'failed'],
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
    [1, 'versionRefused'],
    [2, 'clientIdRefused'],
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
    assert.deepEqual(states, ['badTlsFiles ERR_OSSL_PEM_NO_START_LINE']);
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
    [149, 'tooLarge MQTT code 149'],
    [152, 'turnedAway MQTT code 152'],
  ]) {
    it(`is ${state} after a DISCONNECT`, () => {
      mqtt.client.welcome(clock);
      mqtt.client.emit('disconnect', { reasonCode });
      mqtt.client.close('ECONNRESET');
      assert.deepEqual(states, ['connected', state]);
    });
  }

  describe('on a port that it has never got through to', () => {
    const SECRETS = { username: 'me', password: 'secret', will: {}, key: 'key' };
    const probes = () => mqtt.clients.filter(({ options }) => !options.username);
    const probeFor = (protocol) =>
      probes().findLast(({ options }) => options.protocol === protocol);
    const closeProbes = () => probes().forEach((probe) => probe.close());
    function begin(protocol, connect = mqtt.connect) {
      mqtt.clients.length = 0;
      broker = create(connect, { protocol, host: 'broker', port: 1, ...SECRETS });
      clock.advance(0);
    }
    function hangUpTwice() {
      mqtt.client.reach().close();
      mqtt.client.reach().close();
    }

    for (const [protocol, spoken, state] of [
      ['mqtt', 'mqtts', 'needsTls'],
      ['mqtt', 'wss', 'needsTls'],
      ['mqtt', 'ws', 'needsWebSocket'],
      ['mqtts', 'mqtt', 'hasNoTls'],
      ['mqtts', 'wss', 'needsWebSocket'],
      ['ws', 'mqtt', 'hasNoWebSocket'],
    ]) {
      it(`finds once, with no login, that it speaks ${spoken} and not ${protocol}`, () => {
        begin(protocol);
        hangUpTwice();
        assert.deepEqual(states, []);
        probeFor(spoken).accept();
        probeFor(spoken).close();
        assert.deepEqual(states, [state]);
        closeProbes();
        clock.advance(2000);
        hangUpTwice();
        assert.deepEqual([states, probes().length], [[state], 3]);
        for (const { options, ending } of probes()) {
          assert.deepEqual([options.host, options.port], ['broker', 1]);
          assert.deepEqual(
            Object.keys(SECRETS).filter((name) => name in options),
            [],
          );
          assert.equal(ending, options.protocol === spoken ? 'polite' : 'forced');
        }
      });
    }

    for (const [protocol, state] of [
      ['mqtt', 'needsTls'],
      ['mqtts', 'hungUp'],
    ]) {
      it(`is ${state} if only a certificate is found, with ${protocol}`, () => {
        begin(protocol);
        hangUpTwice();
        probeFor('wss').close('DEPTH_ZERO_SELF_SIGNED_CERT');
        closeProbes();
        assert.deepEqual(states, [state]);
      });
    }

    for (const [bytes, state] of [
      ['HTTP/1.1 400 Bad Request', 'webServer'],
      ['SSH-2.0', 'notBroker'],
      ['\x15\x03\x03', 'needsTls'],
    ]) {
      it(`is ${state} by the first bytes, and not by the error of reading them`, () => {
        begin('mqtt');
        mqtt.client.reach().hear(bytes).close(129);
        assert.equal(probes().length, state === 'needsTls' ? 0 : 3);
        closeProbes();
        assert.deepEqual(states, [state]);
      });
    }

    for (const [statusCode, state] of [
      [404, 'wrongPath HTTP 404'],
      [403, 'webRefused HTTP 403'],
      [502, 'unavailable HTTP 502'],
    ]) {
      it(`is ${state} with a WebSocket`, () => {
        begin('ws');
        const request = Object.assign(new EventEmitter(), { end() {} });
        mqtt.client.options.wsOptions.finishRequest(request);
        request.emit('response', { statusCode });
        mqtt.client.reach().close();
        assert.equal(probes().length, statusCode === 404 ? 3 : 0);
        closeProbes();
        assert.deepEqual(states, [state]);
      });
    }

    it('names only the hanging up if no other protocol can be tried', () => {
      begin('mqtt', (options) => (options.username ? mqtt.connect(options) : assert.fail()));
      hangUpTwice();
      assert.deepEqual(states, ['hungUp']);
    });

    for (const [when, step, expected] of [
      ['it is ended', () => broker.end(), []],
      ['it gets through', () => mqtt.client.welcome(clock), ['connected']],
      ['the port closes', () => mqtt.client.close('ECONNREFUSED'), ['refused ECONNREFUSED']],
    ]) {
      it(`stops looking when ${when}`, () => {
        begin('mqtt');
        hangUpTwice();
        clock.advance(2000);
        step();
        closeProbes();
        const endings = probes().map(({ ending }) => ending);
        assert.deepEqual([states, endings], [expected, ['forced', 'forced', 'forced']]);
      });
    }

    it('looks again when the port fails in another way', () => {
      begin('mqtt');
      hangUpTwice();
      clock.advance(2000);
      mqtt.client.reach().hear('HTTP/').close();
      assert.deepEqual([probes().length, probes()[0].ending], [6, 'forced']);
    });
  });

  describe("under the broker's rules", () => {
    function answerAfter(ms) {
      clock.advance(ms);
      mqtt.client.answer();
    }
    const refusal = Object.assign(new Error('Not authorized'), { code: 135 });
    const sent = () => mqtt.client.published.map(({ text, qos }) => `${text} ${qos}`);

    for (const [forbidden, expected] of [
      [['+/set'], 'commandsRefused +/set'],
      [['state', '+/set'], 'commandsRefused +/set'],
      [['state'], 'topicsRefused state'],
    ]) {
      it(`goes on sending without ${forbidden}, and starts afresh once that is allowed`, () => {
        const { client } = mqtt;
        client.forbidden = forbidden;
        client.welcome(clock);
        assert.deepEqual([broker.state, broker.canSend], ['connected', true]);
        clock.advance(9999);
        assert.deepEqual(client.questions, []);
        answerAfter(1);
        assert.deepEqual([Object.keys(client.filters), client.ending], [forbidden, undefined]);
        client.forbidden = [];
        answerAfter(10000);
        client.deliver('a/set', 'ON');
        assert.deepEqual([client.ending, messages], ['polite', []]);
        client.close();
        clock.advance(2000);
        mqtt.client.welcome(clock);
        assert.deepEqual(states, [expected, 'connecting', 'connected']);
      });
    }

    it('asks nothing about a message that comes back, or that cannot', () => {
      mqtt.client.welcome(clock);
      broker.publish('state', 'heard', true);
      mqtt.client.deliver('state', 'heard');
      broker.publish('state', 'event', false);
      broker.publish('elsewhere', 'kept', true);
      clock.advance(2000);
      assert.deepEqual(
        [mqtt.client.questions, clock.timers.size, mqtt.client.ending],
        [[], 1, undefined],
      );
    });

    it('expects nothing back on a topic that it was refused', () => {
      mqtt.client.forbidden = ['state'];
      mqtt.client.welcome(clock);
      broker.publish('state', 'a', true);
      answerAfter(10000);
      assert.deepEqual(sent(), ['a 0']);
    });

    it('learns in MQTT 5 that publishing is refused, and when it no longer is', () => {
      const { client } = mqtt;
      client.welcome(clock);
      broker.publish('state', 'a', true);
      clock.advance(1000);
      broker.publish('state', 'b', true);
      answerAfter(1000);
      client.acknowledge(refusal);
      assert.deepEqual(client.published.at(-1), {
        topic: 'state',
        text: 'b',
        qos: 1,
        retain: true,
      });
      assert.deepEqual(states, ['connected', 'publishingRefused state']);
      answerAfter(2000);
      client.acknowledge(new Error('Connection closed'));
      assert.deepEqual([states.length, client.ending], [2, undefined]);
      answerAfter(10000);
      client.acknowledge();
      assert.equal(client.ending, 'polite');
    });

    for (const [version, qos] of [
      [5, 1],
      [4, 0],
    ]) {
      it(`says only that messages are dropped if it is told no more, in version ${version}`, () => {
        if (version === 4) mqtt.client.reach().close(1);
        const { client } = mqtt;
        client.welcome(clock);
        broker.publish('state', 'a', true);
        answerAfter(2000);
        client.acknowledge();
        assert.deepEqual(states, ['connected']);
        broker.publish('state', 'b', true);
        answerAfter(2000);
        client.acknowledge();
        answerAfter(9999);
        assert.deepEqual(sent(), ['a 0', `a ${qos}`, 'b 0', `b ${qos}`]);
        assert.deepEqual(
          [states, client.ending],
          [['connected', 'messagesDropped state'], undefined],
        );
        client.deliver('state', 'b');
        assert.equal(client.ending, 'polite');
      });
    }

    for (const [when, step] of [
      ['the message has come back', () => mqtt.client.deliver('state', 'a')],
      ['the connection is lost', () => mqtt.client.close()],
    ]) {
      it(`takes no notice of a refusal after ${when}`, () => {
        mqtt.client.welcome(clock);
        broker.publish('state', 'a', true);
        answerAfter(2000);
        step();
        const before = [...states];
        mqtt.client.acknowledge(refusal);
        assert.deepEqual([states, mqtt.client.ending], [before, undefined]);
      });
    }

    it('stops asking when it is ended', () => {
      mqtt.client.forbidden = ['+/set'];
      mqtt.client.welcome(clock);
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
