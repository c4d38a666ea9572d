const assert = require('node:assert/strict');
const fs = require('node:fs');
const { LAYOUTS } = require('../support/glass');
const { panelFlow } = require('../support/node-red');
const { useSidebar } = require('../support/sidebar');
const { becomes } = require('../support/wait');

describe('bring-up', () => {
  let server, editor, page, sidebar;
  const { click } = useSidebar((opened) => ({ server, editor, page, sidebar } = opened));

  const FLOWS = panelFlow(LAYOUTS[0].chip, [{ id: 'display', type: 'display' }]);
  const commonsLit = async () => [
    ...new Set((await server.chip()).lit.map((address) => address.split('/')[1])),
  ];
  const ports = async () => (await server.chip()).live.ports;

  it('the guided check goes through segments, commons, ports and a key, and says what to look at', async () => {
    await editor.load(FLOWS);
    await server.send('display', { payload: 42 });
    await sidebar.getByText('Check the wiring').click();
    await click('Start');
    await becomes(commonsLit, []);
    await click('Yes');
    await becomes(() => editor.read('main'), '8.8:.8.8.');
    await click('No');
    await sidebar.getByText(/measure VDD/).waitFor();
    await editor.screenshot('check');
    const advice = [];
    for (let count = 0; count < 6; count++) {
      advice.push(await sidebar.locator('.rohm-check .rohm-problem').textContent());
      await click('No');
    }
    assert.deepEqual(
      [
        new Set(advice).size,
        advice.filter((text) => /SCE/.test(text)).length,
        /INH|VLCD/.test(advice.join()),
      ],
      [6, 1, false],
    );
    await click('Skip');
    for (const common of ['COM1', 'COM2', 'COM3', 'COM4']) {
      await becomes(commonsLit, [common]);
      await click('Yes');
    }
    for (const question of [
      /Only S\d+ is driven/,
      /blink evenly/,
      /stay steady/,
      /Does backlight/,
    ]) {
      await sidebar.getByText(question).waitFor();
      await click('Yes');
    }
    assert.deepEqual(await ports(), { P1: 0, P2: 0 });
    await click('Switch relay');
    await becomes(ports, { P1: 0, P2: 1 });
    await becomes(ports, { P1: 0, P2: 0 });
    await click('Yes');
    await click('KD27');
    await sidebar.getByText('Heard KD27: key 27, KS6 × KI2.').waitFor();
    await click('Yes');
    await sidebar.getByText('Not confirmed: all segments.').waitFor();
    await becomes(() => editor.read('main'), '  42');
  });

  it('the latest transactions are decoded field by field, and download as VCD', async () => {
    await editor.load(FLOWS);
    await server.send('display', { action: 'standby' });
    await becomes(commonsLit, []);
    await sidebar.getByText('Latest transactions').click();
    const latest = sidebar.locator('.rohm-transaction', { hasText: 'Write 45h, DD 00' }).first();
    await latest.locator('summary').click();
    const fields = Object.fromEntries(
      await latest
        .locator('dl div')
        .evaluateAll((items) =>
          items.map(({ children }) => [...children].map((child) => child.textContent)),
        ),
    );
    assert.deepEqual(
      [fields.KM, fields.P, fields.DT, fields.SC, fields.BU],
      ['5', '2', '2', '1', '7'],
    );
    await editor.screenshot('transactions');
    const [download] = await Promise.all([page.waitForEvent('download'), click('Download VCD')]);
    assert.match(fs.readFileSync(await download.path(), 'utf8'), /\$var wire 1 e SCE/);
  });

  it("the bus form offers the host's devices, and the sidebar explains a fault", async () => {
    // This machine has none. The listing itself is tested in the kernel.
    const devices = {
      spi: [
        { spiBus: 9998, spiDevice: 0 },
        { spiBus: 9999, spiDevice: 1 },
      ],
      controllers: [{ label: 'test-controller', lineCount: 54 }],
      problem: '',
    };
    await page.route('**/rohm-lcd/host*', (route) => route.fulfill({ json: devices }));
    await editor.load(
      panelFlow({ ...LAYOUTS[0].chip, enablePin: 25 }, [{ id: 'display', type: 'display' }]),
    );
    await editor.edit('bus');
    await editor.set({ transport: 'spi' });
    await editor.click('spidev9999.1');
    await editor.set({ gpioChip: 'test-controller' });
    await editor.screenshot('form-spi');
    await editor.save();
    await editor.deploy();
    const { spiBus, spiDevice, gpioChip } = await editor.stored('bus');
    assert.deepEqual([spiBus, spiDevice, gpioChip], ['9999', '1', 'test-controller']);
    await sidebar.getByText(/spidev9999\.1 does not exist/).waitFor();
    await editor.screenshot('fault');
  });
});
