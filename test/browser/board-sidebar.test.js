const assert = require('node:assert/strict');
const { Editor } = require('../support/editor');
const { NodeRed, panelFlow } = require('../support/node-red');
const { becomes } = require('../support/wait');

const NODES = [
  { id: 'display', type: 'display' },
  { id: 'dim', type: 'pwm-gpo', port: 'brightness' },
];

describe('a board in the sidebar', () => {
  let server, editor, sidebar;
  before(async () => {
    server = await NodeRed.start();
    editor = await Editor.open(server);
    sidebar = editor.page.locator('.rohm-sidebar');
  });
  after(async () => {
    await server.stop();
    await editor.close();
  });

  const click = (name) => sidebar.getByRole('button', { name, exact: true }).click();
  const load = async (board, nodes) => {
    await editor.load(panelFlow({ board }, nodes));
    await editor.page.evaluate(() => RED.sidebar.show('rohm-lcd'));
    await sidebar.locator('.rohm-lcd').waitFor();
  };

  /** The keys' captions and names, row by row as they stand on the screen. */
  async function keyRows() {
    const keys = await sidebar.locator('.rohm-printed-key').evaluateAll((cells) =>
      cells.map((cell) => {
        const { x, y } = cell.getBoundingClientRect();
        return { x, y, text: [...cell.children].map((part) => part.textContent).join('=') };
      }),
    );
    const tops = [...new Set(keys.map(({ y }) => y))].sort((upper, lower) => upper - lower);
    return tops.map((top) =>
      keys
        .filter(({ y }) => y === top)
        .sort((left, right) => left.x - right.x)
        .map(({ text }) => text)
        .join(' '),
    );
  }

  /** Answers No until the advice comes round again. */
  async function allAdvice() {
    const advice = new Set();
    for (let count = 0; count === advice.size; count++) {
      await click('No');
      advice.add(await sidebar.locator('.rohm-check .rohm-problem').textContent());
    }
    return [...advice].join(' ');
  }

  it('LEDs shine as brightly as they are set, over a row of keys', async () => {
    await load('tm1638-led-key', NODES);
    await server.send('display', { payload: { main: 21.5, led2: true } });
    const lamp = sidebar.locator('.rohm-leds [data-field="led2"] .lit');
    const opacity = () => lamp.evaluate((element) => Number(getComputedStyle(element).opacity));
    assert.ok((await opacity()) > 0.9);
    await server.send('dim', { payload: 10 });
    await becomes(async () => (await opacity()) < 0.6, true);
    assert.deepEqual(await keyRows(), ['S1=back S2=down S3=up S4=ok S5=next S6=S6 S7=S7 S8=S8']);
    const cutShort = await sidebar
      .locator('.rohm-printed-key button')
      .evaluateAll((keys) => keys.filter((key) => key.scrollWidth > key.clientWidth).length);
    await editor.screenshot('sidebar-key-names');
    assert.equal(cutShort, 0);
  });

  it("a QYF's keys stand as they are printed, and press the key that they name", async () => {
    await load('tm1638-qyf', [{ id: 'keys', type: 'keyscan-in', events: ['press'] }]);
    assert.deepEqual(await keyRows(), [
      'S1=1 S2=2 S3=3 S4=up',
      'S5=4 S6=5 S7=6 S8=down',
      'S9=7 S10=8 S11=9 S12=next',
      'S13=back S14=0 S15=ok S16=S16',
    ]);
    await click('ok');
    await becomes(() => server.received('keys-out').map(({ payload }) => payload), ['ok']);
  });

  for (const [board, digits, stepCount, expected] of [
    ['lcd-featherwing', '12345', 2, /3V3 and GND.*SDA.*I²C bus/],
    ['ht1621-6digit', '123456', 2, /Vcc and Gnd.*CS.*WR.*Data/],
    ['tm1638-led-key', '12345678', 4, /VCC and GND.*STB.*CLK.*DIO.*brightness/],
    ['tm1638-qyf', '12345678', 4, /another order, choose TM1638 QYF.*one key at a time/],
  ]) {
    it(`the guided check of ${board} speaks of its header, and of nothing that it lacks`, async () => {
      await load(board, NODES.slice(0, 1));
      await sidebar.getByText('Check the wiring').click();
      await click('Start');
      const advice = [];
      for (let step = 1; step <= stepCount; step++) {
        await sidebar.getByText(`${step}/${stepCount}.`).waitFor();
        if (step === 2) {
          await becomes(async () => (await editor.read('main')).trim(), digits);
          await editor.screenshot(`sidebar-${board}`);
        }
        if (step === 4) {
          await click('ok');
          await sidebar.getByText(/Heard S(4|15), which flows know as ok/).waitFor();
        }
        advice.push(await allAdvice());
        await click('Yes');
      }
      await sidebar.getByText('Every step passed.').waitFor();
      assert.match(advice.join(' '), expected);
      assert.doesNotMatch(advice.join(' '), /SDO|MISO|COM\d|kΩ|transistor|bias|[{}]/);
    });
  }
});
