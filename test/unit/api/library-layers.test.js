const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { openBus } = require('../../../dist/lib');
const { readField } = require('../../support/glass');
const { becomes } = require('../../support/wait');
const { WALL_CHIP } = require('../../support/wall-panel');

describe("the library's layers", function () {
  this.timeout(30000);
  let folder, panel;
  const open = () => {
    panel = openBus({ memoryFile: path.join(folder, 'memory.json') }).openPanel(WALL_CHIP);
  };
  beforeEach(() => {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-library-'));
    open();
  });
  afterEach(() => {
    panel.close();
    fs.rmSync(folder, { recursive: true });
  });
  const text = () => readField(WALL_CHIP.glass.fields.main, panel.simulator.litSegments()).trim();
  const press = (key) =>
    new Promise((resolve) => {
      const stop = panel.onKey(
        ({ event }) => {
          if (event === 'press') return panel.simulator.release(key);
          stop();
          resolve();
        },
        { hears: 'all', events: ['press', 'release'] },
      );
      panel.simulator.press(key);
    });

  it("take a menu's action in upper case, as the node does", async () => {
    panel.menu({}, () => undefined).action('UP');
    await becomes(text, '21.5');
  });

  it('run a thermostat from a menu, and switch it off when it is removed', async () => {
    const heard = [];
    panel.menu({}, () => undefined);
    const thermostat = panel.thermostat({ port: 'relay' }, ({ event }) => heard.push(event));
    const state = () => [thermostat.isOn, panel.simulator.ports().P2];
    await thermostat.measure(18);
    assert.deepEqual(state(), [true, 1]);
    await assert.rejects(thermostat.action('x'), { message: /^action cannot be "x"/ });
    thermostat.remove();
    await becomes(state, [false, 0]);
    await assert.rejects(thermostat.measure(18), { code: 'CLOSED' });
    assert.deepEqual(heard, ['on', 'off']);
  });

  it('name a bad argument as the caller wrote it', async () => {
    const menu = panel.menu({ items: [{ topic: 'a' }, { topic: 'b' }] }, () => undefined);
    await assert.rejects(panel.show(1, { showFor: 'x' }), { message: /^showFor cannot be "x"/ });
    await assert.rejects(panel.show(1, { blink: 'x' }), { message: /^blink cannot be "x"/ });
    await assert.rejects(panel.action('x'), { message: /^action cannot be "x"/ });
    assert.throws(() => menu.set('x', 1), { message: /^topic cannot be "x"/ });
    panel.display({ format: 'clock' });
    await assert.rejects(panel.show(1), { message: /only a value with showFor,/ });
  });

  it('show pages, and resolve a notice to its answer', async () => {
    const [first, second] = [1, 2].map(() => panel.display({ layer: 'page', pageSeconds: 0 }));
    await Promise.all([second.show(2), first.show(1)]);
    const answer = panel.notice('HELP', { noticeSeconds: 0 });
    await becomes(text, 'HELP');
    await press('back');
    assert.deepEqual([await answer, text()], ['back', '1']);
    first.remove();
    await becomes(text, '2');
    await assert.rejects(first.show(3), { code: 'CLOSED' });
    await assert.rejects(panel.notice([1]), { code: 'BAD_PAYLOAD' });
  });

  it('ask for a code', async () => {
    const asked = panel.code({ codes: 'guest=07' }).ask();
    for (const key of ['0', '7', 'ok']) await press(key);
    assert.deepEqual(await asked, { event: 'right', user: 'guest' });
  });

  it('settle what is open when the panel closes', async () => {
    const waiting = [panel.notice(1, { noticeSeconds: 0 }), panel.code({ codes: '1' }).ask()];
    panel.close();
    assert.deepEqual(await Promise.all(waiting), ['withdrawn', { event: 'timeout' }]);
    assert.throws(() => panel.menu({}, assert.fail), { code: 'CLOSED' });
  });

  it('remember a menu, a light and the contrast', async () => {
    const changes = [];
    const setUp = () => {
      panel.rememberContrast();
      return [
        panel.menu({}, ({ payload }) => changes.push(payload)),
        panel.light({ port: 'backlight', remember: true }),
      ];
    };
    const [menu, light] = setUp();
    menu.action('down');
    menu.action('ok');
    await Promise.all([light.set(50), panel.setContrast('down')]);
    panel.close();
    open();
    const [restarted] = setUp();
    const { step } = await panel.setContrast('down');
    assert.deepEqual(
      [changes, restarted.get(), panel.simulator.ports().P1, step],
      [[20.5], 20.5, 0.5, 6],
    );
  });
});
