const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { toVcd } = require('../../dist/lib/bus/vcd');
const { BoardPanel, QYF } = require('../support/tm1638');

describe("a TM1638's trace", () => {
  let channel;
  before(() => {
    const wall = new BoardPanel(QYF);
    wall.show('7', { align: 'left' });
    wall.show('3', { align: 'left' });
    wall.switchKeys([14], true);
    channel = wall.panel.chip.connection.channel;
  });

  it("is read by sigrok's spi decoder, low bit first, a window at a time", () => {
    const vcd = toVcd(channel.chip.settings.model, channel.trace.list(), channel.timing);
    const decoder = 'spi:clk=CLK:mosi=DIO:cs=STB:cpol=1:cpha=1:bitorder=lsb-first';
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-vcd-'));
    const file = path.join(folder, 'trace.vcd');
    fs.writeFileSync(file, vcd);
    const output = execFileSync(
      'sigrok-cli',
      ['-i', file, '-I', 'vcd', '-P', decoder, '-A', 'spi=mosi-transfer'],
      { encoding: 'utf8' },
    );
    fs.rmSync(folder, { recursive: true });
    assert.deepEqual(output.replaceAll('spi-1: ', '').trim().split('\n'), [
      ...['40', `C0${' 00'.repeat(16)}`, '8F', '42 00 00 00 00'],
      ...['40', 'C0 80 00 80 00 80'],
      ...['44', 'C6 80', 'CC 80'],
      '42 00 00 20 00',
    ]);
  });

  it("is described in the datasheet's terms", () => {
    const lines = channel.trace.list().map((each) => {
      const { title, fields } = channel.describe(each);
      return [title, ...fields.map((field) => field.join(' '))].join(', ');
    });
    assert.deepEqual(lines.slice(1), [
      'Display on 8Fh, Pulse width 14/16',
      'Key read 42h, Keys none',
      'Write 40h, Address 00h 8000800080',
      'Write 44h, Address 06h 80, Address 0Ch 80',
      'Key read 42h, Keys KS6/K2',
    ]);
  });
});
