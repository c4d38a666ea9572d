const assert = require('node:assert/strict');
const { Signal } = require('../../../dist/lib/base/signal');
const { offerValues } = require('../../../dist/lib/panel/feature-host');
const { attachThermostat } = require('../../../dist/lib/features/thermostat/attach');
const { AVAILABILITY, DeviceRig } = require('../../support/device-rig');
const { offeredOn } = require('../../support/offered');
const { hostOn } = require('../../support/rig');
const { idOf } = require('../../../dist/nodes/home-assistant/topics');

const topicOf = (id, ending = 'state') => `rohm-lcd/hall/${id}/${ending}`;
const parsed = (texts) => texts.map((text) => JSON.parse(text));

describe('a feature that Home Assistant has never heard of', () => {
  const ID = 'switch_beeper_mute';
  function addBeeper(rig, owner = 'beeper', more = {}) {
    const host = hostOn(rig.panel, owner);
    const changed = new Signal();
    let isMuted = null;
    const mute = {
      type: 'switch',
      name: 'mute',
      label: 'muted',
      changed,
      get: () => isMuted,
      set: (command) => (isMuted = command === 'ON'),
    };
    offerValues(host, { owner, title: 'beeper', values: [mute], ...more });
    const unmute = () => {
      isMuted = false;
      changed.emit();
    };
    return { unmute, remove: host.remove };
  }

  it('gets an entity for what it offers, which works both ways and goes with it', () => {
    const rig = new DeviceRig().connect();
    const beeper = addBeeper(rig);
    rig.awaitAnnouncement();
    assert.equal(rig.components[ID].name, 'beeper muted');
    for (const step of [() => rig.command(ID, 'ON'), beeper.unmute, beeper.remove]) {
      step();
      rig.awaitAnnouncement();
    }
    assert.deepEqual([rig.states(ID), rig.components[ID]], [['None', 'ON', 'OFF', ''], undefined]);
  });

  it('takes no old command for a choice that would switch something on', () => {
    const rig = new DeviceRig();
    const taken = [];
    const choiceOf = (name, more) => ({
      type: 'choice',
      name,
      label: name,
      options: ['None', 'loud'],
      changed: new Signal(),
      get: () => null,
      set: (option) => taken.push(`${name} ${option}`),
      ...more,
    });
    const siren = choiceOf('siren', { switchesOn: (option) => option !== 'None' });
    addBeeper(rig, 'beeper', { values: [siren, choiceOf('tone')] });
    rig.connect();
    for (const name of ['siren', 'tone'])
      for (const option of ['loud', '(None)']) rig.command(`select_beeper_${name}`, option, true);
    assert.deepEqual(taken, ['siren None', 'tone loud', 'tone None']);
    assert.deepEqual(rig.states('select_beeper_siren'), ['None']);
  });

  it('passes its id to a successor of another name only if a panel can have just one', () => {
    const idsAfterReplacing = [false, true].map((isOnlyOne) => {
      const rig = new DeviceRig();
      const old = addBeeper(rig, 'beeper', { isOnlyOne });
      rig.connect().deploy(() => {
        old.remove();
        rig.nodeNames.next = 'Bell';
        addBeeper(rig, 'next', { isOnlyOne });
      });
      return Object.keys(rig.components).find((id) => rig.components[id].name === 'Bell muted');
    });
    assert.deepEqual(idsAfterReplacing, ['switch_next_mute', ID]);
  });

  it('is announced in an order that does not depend on which node has started first', () => {
    const rig = new DeviceRig();
    const ignore = () => {};
    attachThermostat(hostOn(rig.panel, 'boiler'), {}, { onChange: ignore, onError: ignore });
    rig.code('1234');
    offeredOn(rig, { layer: 'notice' });
    offeredOn(rig);
    addBeeper(rig);
    const offered = Object.values(rig.connect().components).slice(-7, -1);
    assert.deepEqual(
      offered.map(({ platform }) => platform),
      ['switch', 'notify', 'event', 'text', 'event', 'climate'],
    );
  });
});

describe('an offered display in Home Assistant', () => {
  const NODE_ID = 'display 0';
  const [TEXT, NOTIFY, ANSWER] = [
    ['text', 'offered'],
    ['notify', 'offered'],
    ['event', 'answer'],
  ].map(([platform, role]) => `${platform}_${idOf(NODE_ID)}_${role}`);
  function rigWith(properties, name) {
    const rig = new DeviceRig();
    rig.offered = offeredOn(rig, properties);
    rig.nodeNames[NODE_ID] = name;
    return rig.connect();
  }

  it('is a text that has the decimals, unit and stale time of its node', () => {
    const rig = rigWith(
      { layer: 'page', decimals: 0, unit: '°', staleSeconds: 5, icons: ['heat'] },
      'Outside',
    );
    rig.command(TEXT, '21.437');
    assert.equal(rig.text, '21°');
    rig.clock.advance(5100);
    rig.offered.send({ payload: 3 });
    rig.pace();
    rig.panel.act('clear');
    rig.pace();
    assert.deepEqual(
      parsed(rig.states(TEXT)).map(({ text }) => text),
      ['', '21°', '----', '3°', ''],
    );
    assert.equal(rig.components[TEXT].name, 'Outside');
  });

  it('leaves a stale value stale when a bridge repeats it', () => {
    const rig = rigWith({ staleSeconds: 5 });
    rig.command(TEXT, '7');
    rig.clock.advance(6000);
    rig.command(TEXT, '7', true);
    assert.equal(rig.text, '----');
    rig.command(TEXT, '8', true);
    assert.equal(rig.text, '8');
  });

  it("has a name of its own with no node's name", () => {
    assert.deepEqual(
      [{ field: 'main' }, { field: '', layer: 'page' }, {}, { layer: 'page', label: 'Out' }].map(
        (properties) => rigWith(properties).components[TEXT].name,
      ),
      ['main value', 'display page', 'display value', 'Out'],
    );
  });

  it('is a notify entity with an event for each answer, whatever the node sends', () => {
    const rig = rigWith({ layer: 'notice', events: [] }, 'Door');
    for (const end of [
      () => rig.press('ok'),
      () => rig.press('back'),
      () => rig.clock.advance(6000),
      () => rig.command(NOTIFY, ''),
    ]) {
      rig.command(NOTIFY, 'door');
      assert.equal(rig.text, 'door');
      end();
    }
    const types = ['ok', 'back', 'expired', 'withdrawn'];
    assert.deepEqual(
      parsed(rig.states(ANSWER)),
      types.map((type) => ({ event_type: type, question: 'door' })),
    );
    const { name, event_types: announced } = rig.components[ANSWER];
    assert.deepEqual([name, announced, rig.offered.events], ['Door answer', types, []]);
  });

  it("sends no other notice's end while its own question waits", () => {
    const rig = rigWith({ layer: 'notice', noticeSeconds: 0 });
    const steps = [
      [() => rig.offered.send({ payload: 'A', topic: 'flow' }), []],
      [() => rig.command(NOTIFY, 'b'), []],
      [() => rig.command(NOTIFY, 'C'), []],
      [() => rig.press('ok'), []],
      [() => rig.press('back'), ['back']],
      [() => rig.command(NOTIFY, 'd'), ['back']],
      [() => rig.offered.send({ payload: 'E' }), ['back', 'withdrawn']],
      [() => rig.offered.send({ payload: 'F' }), ['back', 'withdrawn', 'withdrawn']],
      [() => rig.command(NOTIFY, 'x'.repeat(5000)), ['back', 'withdrawn', 'withdrawn']],
      [() => rig.press('ok'), ['back', 'withdrawn', 'withdrawn', 'ok']],
    ];
    for (const [step, expected] of steps) {
      step();
      assert.deepEqual(
        parsed(rig.states(ANSWER)).map(({ event_type: type }) => type),
        expected,
      );
    }
  });

  it("says which question an answer is for, and none for the flow's own notice", () => {
    const rig = rigWith({ layer: 'notice' });
    rig.command(NOTIFY, 'LOCK');
    rig.command(NOTIFY, 'OPEn');
    rig.press('ok');
    rig.offered.send({ payload: 'LOCK' });
    rig.press('ok');
    assert.deepEqual(parsed(rig.states(ANSWER)), [
      { event_type: 'ok', question: 'OPEn' },
      { event_type: 'ok' },
    ]);
  });

  it('sends an answer once after any number of deploys, and none after it has stopped', () => {
    const rig = rigWith({ layer: 'notice' });
    rig.deploy();
    rig.command(NOTIFY, 'A');
    rig.press('ok');
    rig.command(NOTIFY, 'A');
    rig.device.stop();
    rig.press('ok');
    assert.equal(rig.states(ANSWER).length, 1);
  });

  it('starts a countdown only for a new command, and its end is no answer', () => {
    const rig = rigWith({ layer: 'notice', format: 'countdown' });
    rig.command(NOTIFY, '5', true);
    assert.equal(rig.text, '');
    rig.command(NOTIFY, '5');
    rig.clock.advance(6000);
    assert.deepEqual(
      [rig.offered.events, parsed(rig.states(ANSWER))],
      [['finished', 'expired'], [{ event_type: 'expired', question: '5' }]],
    );
  });

  it('passes its id to a pasted node of the same name only', () => {
    const rig = rigWith({}, 'Outside');
    rig.deploy(() => {
      rig.offered.remove();
      offeredOn(rig);
      offeredOn(rig);
      rig.nodeNames = { 'display 1': 'Inside', 'display 2': 'Outside' };
    });
    assert.equal(rig.components[TEXT].name, 'Outside');
  });

  it('passes it to one that is pasted while Node-RED is stopped', () => {
    const rig = new DeviceRig({ memory: rigWith({}, 'Outside').memory });
    offeredOn(rig).remove();
    offeredOn(rig);
    rig.nodeNames = { 'display 1': 'Outside' };
    assert.equal(rig.connect().components[TEXT].name, 'Outside');
  });
});

describe('a code node in Home Assistant', () => {
  const EVENT = 'event_code_code';
  function rigWith(codes, properties) {
    const rig = new DeviceRig();
    rig.entry = rig.code(codes, properties);
    return rig.connect();
  }

  it('is an event with the verdict and the name, and never the digits', () => {
    const rig = rigWith('family=4790', { attempts: 1 });
    rig.press(...'4790', 'ok', '1');
    rig.clock.advance(60_000);
    rig.press(...'4791', 'ok', ...'4790', 'ok');
    assert.deepEqual(parsed(rig.states(EVENT)), [
      { event_type: 'accepted', user: 'family' },
      { event_type: 'wrong' },
      { event_type: 'locked' },
    ]);
    const { name, event_types: types } = rig.components[EVENT];
    assert.deepEqual([name, types], ['code', ['accepted', 'wrong', 'locked']]);
    assert.doesNotMatch(JSON.stringify(rig.client.published), /479/);
    assert.ok(
      rig.client.published.every(({ topic, retain }) => topic !== topicOf(EVENT) || !retain),
    );
  });

  it('says nothing of digits that the flow checks', () => {
    const rig = rigWith('', { check: 'flow' });
    rig.press(...'4790', 'ok');
    assert.deepEqual([rig.entry.results.length, rig.states(EVENT)], [1, []]);
  });
});

describe('a thermostat in Home Assistant', () => {
  const CLIMATE = 'climate_boiler_thermostat';
  const SET_POINT = { topic: 'setpoint', min: 5, max: 30, step: 0.5, initial: 21, unit: '°C' };
  function rigWith(properties = {}, menus = [[{ topic: 'other' }, SET_POINT]]) {
    const rig = new DeviceRig({ chip: { name: 'Hall', keyNames: {} } });
    rig.menus = menus.map((items, index) => rig.menu({ items, openKey: '' }, `menu${index}`));
    rig.host = hostOn(rig.panel, 'boiler');
    rig.thermostat = attachThermostat(
      rig.host,
      { port: 'relay', minCycleSeconds: 0, staleSeconds: 60, ...properties },
      { onChange: () => {}, onError: () => {} },
    );
    return rig.connect();
  }
  function switchOn(rig) {
    rig.command(`${CLIMATE}_mode`, 'heat');
    rig.clock.advance(250);
  }
  const stateOf = (rig) => {
    rig.pace();
    const channels = ['mode', 'action', 'current', 'target'];
    return [...channels.map((each) => rig.states(`${CLIMATE}_${each}`).at(-1)), rig.ports.P2].join(
      ' ',
    );
  };

  it("is a climate entity with its menu's range", () => {
    assert.deepEqual(rigWith().components[CLIMATE], {
      platform: 'climate',
      unique_id: `rohm-lcd_hall_${CLIMATE}`,
      name: 'thermostat',
      default_entity_id: 'climate.hall_thermostat',
      modes: ['off', 'heat'],
      precision: 0.1,
      min_temp: 5,
      max_temp: 30,
      temp_step: 0.5,
      temperature_unit: 'C',
      mode_state_topic: topicOf(`${CLIMATE}_mode`),
      mode_command_topic: topicOf(`${CLIMATE}_mode`, 'set'),
      action_topic: topicOf(`${CLIMATE}_action`),
      current_temperature_topic: topicOf(`${CLIMATE}_current`),
      temperature_state_topic: topicOf(`${CLIMATE}_target`),
      temperature_command_topic: topicOf(`${CLIMATE}_target`, 'set'),
    });
    assert.deepEqual(
      ['f', '° F', '°', 'CF'].map(
        (unit) => rigWith({}, [[{ ...SET_POINT, unit }]]).components[CLIMATE].temperature_unit,
      ),
      ['F', 'F', undefined, undefined],
    );
  });

  it('reports what it does, obeys, and shows no reading from a dead sensor', () => {
    const rig = rigWith();
    const steps = [
      [() => {}, 'heat off None 21 0'],
      [() => rig.thermostat.takeReading(25), 'heat idle 25 21 0'],
      [() => rig.thermostat.takeReading(19.5), 'heat heating 19.5 21 1'],
      [() => rig.command(`${CLIMATE}_target`, '18.1'), 'heat idle 19.5 18 0'],
      [() => rig.command(`${CLIMATE}_target`, '23.0'), 'heat heating 19.5 23 1'],
      [() => rig.command(`${CLIMATE}_mode`, 'off'), 'off off 19.5 23 0'],
      [() => switchOn(rig), 'heat heating 19.5 23 1'],
      [() => rig.clock.advance(60_000), 'heat off None 23 0'],
    ];
    for (const [step, expected] of steps) {
      step();
      assert.equal(stateOf(rig), expected);
    }
    assert.deepEqual(
      rig.menus[0].sent.map(({ payload }) => payload),
      [18, 23],
    );
  });

  it('takes an old "off", but no old "on" and no bad command', () => {
    const rig = rigWith();
    rig.thermostat.takeReading(10);
    rig.command(`${CLIMATE}_mode`, 'off', true);
    rig.command(`${CLIMATE}_mode`, 'heat', true);
    rig.command(`${CLIMATE}_mode`, 'cool');
    rig.command(`${CLIMATE}_target`, '31');
    assert.equal(stateOf(rig), 'off off 10 21 0');
    assert.deepEqual(
      rig.errors,
      ['mode', 'target'].map((each) => `BAD_PAYLOAD ${topicOf(`${CLIMATE}_${each}`, 'set')}`),
    );
    assert.match(rig.errorTexts[0], /thermostat's mode/);
  });

  for (const id of [`${CLIMATE}_target`, 'number_menu0_setpoint']) {
    for (const [mode, more, less] of [
      ['heat', '25', '18'],
      ['cool', '18', '25'],
    ]) {
      it(`takes an old command for ${id} only if it asks to ${mode} less`, () => {
        const rig = rigWith({ mode });
        rig.thermostat.takeReading(21);
        rig.command(id, more, true);
        assert.equal(stateOf(rig), `${mode} idle 21 21 0`);
        rig.command(id, less, true);
        assert.equal(stateOf(rig), `${mode} idle 21 ${less} 0`);
      });
    }
  }

  it('takes an old command for a number that is not its set point', () => {
    const rig = rigWith({}, [[{ ...SET_POINT, topic: 'other' }, SET_POINT]]);
    rig.command('number_menu0_other', '25', true);
    assert.equal(rig.menus[0].sent[0].payload, 25);
  });

  describe('that is off in a cold room', () => {
    let rig;
    beforeEach(() => {
      rig = rigWith();
      rig.command(`${CLIMATE}_mode`, 'off');
      rig.thermostat.takeReading(19);
      rig.command(`${CLIMATE}_mode`, 'heat');
      rig.clock.advance(249);
    });

    it('waits for the target that follows a mode', () => {
      assert.equal(rig.ports.P2, 0);
      rig.command(`${CLIMATE}_target`, '16');
      rig.clock.advance(1);
      assert.equal(stateOf(rig), 'heat idle 19 16 0');
    });

    it('stays off if an "off" follows the mode', () => {
      rig.command(`${CLIMATE}_mode`, 'off');
      rig.clock.advance(1000);
      assert.equal(stateOf(rig), 'off off 19 21 0');
    });

    it('stays off if the device stops meanwhile', () => {
      rig.device.stop();
      rig.clock.advance(1000);
      assert.equal(rig.ports.P2, 0);
    });
  });

  it('cools to a fixed set point, which cannot be changed', () => {
    const rig = rigWith({ mode: 'cool', setPoint: 4 });
    rig.thermostat.takeReading(8);
    const {
      modes,
      min_temp: min,
      max_temp: max,
      temperature_command_topic: topic,
    } = rig.components[CLIMATE];
    assert.deepEqual(
      [stateOf(rig), modes, min, max, topic],
      ['cool cooling 8 4 1', ['off', 'cool'], 4, 4, undefined],
    );
  });

  it('has no set point unless exactly one number has its topic', () => {
    for (const menus of [
      [],
      [[{ topic: 'setpoint', type: 'switch' }]],
      [[SET_POINT], [SET_POINT]],
    ]) {
      const rig = rigWith({}, menus);
      assert.deepEqual(
        [stateOf(rig), rig.components[CLIMATE].temperature_command_topic],
        ['heat off None None 0', undefined],
      );
    }
  });

  it('leaves none of its states on the broker when it is deleted', () => {
    const rig = rigWith();
    rig.deploy(rig.host.remove);
    assert.equal(stateOf(rig), '    0');
  });
});

describe("an entity's suggested id", () => {
  it("is made of the device's name and its own, unless Home Assistant must spell one", () => {
    const rig = new DeviceRig({ chip: { name: ' Küche 2' } });
    const labels = ['Fan - top!!', 'Größe'];
    rig.menu({ items: labels.map((label, at) => ({ topic: `t${at}`, label, type: 'switch' })) });
    const { switch_menu_t0: plain, switch_menu_t1: foreign } = rig.connect().components;
    assert.deepEqual(
      [plain.default_entity_id, foreign.default_entity_id],
      ['switch.kuche_2_fan_top', undefined],
    );
  });
});

describe('a fault in Home Assistant', () => {
  it('expires unless it is repeated, which it is only while it lasts', () => {
    const rig = new DeviceRig().connect();
    const outcomes = [{ code: 'NO_ANSWER', message: '' }, undefined].map((fault) => {
      Object.defineProperty(rig.panel, 'fault', { value: fault, configurable: true });
      rig.panel.healthChanged.emit(false);
      rig.awaitAnnouncement();
      const before = rig.client.published.length;
      rig.clock.advance(20_000);
      const repeats = rig.client.published.slice(before).map(({ text }) => text);
      return [rig.components.sensor_fault.expire_after, repeats];
    });
    assert.deepEqual(outcomes, [
      [30, Array(4).fill('NO_ANSWER')],
      [undefined, []],
    ]);
  });

  it('is a sensor that stays available while the device is not', () => {
    const rig = new DeviceRig().connect();
    const availabilityTopics = [];
    for (const fault of [{ code: 'NO_ANSWER', message: 'Check the wires.' }, undefined]) {
      Object.defineProperty(rig.panel, 'fault', { value: fault, configurable: true });
      rig.panel.healthChanged.emit(false);
      rig.awaitAnnouncement();
      availabilityTopics.push(rig.components.sensor_fault.availability_topic ?? AVAILABILITY);
    }
    assert.deepEqual(rig.states('sensor_fault'), ['ok', 'NO_ANSWER', 'ok']);
    assert.deepEqual(
      parsed(rig.states('sensor_fault_details')).map(({ message }) => message),
      ['', 'Check the wires.', ''],
    );
    assert.deepEqual(
      availabilityTopics.map((topic) => rig.textsOn(topic)),
      [['online'], ['online', 'offline', 'online']],
    );
    rig.device.stop();
    assert.deepEqual(rig.textsOn(availabilityTopics[0]), ['online', 'offline']);
  });
});

describe("a menu's item in Home Assistant", () => {
  it('is in brackets if it is a choice that would pass for unknown', () => {
    const rig = new DeviceRig();
    const options = ['Low', 'None', 'NONE', '(None)'];
    const menu = rig.menu({ items: [{ topic: 'fan', type: 'choice', options }] });
    const offered = ['Low', '((None))', '(NONE)', '(None)'];
    rig.connect();
    for (const command of [...offered, 'None']) {
      rig.command('select_menu_fan', command);
      rig.pace();
    }
    assert.deepEqual(rig.components.select_menu_fan.options, offered);
    assert.deepEqual(rig.states('select_menu_fan'), [...offered, '((None))']);
    assert.deepEqual(
      menu.sent.map(({ payload }) => payload),
      [...options.slice(1), 'None'],
    );
  });

  it('has an entity though its ends are equal', () => {
    const rig = new DeviceRig();
    rig.menu({ items: [{ topic: 'one', min: 5, max: 5, step: 2 }] });
    const { min, max } = rig.connect().components.number_menu_one;
    assert.deepEqual([min, max], [5, 7]);
  });
});
