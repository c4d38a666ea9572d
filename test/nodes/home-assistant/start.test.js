const assert = require('node:assert/strict');
const { register } = require('../../../dist/nodes/home-assistant');
const {
  readHomeAssistantSettings,
  splitLogin,
} = require('../../../dist/nodes/home-assistant/options');
const { flowOf, startHomeAssistant } = require('../../../dist/nodes/home-assistant/start');
const { hashOf, idOf } = require('../../../dist/nodes/home-assistant/topics');
const { FakeMqtt } = require('../../support/fake-mqtt');
const { WallPanel } = require('../../support/wall-panel');

const TLS_NODES = {
  trust: { addTLSOptions: (options) => ({ ...options, ca: 'own' }) },
  named: { addTLSOptions: (options) => ({ ...options, servername: 'other' }) },
  broken: { valid: false, addTLSOptions: (options) => options },
  other: {},
};

function assertBadSetting(action, property, pattern) {
  assert.throws(action, ({ code, details, message }) => {
    assert.deepEqual([code, details.property], ['BAD_SETTING', property]);
    assert.match(message, pattern);
    return true;
  });
}

describe('starting a home assistant node', () => {
  let wall, mqtt, cleanUps, flowIds;
  const closeAll = () => cleanUps.splice(0).forEach((cleanUp) => cleanUp());
  beforeEach(() => {
    [wall, mqtt, cleanUps, flowIds] = [new WallPanel(), new FakeMqtt(), [], ['node']];
  });
  afterEach(closeAll);

  /** `kept` is the same node from before a deploy. */
  function start(config, { id = 'node', credentials = {}, kept } = {}) {
    const seen = { statuses: [], warnings: [], raised: [] };
    const context = {
      RED: {
        settings: {},
        nodes: {
          getNode: (tlsId) => TLS_NODES[tlsId] ?? null,
          eachNode: (visit) => flowIds.forEach((each) => visit({ id: each })),
        },
      },
      node: { id, credentials, warn: (text) => seen.warnings.push(text) },
      config: { chip: 'hall', url: 'broker', ...config },
      panel: wall.panel,
      status: { tell: (read) => seen.statuses.push(Object.values(read()).join(' ')) },
      t: (key, values = {}) => [key, ...Object.values(values)].join('|'),
      onClose: (cleanUp) => cleanUps.push(cleanUp),
      keep(kind, create) {
        seen.kind = kind;
        seen.device = kept?.kind === kind ? kept.device : create();
        return seen.device;
      },
      raise: ({ code }, msg) => seen.raised.push({ code, ...msg }),
    };
    startHomeAssistant(context, mqtt.connect);
    return seen;
  }
  function optionsOf(config, more) {
    start(config, more);
    wall.clock.advance(0);
    return mqtt.client.options;
  }

  for (const [config, expected] of [
    [{ url: 'broker' }, 'mqtt broker 1883 true undefined'],
    [{ url: ' mqtt://10.0.0.2:65535/ ' }, 'mqtt 10.0.0.2 65535 true undefined'],
    [{ url: 'MQTTS://[fe80::1]' }, 'mqtts fe80::1 8883 true undefined'],
    [{ url: 'broker', tls: 'trust' }, 'mqtts broker 8883 true own'],
    [{ url: 'mqtt://broker:1883', tls: 'trust' }, 'mqtts broker 1883 true own'],
    [{ url: 'tcp://broker' }, 'mqtt broker 1883 true undefined'],
    [{ url: 'ssl://broker' }, 'mqtts broker 8883 true undefined'],
    [{ url: 'tls://broker' }, 'mqtts broker 8883 true undefined'],
    [{ url: 'ws://broker' }, 'ws broker 80 true undefined'],
    [{ url: 'WSS://broker/mqtt' }, 'wss broker 443 true undefined'],
    [{ url: 'ws://broker:9001', tls: 'trust' }, 'wss broker 9001 true own'],
  ]) {
    it(`connects to ${JSON.stringify(config)} as ${expected}`, () => {
      const { protocol, host, port, rejectUnauthorized, ca } = optionsOf(config);
      assert.equal(`${protocol} ${host} ${port} ${rejectUnauthorized} ${ca}`, expected);
    });
  }

  for (const [url, expected] of [
    ['ws://broker', ['broker', '/']],
    ['wss://me:pw@[::1]:9001/Mqtt/a?b=c', ['[::1]', '/Mqtt/a?b=c']],
  ]) {
    it(`opens the WebSocket of ${url} at ${expected.join('')}`, () => {
      const { hostname, path } = optionsOf({ url });
      assert.deepEqual([hostname, path], expected);
    });
  }

  it("checks a WebSocket's certificate against the TLS node's server name", () => {
    assert.equal(optionsOf({ url: 'wss://broker', tls: 'named' }).wsOptions.servername, 'other');
  });

  for (const [url, credentials, expected] of [
    ['ws://me:a/b@broker/mqtt', {}, ['me', 'a/b']],
    ['broker', {}, [undefined, undefined]],
    ['me@broker', {}, ['me', undefined]],
    ['mqtt://m%65:p@ss:100%@broker', {}, ['me', 'p@ss:100%']],
    ['mqtt://old:stale@broker', { user: 'me', password: 'new' }, ['me', 'new']],
  ]) {
    it(`logs in to ${url} as ${expected[0]}`, () => {
      const { username, password, host } = optionsOf({ url }, { credentials });
      assert.deepEqual([username, password, host], [...expected, 'broker']);
    });
  }

  for (const tls of ['missing', 'broken', 'other']) {
    it(`connects nowhere with the TLS node "${tls}"`, () => {
      assert.throws(() => start({ tls }), { code: 'NO_CONFIG', message: /TLS config node/ });
      wall.clock.advance(0);
      assert.deepEqual(mqtt.clients, []);
    });
  }

  for (const [property, values, message] of [
    [
      'url',
      [
        'broker:0',
        'broker:65536',
        'ftp://broker',
        'broker/path',
        'tcp://broker/path',
        'ws://broker/a b',
        'ws://broker/#a',
        'me:secret@',
      ],
      /cannot be read/,
    ],
    ['discoveryPrefix', ['a/#', '$SYS', 'a/', '+a'], /no \+ or #/],
    ['panelId', ['${PANEL}'], /environment variable/],
  ]) {
    it(`refuses a bad ${property}`, () => {
      for (const value of values)
        assertBadSetting(() => start({ [property]: value }), property, message);
    });
  }

  it('refuses a password with no user, and a second node for one device', () => {
    assertBadSetting(
      () => start({}, { credentials: { password: 'secret' } }),
      'user',
      /needs a user name/,
    );
    start({});
    start({ url: 'elsewhere' }, { id: 'second' });
    assertBadSetting(() => start({}, { id: 'third' }), 'panelId', /"hall" already/);
  });

  it('registers its login as credentials, so that no export holds the password', () => {
    const types = [];
    register({ nodes: { registerType: (type, _node, options) => types.push([type, options]) } });
    const credentials = { user: { type: 'text' }, password: { type: 'password' } };
    assert.deepEqual(types, [['rohm-lcd-home-assistant', { credentials }]]);
  });

  it('waits for an address', () => {
    assert.deepEqual(start({ url: '' }).statuses, ['yellow ring statusNoAddress']);
  });

  it('shows each state, and logs each problem once until it has connected', () => {
    const { statuses, warnings } = start({});
    wall.clock.advance(0);
    const fail = (...codes) => {
      mqtt.client.close(...codes);
      wall.clock.advance(2000);
    };
    fail('ECONNREFUSED');
    fail(undefined);
    fail('ECONNREFUSED');
    mqtt.client.welcome(wall.clock);
    fail();
    fail(undefined);
    assert.deepEqual(statuses, [
      'yellow ring statusBroker_connecting',
      'red ring statusBroker_refused',
      'red ring statusBroker_noAnswer',
      'red ring statusBroker_refused',
      'green dot statusBroker_connected',
      'yellow ring statusBroker_connecting',
      'red ring statusBroker_noAnswer',
    ]);
    assert.deepEqual(warnings, [
      'logBroker|broker:1883|statusBroker_refused, ECONNREFUSED|remedyBroker_refused',
      'logBroker|broker:1883|statusBroker_noAnswer|remedyBroker_noAnswer',
      'logBroker|broker:1883|statusBroker_noAnswer|remedyBroker_noAnswer',
    ]);
  });

  it('shows refused commands in place of "connected", also after a deploy, and sends states', () => {
    const kept = start({});
    wall.clock.advance(0);
    mqtt.client.forbidden = ['rohm-lcd/hall/+/set'];
    mqtt.client.welcome(wall.clock);
    closeAll();
    const shown = 'yellow dot statusBroker_topicsRefused';
    assert.deepEqual([kept.statuses.at(-1), start({}, { kept }).statuses], [shown, [shown]]);
    assert.deepEqual(kept.warnings, ['logBrokerLimit|broker:1883|rohm-lcd/hall/+/set']);
    assert.ok(mqtt.client.published.some(({ topic }) => topic.endsWith('/state')));
  });

  it('keeps its connection through a deploy, and gives errors to the new node', () => {
    const kept = start({ ports: ['lost'] });
    closeAll();
    const { raised } = start({ ports: ['relay', 'lost'] }, { kept });
    wall.clock.advance(0);
    mqtt.client.welcome(wall.clock);
    const topic = 'rohm-lcd/hall/switch_P2/set';
    mqtt.client.deliver(topic, 'maybe');
    assert.deepEqual(
      [mqtt.clients.length, kept.raised, raised],
      [1, [], [{ code: 'UNKNOWN_PORT' }, { code: 'BAD_PAYLOAD', topic }]],
    );
  });

  for (const [what, deploy, lastWord] of [
    ['is disabled', () => {}, 'offline'],
    ['is deleted', () => (flowIds = []), ''],
    ['takes another panel id', (kept) => start({ panelId: 'porch' }, { kept }), ''],
    ['takes another port', (kept) => start({ url: 'broker:1884' }, { kept }), 'offline'],
  ]) {
    it(`${lastWord ? 'keeps' : 'removes'} the device when its node ${what}`, () => {
      const old = start({});
      wall.clock.advance(0);
      const { client } = mqtt;
      client.welcome(wall.clock);
      closeAll();
      assert.notEqual(deploy(old)?.device, old.device);
      old.device.stop();
      assert.equal(client.published.at(-1).text, lastWord);
    });
  }
});

describe("a home assistant node's names", () => {
  it('are trimmed, and the panel id is the chip unless one is given', () => {
    const read = (stored) => {
      const { panelId, discoveryPrefix, portNames } = readHomeAssistantSettings({
        chip: 'c1',
        ...stored,
      });
      return [panelId, discoveryPrefix, portNames];
    };
    assert.deepEqual(read({}), ['c1', 'homeassistant', []]);
    assert.deepEqual(read({ panelId: ' a${b} ', discoveryPrefix: ' h/a ' }), ['a${b}', 'h/a', []]);
    assert.equal(read({ panelId: '${a}b' })[0], '${a}b');
    assert.equal(splitLogin(' mqtts://me:pw@host ').url, 'mqtts://host');
  });

  it('are safe in a topic, and stay apart', () => {
    // The published FNV-1a value of "a".
    assert.equal(hashOf('a'), 0xaf63dc4c8601ec8cn.toString(36));
    const long = 'a'.repeat(33);
    assert.deepEqual(['Hall-1', 'a/#b', '', long].map(idOf), [
      'Hall-1',
      `ab_${hashOf('a/#b')}`,
      `_${hashOf('')}`,
      `${long.slice(1)}_${hashOf(long)}`,
    ]);
  });
});

describe('a node that may be a pasted copy with a mistake in it', () => {
  const menu = { id: 'never started', type: 'rohm-lcd-menu', chip: 'hall' };
  for (const [what, change, counts] of [
    ['a menu', {}, true],
    ['a code node', { type: 'rohm-lcd-code' }, true],
    ['a thermostat', { type: 'rohm-lcd-thermostat' }, true],
    ['an offered display', { type: 'rohm-lcd-display', offered: true }, true],
    ['any other display', { type: 'rohm-lcd-display' }, false],
    ['a disabled one', { d: true }, false],
    ["another chip's", { chip: 'porch' }, false],
  ]) {
    it(`${counts ? 'can' : 'cannot'} be ${what}`, () => {
      const nodes = [{ id: 'tab' }, { ...menu, ...change }];
      const RED = { nodes: { eachNode: (visit) => nodes.forEach(visit) } };
      assert.equal(flowOf(RED, 'hall').hasFailedNode(), counts);
    });
  }
});
