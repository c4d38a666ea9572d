const assert = require('node:assert/strict');
const { Editor } = require('../support/editor');
const { NodeRed, panelFlow } = require('../support/node-red');

describe("a board's wiring sheet", () => {
  let server, editor;
  before(async () => {
    server = await NodeRed.start();
    editor = await Editor.open(server);
  });
  after(async () => {
    await server.stop();
    await editor.close();
  });

  async function openSheet(chip, bus) {
    await editor.load(panelFlow(chip, [{ id: 'display', type: 'display' }], bus));
    await editor.edit('chip');
    await editor.click('Wiring sheet…');
    await editor.opened(2);
  }
  const rowsOf = (name) =>
    editor.tray
      .locator(`[data-sheet="${name}"] :is(tr, li)`)
      .evaluateAll((rows) => rows.map((row) => row.innerText.replace(/\s+/g, ' ').trim()));

  it('has each wire of an LED&KEY, and both warnings about its supply', async () => {
    const bus = { transport: 'gpio', sclPin: 17, sdiPin: 4 };
    await openSheet({ board: 'tm1638-led-key', enablePin: 27 }, bus);
    const ends = (await rowsOf('host')).slice(1).map((row) => row.replace(/ .* /, ' '));
    assert.deepEqual(ends, ['VCC 1', 'GND 6', 'STB 13', 'CLK 11', 'DIO 7']);
    assert.match((await rowsOf('warnings')).join(' '), /5 V.*4\.5 V/);
    await editor.screenshot('board-sheet');
  });

  it('suggests pins while the bus is simulated', async () => {
    await openSheet({ board: 'lcd-featherwing' });
    assert.match((await rowsOf('host')).join('\n'), /SCL I²C SCL, GPIO 3 5\nSDA I²C SDA, GPIO 2 3/);
  });
});
