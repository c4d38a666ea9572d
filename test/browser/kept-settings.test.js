const assert = require('node:assert/strict');
const { TAB, panelFlow } = require('../support/node-red');
const { useSidebar } = require('../support/sidebar');
const { WALL_CHIP } = require('../support/wall-panel');

describe('a setting that a user is not looking at', () => {
  let editor, page;
  useSidebar((opened) => ({ editor, page } = opened));

  it('stays wrong, with its error, when another is edited', async () => {
    await editor.load(
      panelFlow(WALL_CHIP, [{ id: 'heating', type: 'thermostat', port: 'renamed' }]),
    );
    await editor.edit('heating');
    await editor.set({ hysteresis: 1 });
    assert.match(await editor.problem(), /"renamed"/);
    await editor.set({ port: 'relay' });
    assert.equal(await editor.problem(), '');
    await editor.save();
  });

  it("follows a thermostat's unit only while it is the usual valid range", async () => {
    const heating = { id: 'heating', type: 'thermostat', setPointType: 'num', setPoint: 68 };
    await editor.load(panelFlow(WALL_CHIP, [{ ...heating, validMin: -30, validMax: 60 }]));
    await editor.edit('heating');
    const range = () =>
      Promise.all(['validMin', 'validMax'].map((name) => editor.input(name).inputValue()));
    assert.match((await editor.warnings()).join(), /set point of 68 .* -30 to 60/);
    await editor.set({ unit: '°F' });
    assert.deepEqual([await range(), await editor.warnings()], [['-22', '140'], []]);
    await editor.set({ validMax: 100, unit: '°C' });
    assert.deepEqual(await range(), ['-22', '100']);
    await editor.save();
  });

  it('stays in view while it can still change a number that is shown as text', async () => {
    await editor.load(
      panelFlow(WALL_CHIP, [{ id: 'shown', type: 'display', format: 'text', unit: 'C' }]),
    );
    await editor.edit('shown');
    assert.equal(await editor.input('unit').isVisible(), true);
    await editor.set({ unit: '' });
    await editor.set({ name: 'plain' });
    await editor.input('decimals').waitFor({ state: 'hidden' });
    await editor.save();
  });

  it("is the port's own name in a dropped pwm-gpo node, so that it follows no other port", async () => {
    await editor.load([TAB]);
    await editor.drop('rohm-lcd-pwm-gpo');
    const dropped = await page.evaluate(
      () => RED.nodes.filterNodes({ type: 'rohm-lcd-pwm-gpo' })[0].port,
    );
    assert.equal(dropped, 'backlight');
  });
});
