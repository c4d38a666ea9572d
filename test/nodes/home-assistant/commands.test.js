const assert = require('node:assert/strict');
const { DeviceRig } = require('../../support/device-rig');

const ITEMS = [
  { topic: 'heat', min: 5, max: 30.2, step: 0.5, initial: 21 },
  { topic: 'mode', type: 'choice', options: ['A', 'b'] },
  { topic: 'fan', type: 'switch' },
  { topic: 'go', type: 'action' },
];
/** The chip's widest pulse is 255 parts of 256. */
const ALL_ON = { P1: 255 / 256, P2: 1 };
const ONS = { switch_P2: 'ON', light_P1: '{"state":"ON"}', button_menu_go: 'PRESS' };

describe('a command from Home Assistant', () => {
  let rig, menu;
  beforeEach(() => {
    rig = new DeviceRig();
    menu = rig.menu({ items: ITEMS });
  });
  const sent = () => menu.sent.map(({ topic, payload }) => `${topic} ${payload}`);
  const outcome = () => [rig.ports, sent(), [...rig.errors, ...menu.errors]];
  function commandAll(commands, retain) {
    for (const [id, text] of Object.entries(commands)) rig.command(id, text, retain);
  }
  function switchAllOn() {
    rig.setPort('backlight', true);
    rig.setPort('relay', true);
    menu.setTrueValue('fan', true);
  }
  function checkOffsAndSettingsArrive(retain) {
    commandAll(
      {
        switch_P2: 'OFF',
        light_P1: '{"state":"OFF"}',
        switch_menu_fan: 'OFF',
        number_menu_heat: '19',
        select_menu_mode: 'b',
        text_main: 'HELL',
        number_contrast: '11',
      },
      retain,
    );
    assert.deepEqual(outcome(), [{ P1: 0, P2: 0 }, ['fan false', 'heat 19', 'mode b'], []]);
    const { steps, level } = rig.panel.contrast;
    assert.deepEqual([rig.text, level.step], ['HELL', steps[10].step]);
  }

  it('is obeyed if it has waited two seconds', () => {
    rig.connect().clock.block(2000);
    commandAll(ONS);
    assert.deepEqual(outcome(), [ALL_ON, ['go true'], []]);
  });

  it('switches nothing on if it has waited longer, and the next one does', () => {
    rig.connect().clock.block(2001);
    commandAll({ ...ONS, switch_menu_fan: 'ON' });
    assert.deepEqual(outcome(), [
      { P1: 0, P2: 0 },
      ['fan true'],
      ['TOO_LATE rohm-lcd/hall/switch_P2/set', 'TOO_LATE rohm-lcd/hall/light_P1/set', 'TOO_LATE'],
    ]);
    rig.clock.advance(0);
    rig.client.answer();
    rig.command('switch_P2', 'ON');
    assert.equal(rig.ports.P2, 1);
  });

  it('arrives however late, if it is an off or a setting', () => {
    switchAllOn();
    rig.connect().clock.block(29000);
    checkOffsAndSettingsArrive();
  });

  it('fires no action after a slow deploy', () => {
    rig.connect().duringDeploy(6000, () => rig.command('button_menu_go', 'PRESS'));
    assert.deepEqual([sent(), menu.errors], [[], ['TOO_LATE']]);
  });

  for (const version of [5, 4]) {
    it(`switches nothing on if it comes unflagged with the subscription, in version ${version}`, () => {
      rig.connect({
        version,
        whileSubscribing: () => commandAll({ ...ONS, switch_menu_fan: 'ON' }),
      });
      assert.deepEqual(outcome(), [{ P1: 0, P2: 0 }, [], []]);
      commandAll(ONS);
      assert.deepEqual(outcome(), [ALL_ON, ['go true'], []]);
    });

    it(`arrives with the subscription if it is an off or a setting, in version ${version}`, () => {
      switchAllOn();
      rig.connect({ version, whileSubscribing: () => checkOffsAndSettingsArrive() });
    });

    it(`never switches on if it is retained, in version ${version}`, () => {
      rig.connect({ version });
      commandAll({ ...ONS, switch_menu_fan: 'ON' }, true);
      assert.deepEqual(outcome(), [{ P1: 0, P2: 0 }, [], []]);
    });
  }

  it('switches nothing on with the subscription of a later connection', () => {
    rig.connect().client.close();
    rig.clock.advance(2000);
    rig.connect({ whileSubscribing: () => commandAll(ONS) });
    assert.deepEqual(outcome(), [{ P1: 0, P2: 0 }, [], []]);
  });

  it('arrives in MQTT 5 if it is an off or a setting that is published as retained', () => {
    switchAllOn();
    rig.connect();
    checkOffsAndSettingsArrive(true);
  });

  it('does not undo a setting if the broker has stored it', () => {
    rig.connect({
      version: 4,
      whileSubscribing: () => rig.command('number_menu_heat', '19', true),
    });
    assert.deepEqual(sent(), []);
  });

  it("brings a number onto its item's steps, and reaches its ends", () => {
    rig.connect();
    for (const text of ['22.4', '30.2', '30.1', '5']) rig.command('number_menu_heat', text);
    const tenths = rig.menu({ items: [{ topic: 'a', min: 0, max: 0.38, step: 0.1 }] }, 'tenths');
    for (const text of ['0.3', '0.37']) rig.command('number_tenths_a', text);
    assert.deepEqual(sent(), ['heat 22.5', 'heat 30.2', 'heat 30', 'heat 5']);
    assert.deepEqual(
      tenths.sent.map(({ payload }) => payload),
      [0.3, 0.38],
    );
  });

  it('keeps a multiple of the step, and a step from the lowest value, as the keys do', () => {
    const odd = rig.menu({ items: [{ topic: 'a', min: 7.2, max: 30, step: 0.5 }] }, 'odd');
    rig.connect();
    for (const text of ['22', '22.2', '21.94', '22.26', '7.2']) rig.command('number_odd_a', text);
    assert.deepEqual(
      odd.sent.map(({ payload }) => payload),
      [22, 22.2, 22, 22.2, 7.2],
    );
  });

  it('is not the empty message that clears a retained one', () => {
    rig.connect().command('text_main', 'HELL');
    commandAll({ text_main: '', switch_P2: '', number_menu_heat: '' }, true);
    assert.deepEqual([rig.text, rig.errors], ['HELL', []]);
    rig.command('text_main', '');
    assert.equal(rig.text, '');
  });

  it('dims a light along the curve of its node', () => {
    rig.light({ gamma: 2 });
    rig.connect().command('light_P1', '{"state":"ON","brightness":128}');
    assert.equal(rig.duty, 25);
  });

  it('shows a text as it is written, and each notice in its turn', () => {
    rig.connect().command('text_main', '007');
    for (const text of ['door', 'door', '010']) rig.command('notify_notice', text);
    assert.deepEqual(rig.textsAfter(0, 5000, 5000), ['door', '010', '007']);
  });

  for (const [id, text, complaint] of [
    ['switch_P2', 'toggle', /The state of "relay"/],
    ['light_P1', '{"brightness":999}', /brightness/],
    ['number_contrast', '1.5', /The contrast/],
    ['number_contrast', '0', /The contrast/],
    ['number_menu_heat', '31', /The value of "heat"/],
    ['select_menu_mode', 'unknown', /The value of "mode".*one of its values/],
    ['button_menu_go', '', /The command for "go"/],
  ]) {
    it(`is refused if it is ${text || 'empty'} for ${id}`, () => {
      rig.connect().command(id, text);
      assert.deepEqual(outcome(), [{ P1: 0, P2: 0 }, [], [`BAD_PAYLOAD rohm-lcd/hall/${id}/set`]]);
      assert.match(rig.errorTexts[0], complaint);
    });
  }

  it('does nothing for a port that is not offered, for a key, or on a closed panel', () => {
    rig.device.reconfigure(rig.setUpWith([]));
    rig.connect();
    commandAll({ switch_P2: 'ON', event_KD16: 'ON' });
    assert.deepEqual(outcome(), [{ P1: 0, P2: 0 }, [], []]);
    rig.panel.close('hold');
    rig.command('number_menu_heat', '19');
    assert.deepEqual(sent(), []);
  });
});
