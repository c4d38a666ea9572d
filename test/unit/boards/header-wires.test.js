const assert = require('node:assert/strict');
const { BOARDS } = require('../../../dist/lib/boards/boards');
const { headerWiresOf } = require('../../../dist/lib/boards/sheet');
const { readBusSettings } = require('../../../dist/lib/bus/settings');
const { checkWiring } = require('../../../dist/lib/bus/wiring-rules');
const { planPanel } = require('../../../dist/lib/assembly/plan');

// The headers are as printed on the boards, and the Pi's pins are those of its own documentation.
const WIRES = {
  'tm1638-led-key': 'VCC 1, GND 6, STB 33, CLK 31, DIO 29',
  'tm1638-qyf': 'VCC 1, STB 33, CLK 31, DIO 29, GND 6',
  'tm1638-qyf-swapped': 'VCC 1, STB 33, CLK 31, DIO 29, GND 6',
  'lcd-featherwing': '3V3 1, GND 6, SCL 5, SDA 3',
  'ht1621-6digit': 'CS 24, WR 23, Data 19, Gnd 6, Vcc 1, Led+ unused',
};

describe("a board's header", () => {
  for (const [name, expected] of Object.entries(WIRES)) {
    it(`goes to the Pi wire by wire: ${name}`, () => {
      const pins = name.startsWith('tm1638') ? { sclPin: 6, sdiPin: 5, enablePin: 13 } : {};
      const board = BOARDS.find((each) => each.name === name);
      const { settings } = planPanel({ board: name, ...pins });
      const { wiring } = readBusSettings({ transport: board.suggested.transport, ...pins });
      const wires = headerWiresOf(board, settings, wiring);
      assert.equal(
        wires.map(({ chipPin, headerPin, role }) => `${chipPin} ${headerPin ?? role}`).join(', '),
        expected,
      );
    });
  }

  for (const { name, suggested } of BOARDS) {
    it(`can be wired as suggested: ${name}`, () => {
      assert.doesNotThrow(() =>
        checkWiring(readBusSettings(suggested), planPanel({ board: name, ...suggested }), []),
      );
    });
  }
});

describe('a chip on a board', () => {
  it('keeps its own settings, and refuses another model or an unknown board', () => {
    const { settings } = planPanel({
      board: 'ht1621-6digit',
      model: 'TM1621',
      vdd: 5,
      commons: '',
    });
    assert.deepEqual([settings.model.name, settings.vdd, settings.commons], ['HT1621', 5, 4]);
    assert.throws(() => planPanel({ board: 'ht1621-6digit', model: 'BU9798KV' }), {
      code: 'BAD_SETTING',
      message: /HT1621, which is on this board/,
    });
    assert.throws(() => planPanel({ board: 'led-key' }), { message: /"tm1638-led-key"/ });
  });
});
