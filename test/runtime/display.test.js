const { NodeRed, panelFlow } = require('../support/node-red');
const { becomes } = require('../support/wait');
const { WALL_CHIP } = require('../support/wall-panel');

describe('the display node in Node-RED', () => {
  let server;
  beforeEach(async () => {
    server = await NodeRed.start();
  });
  afterEach(() => server.stop());

  const text = async () => (await server.read('main')).trim();
  const deploy = (...nodes) => server.deploy(panelFlow(WALL_CHIP, nodes));
  const TIMER = { id: 'timer', type: 'display', format: 'countdown', events: ['finished'] };

  it('makes a kitchen timer of four nodes', async () => {
    const minutes = { topic: 'minutes', type: 'number', min: 0, max: 9, step: 0.01, initial: 0.01 };
    await deploy(
      { id: 'menu', type: 'menu', items: [minutes], resend: true, wires: [['timer']] },
      { ...TIMER, layer: 'notice', spanUnit: 'minutes', wires: [['done', 'buzzer']] },
      {
        id: 'done',
        type: 'display',
        layer: 'notice',
        noticeSeconds: 0,
        value: '88',
        valueType: 'str',
      },
      {
        id: 'buzzer',
        type: 'pwm-gpo',
        port: 'relay',
        value: 'true',
        valueType: 'bool',
        pulseSeconds: 30,
      },
    );
    for (const action of ['up', 'ok']) await server.send('menu', { action });
    await becomes(text, '88');
    await becomes(async () => (await server.chip('chip')).live.ports[WALL_CHIP.ports[1].port], 1);
  });

  it('brings a notice back after a restart, and finishes a countdown late', async () => {
    const leak = { layer: 'notice', value: '911', valueType: 'str', showWhile: true };
    await deploy(
      { ...TIMER, remember: true },
      { id: 'leak', type: 'display', ...leak, remember: true },
    );
    await server.send('leak', { payload: 'on' });
    await server.send('timer', { payload: 0.5, topic: 'egg' });
    await server.restart();
    await becomes(text, '911');
    const finishes = () =>
      server.received('timer-out').map((msg) => [msg.topic, msg.lateSeconds > 0]);
    await becomes(finishes, [['egg', true]]);
    await server.send('leak', { payload: 'off' });
    await becomes(text, '0:00');
  });

  it('cancels a countdown whose end time goes missing, but not one from a span', async () => {
    await deploy({ ...TIMER, value: 'payload.end' });
    await server.send('timer', { payload: { end: Date.now() + 600_000 } });
    await becomes(async () => (await text()) !== '', true);
    await server.send('timer', { payload: {} });
    await becomes(text, '');
    await server.send('timer', { payload: { end: 0.5 } });
    await server.send('timer', { payload: {} });
    await becomes(() => server.received('timer-out').length, 1);
  });

  it('follows a port with no wire', async () => {
    await deploy(
      { id: 'level', type: 'display', value: 'backlight', valueType: 'port' },
      { id: 'light', type: 'pwm-gpo', port: 'backlight' },
    );
    await server.send('light', { payload: 40 });
    await becomes(text, '40');
  });
});
