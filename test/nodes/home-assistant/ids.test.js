const assert = require('node:assert/strict');
const { volatileMemory } = require('../../../dist/lib/memory/memory');
const { isDeviceGone } = require('../../../dist/nodes/home-assistant/device-claims');
const { AVAILABILITY, CONFIG, DeviceRig } = require('../../support/device-rig');
const { EntityRegistry } = require('../../support/entity-registry');

const FAN = { topic: 'fan', label: 'Fan', type: 'switch' };
const ALWAYS_OFFLINE = 'rohm-lcd/hall/always-offline';
const MEMORY_KEY = 'home-assistant rohm-lcd/hall';

/** A device, and a Home Assistant that hears all that it announces. */
class Home extends DeviceRig {
  constructor({ registry = new EntityRegistry(), ...parts } = {}) {
    // With no key named, any number of menus can share the chip.
    super({ chip: { keyNames: {} }, ...parts });
    this.registry = registry;
    const publish = this.client.publish.bind(this.client);
    this.client.publish = (topic, text, options) => {
      if (topic === CONFIG) registry.hear(text);
      publish(topic, text, options);
    };
  }

  connect(parts) {
    return super.connect(parts).awaitAnnouncement();
  }

  addMenu(nodeId, items = [FAN]) {
    this.nodeStates[nodeId] = 'running';
    return this.menu({ items, openKey: '', remember: false }, nodeId);
  }

  endMenu(menu, state) {
    this.nodeStates[menu.owner] = state;
    menu.stop();
  }

  restart(parts) {
    return new Home({ memory: this.memory, registry: this.registry, ...parts });
  }

  get fans() {
    return this.registry.matching(/Fan/);
  }

  get menuIds() {
    return Object.keys(this.components).filter((id) => id.endsWith('_fan'));
  }
}

function homeWithMenu() {
  const home = new Home();
  const menu = home.addMenu('old');
  return [home.connect(), menu];
}

describe("an entity's id in Home Assistant", () => {
  it('stays while its node is down, also through a restart, and is unavailable meanwhile', () => {
    const [before, menu] = homeWithMenu();
    const working = before.components.switch_old_fan;
    assert.deepEqual(before.textsOn(ALWAYS_OFFLINE), []);
    before.deploy(() => before.endMenu(menu, 'down'));
    const home = before.restart();
    home.nodeStates.old = 'down';
    home.connect();
    for (const each of [before, home]) {
      assert.deepEqual(each.components.switch_old_fan, {
        ...working,
        availability_topic: ALWAYS_OFFLINE,
      });
      assert.deepEqual(each.textsOn(ALWAYS_OFFLINE), ['offline']);
    }
    home.deploy(() => home.addMenu('old'));
    assert.deepEqual([home.components.switch_old_fan, home.registry.removed], [working, []]);
  });

  it('goes with its item, or with its node', () => {
    const [home, menu] = homeWithMenu();
    home.deploy(() => menu.edit({ items: [{ topic: 'heat', label: 'Heat' }] }));
    home.deploy(() => home.endMenu(menu, 'gone'));
    assert.deepEqual(home.registry.removed, ['switch.Fan', 'number.Heat']);
  });

  it('stays for a listed port that has lost its name, and for nothing else of the chip', () => {
    const before = new Home().connect();
    const chip = { keyRows: 0, keyNames: {} };
    const home = before.restart({ portNames: ['lamp', 'relay'], chip }).connect();
    assert.equal(home.components.light_P1.availability_topic, ALWAYS_OFFLINE);
    assert.deepEqual(
      new Set(home.registry.removed.map((id) => id.split('.')[0])),
      new Set(['event']),
    );
    assert.deepEqual(
      home
        .restart({ portNames: ['lamp'], chip })
        .connect()
        .registry.matching(/relay/),
      ['switch.relay'],
    );
    assert.deepEqual(
      home
        .restart({ portNames: ['relay'], chip })
        .connect()
        .registry.matching(/light/),
      [],
    );
  });

  it('passes to a pasted menu, which keeps it through a restart', () => {
    const [before, menu] = homeWithMenu();
    before.deploy(() => {
      before.endMenu(menu, 'gone');
      before.addMenu('new', [{ topic: 'other', type: 'switch' }, FAN]);
    });
    const home = before.restart();
    const pasted = home.addMenu('new');
    home.connect().command('switch_old_fan', 'ON');
    home.pace();
    assert.deepEqual([before.menuIds, home.menuIds], [['switch_old_fan'], ['switch_old_fan']]);
    assert.deepEqual(home.states('switch_old_fan'), ['OFF', 'ON']);
    assert.deepEqual([pasted.sent.length, home.registry.removed], [1, ['switch.other']]);
    home.deploy(() => home.endMenu(pasted, 'down'));
    assert.deepEqual(home.fans, ['switch.Fan']);
  });

  it('waits for a pasted menu that could not start', () => {
    const [home, menu] = homeWithMenu();
    home.hasFailedNode = true;
    home.deploy(() => home.endMenu(menu, 'gone'));
    assert.match(home.components.switch_old_fan.availability_topic, /always-offline$/);
    home.hasFailedNode = false;
    home.deploy(() => home.addMenu('new'));
    assert.deepEqual([home.menuIds, home.registry.removed], [['switch_old_fan'], []]);
  });

  it('comes back for a menu that is pasted a deploy later', () => {
    const [home, menu] = homeWithMenu();
    home.deploy(() => home.endMenu(menu, 'gone'));
    home.deploy(() => home.addMenu('new'));
    assert.deepEqual([home.menuIds, home.fans], [['switch_old_fan'], ['switch.Fan']]);
  });

  it('passes to one copy only, and from the original that Home Assistant still has', () => {
    const home = new Home();
    const [first, second] = ['first', 'second'].map((id) => home.addMenu(id));
    home.connect().deploy(() => home.endMenu(second, 'gone'));
    home.deploy(() => {
      home.endMenu(first, 'gone');
      home.addMenu('third');
    });
    assert.deepEqual(home.menuIds, ['switch_first_fan']);
    home.deploy(() => ['fourth', 'fifth'].forEach((id) => home.addMenu(id)));
    assert.deepEqual(home.menuIds, ['switch_first_fan', 'switch_second_fan', 'switch_fifth_fan']);
  });

  it('is not taken from a node that is only down, or by another kind of entity', () => {
    const [home, menu] = homeWithMenu();
    home.deploy(() => {
      home.endMenu(menu, 'down');
      home.addMenu('copy');
    });
    assert.deepEqual(home.menuIds, ['switch_copy_fan', 'switch_old_fan']);
    home.deploy(() => {
      home.nodeStates.old = 'gone';
      home.addMenu('other', [{ topic: 'fan' }]);
    });
    assert.deepEqual(home.menuIds, ['switch_copy_fan', 'number_other_fan']);
  });

  it('goes back to an original whose deletion is undone', () => {
    const [home, menu] = homeWithMenu();
    home.deploy(() => {
      home.endMenu(menu, 'gone');
      home.addMenu('new');
    });
    home.deploy(() => home.addMenu('old'));
    assert.deepEqual(home.menuIds, ['switch_new_fan', 'switch_old_fan']);
  });

  it('is free for a namesake that comes in the same deploy', () => {
    const [home, menu] = homeWithMenu();
    home.deploy(() => menu.edit({ items: [{ ...FAN, topic: 'blower' }] }));
    assert.deepEqual(home.fans, ['switch.Fan']);
    assert.equal(home.announcements.at(-2).components.text_main.name, 'main');
  });

  it('is known from what 0.2 has left in the memory and on the broker', () => {
    const component = homeWithMenu()[0].components.switch_old_fan;
    const memory = volatileMemory();
    const oldKey = `home-assistant ${CONFIG}`;
    memory.set(oldKey, { switch_old_fan: 'switch', switch_cut_go: 'switch', text_lost: 'text' });
    const home = new Home({ memory });
    home.nodeStates.old = 'down';
    home.addMenu('pasted', [{ topic: 'go', type: 'switch' }]);
    const kept = JSON.stringify({ components: { switch_old_fan: component } });
    home.connect({ whileSubscribing: () => home.client.deliver(CONFIG, kept, true) });
    assert.deepEqual(
      [home.components.switch_old_fan.name, home.components.switch_cut_go.name],
      ['Fan', 'go'],
    );
    assert.deepEqual(home.announcements[0].components.text_lost, { platform: 'text' });
    assert.deepEqual(memory.keys(), [MEMORY_KEY]);
  });

  it('survives a damaged entry in the memory', () => {
    const memory = volatileMemory();
    const entities = {
      text_a: null,
      text_b: { platform: 'text', origin: 7, component: 'x', removal: 'soon' },
      text_c: { platform: 'text', origin: { nodeId: 7, role: 'x' }, component: { name: 'c' } },
    };
    memory.set(MEMORY_KEY, { configTopics: 7, entities });
    const home = new Home({ memory });
    home.nodeStates[7] = 'down';
    home.connect();
    assert.deepEqual(home.announcements[0].components, {
      text_b: { platform: 'text' },
      text_c: { platform: 'text' },
    });
    assert.deepEqual(memory.get(MEMORY_KEY).configTopics, [CONFIG]);
  });
});

describe('a removal from Home Assistant', () => {
  it('is repeated, once, when Home Assistant starts after it', () => {
    const [before, menu] = homeWithMenu();
    before.hearStatus('online');
    before.registry.stop();
    before.hearStatus('offline');
    before.deploy(() => before.endMenu(menu, 'gone'));
    const home = before.restart().connect();
    home.registry.start();
    assert.deepEqual([home.fans, home.announcements.length], [['switch.Fan'], 1]);
    home.hearStatus('online');
    assert.deepEqual([home.fans, home.menuIds], [[], []]);
    home.hearStatus('online');
    assert.deepEqual(home.registry.removed, ['switch.Fan']);
  });

  it('is not repeated if Home Assistant had said that it runs', () => {
    const [home, menu] = homeWithMenu();
    home.hearStatus('online');
    home.deploy(() => home.endMenu(menu, 'gone'));
    home.restart().connect().hearStatus('online');
    assert.deepEqual(home.registry.removed, ['switch.Fan']);
  });

  it('is repeated for a start that Home Assistant has left on the broker', () => {
    const [before, menu] = homeWithMenu();
    before.deploy(() => before.endMenu(menu, 'gone'));
    const home = before.restart();
    home.connect({
      whileSubscribing: () => home.client.deliver('homeassistant/status', 'online', true),
    });
    assert.equal(home.memory.get(MEMORY_KEY).entities.switch_old_fan.removal, 'heard');
  });

  it('is repeated if that was on an earlier connection', () => {
    const [home, menu] = homeWithMenu();
    home.hearStatus('online');
    home.client.close();
    home.clock.advance(2000);
    home.connect().deploy(() => home.endMenu(menu, 'gone'));
    assert.equal(home.memory.get(MEMORY_KEY).entities.switch_old_fan.removal, 'sent');
  });

  it('has half a second to itself', () => {
    const [home, menu] = homeWithMenu();
    home.endMenu(menu, 'gone');
    const counts = [0, 499, 1].map((waitMs) => {
      home.clock.advance(waitMs);
      return home.announcements.length;
    });
    assert.deepEqual(counts, [2, 2, 3]);
  });

  it('is sent again if the broker still holds the entity', () => {
    const [before, menu] = homeWithMenu();
    const kept = before.registry.retained;
    before.deploy(() => before.endMenu(menu, 'gone'));
    const home = before.restart();
    home.connect({ whileSubscribing: () => home.client.deliver(CONFIG, kept, true) });
    assert.deepEqual(home.announcements[0].components.switch_old_fan, { platform: 'switch' });
  });

  it('is remembered for the latest hundred entities', () => {
    const home = new Home().connect();
    const menu = home.addMenu('old');
    for (let count = 0; count <= 101; count++)
      home.deploy(() => menu.edit({ items: [{ topic: `t${count}` }] }));
    const ids = Object.keys(home.memory.get(MEMORY_KEY).entities).filter((id) => /_old_/.test(id));
    assert.deepEqual([ids.length, ids.includes('number_old_t0')], [101, false]);
  });

  it("erases the device's own topics and no others, under every prefix that it has had", () => {
    const home = new Home().connect().restart({ prefix: 'ha' });
    const stranger = { platform: 'text', unique_id: 'x', state_topic: 'x/rohm-lcd/hall/a/state' };
    const kept = JSON.stringify({ components: { text_x: stranger } });
    const config = 'ha/device/rohm-lcd_hall/config';
    home.connect({ whileSubscribing: () => home.client.deliver(config, kept, true) });
    home.isGone = true;
    home.device.stop();
    const erased = home.client.published
      .filter(({ text }) => text === '')
      .map(({ topic }) => topic);
    assert.deepEqual(
      erased.filter((topic) => !/^rohm-lcd\/hall\/\w+\/state$/.test(topic)),
      [CONFIG, config, AVAILABILITY, ALWAYS_OFFLINE, 'rohm-lcd/hall/always-online'],
    );
  });
});

describe('a device that Home Assistant has lost', () => {
  it('returns with the next deploy after its user has deleted it', () => {
    const [home] = homeWithMenu();
    home.deploy();
    home.client.deliver(CONFIG, '');
    home.show(1);
    home.pace();
    assert.equal(home.announcements.length, 1);
    home.deploy();
    assert.deepEqual(home.announcements, Array(2).fill(home.announcements[0]));
  });

  it('returns when Home Assistant starts, whatever the prefix', () => {
    const home = new Home({ prefix: 'ha' }).connect();
    const births = ['homeassistant/status', 'ha/status'];
    for (const topic of births) home.hearStatus('online', topic);
    assert.equal(home.textsOn('ha/device/rohm-lcd_hall/config').length, 3);
    assert.deepEqual(
      Object.keys(home.client.filters).filter((topic) => /status/.test(topic)),
      births,
    );
  });
});

describe("a home assistant node's device", () => {
  const OLD = { nodeId: 'node', host: '127.0.0.1', panelId: 'hall', configTopic: 'a/hall' };
  const ELSEWHERE = { nodeId: 'other', panelId: 'porch' };
  const stored = (more) => ({ id: 'copy', type: 'rohm-lcd-home-assistant', chip: 'hall', ...more });
  for (const [what, change, storedNodes, isGone] of [
    ['stays for another name of the broker', { host: 'localhost' }, [{ id: 'node' }], false],
    ['stays for another prefix', { configTopic: 'b/hall' }, [{ id: 'node' }], false],
    ['stays for a pasted node', { nodeId: 'new', host: 'localhost' }, [], false],
    ['stays while the node is down', ELSEWHERE, [{ id: 'node' }], false],
    ['stays for a copy that is down', ELSEWHERE, [{ id: 'x' }, stored()], false],
    [
      'stays for one with its panel id typed',
      ELSEWHERE,
      [stored({ chip: 'x', panelId: ' hall' })],
      false,
    ],
    ['goes for another panel id', { panelId: 'porch' }, [{ id: 'node' }], true],
    [
      'goes with its node',
      ELSEWHERE,
      [stored({ panelId: 'porch' }), stored({ type: 'rohm-lcd-menu' })],
      true,
    ],
  ]) {
    it(what, () => {
      const RED = { nodes: { eachNode: (visit) => storedNodes.forEach(visit) } };
      const answer = isDeviceGone(RED, OLD, [{ ...OLD, ...change }]);
      assert.equal(answer, isGone);
    });
  }
});
