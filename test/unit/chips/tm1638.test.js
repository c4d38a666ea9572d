const assert = require('node:assert/strict');
const fc = require('fast-check');
const { toHex } = require('../../../dist/lib/base/bits');
const { readChipSettings } = require('../../../dist/lib/chips/settings');
const { FakeBoard } = require('../../support/fake-board');
const { Rig } = require('../../support/rig');
const { BoardPanel, LED_KEY, QYF } = require('../../support/tm1638');

const BLANK_RAM = '00'.repeat(16);

describe('a TM1638', () => {
  // What gavinlyonsrepo/TM1638plus@333f69f leaves in the RAM.
  for (const [board, payload, ram] of [
    [LED_KEY, '1234.5678', '06005b004f00e6006d007d0007007f00'],
    [LED_KEY, { led1: true, led8: true }, '00010000000000000000000000000001'],
    [QYF, '1234.5678', '6f00f300bf006d0045001d007d001000'],
  ]) {
    it(`holds a public driver's bytes for ${JSON.stringify(payload)} on ${board}`, () => {
      const rig = new Rig({ board });
      rig.show(payload);
      assert.deepEqual([toHex(rig.chip.ram), rig.chip.violations], [ram, []]);
    });
  }

  it('writes all of the RAM before the display goes on, at its brightest', () => {
    assert.deepEqual(new Rig({ board: QYF }).startUp, [`40c0${BLANK_RAM}`, '8f']);
  });

  it('sends a mode, an address and a byte for one digit of a LED&KEY, and leaves its LED', () => {
    const rig = new Rig({ board: LED_KEY });
    rig.show({ main: '12345678', led8: true });
    assert.deepEqual(
      [rig.writesOf(() => rig.show('12345671', { field: 'main' })), rig.chip.ram[15]],
      [['40ce06'], 1],
    );
  });

  it('sends two bytes for each changed stroke of a QYF, and leaves the dot', () => {
    const rig = new Rig({ board: QYF });
    rig.show('       1.');
    for (const [text, write] of [
      ['       7.', '40c001'],
      ['       3.', '44c601cc01'],
      ['       8.', '40c8010001'],
    ])
      assert.deepEqual([rig.writesOf(() => rig.show(text)), rig.read()], [[write], text]);
  });

  it('sends everything for a change, and nothing for none, without partial writes', () => {
    const rig = new Rig({ board: LED_KEY, partialWrites: false });
    assert.deepEqual(
      [1, 1].map((value) => rig.writesOf(() => rig.show(value))),
      [[`40c0${'00'.repeat(14)}0600`, '8f'], []],
    );
  });

  it('shows any picture with no board, whatever key reads come between', () => {
    const segment = fc.tuple(fc.integer({ min: 1, max: 10 }), fc.integer({ min: 1, max: 8 }));
    const changes = fc.array(fc.array(fc.tuple(segment, fc.boolean()), { minLength: 1 }));
    const survives = (steps) => {
      const rig = new Rig({ model: 'TM1638', keyRows: 8 });
      const ram = new Uint8Array(16);
      for (const step of steps) {
        for (const [[seg, grid], isOn] of step) {
          const [address, mask] = [2 * (grid - 1) + Number(seg > 8), 1 << ((seg - 1) % 8)];
          ram[address] = isOn ? ram[address] | mask : ram[address] & ~mask;
        }
        rig.show(
          Object.fromEntries(step.map(([[seg, grid], on]) => [`SEG${seg}/GRID${grid}`, on])),
        );
        rig.clock.advance(20);
        assert.deepEqual([rig.chip.ram, rig.chip.violations], [ram, []]);
      }
    };
    fc.assert(fc.property(changes, survives), { seed: 1638, numRuns: 40 });
  });

  it('takes GRID for COM, which other chips do not', () => {
    const parse = (model, address) => readChipSettings({ model }).space.addresses.parse(address);
    assert.equal(parse('TM1638', 'seg10/grid8'), parse('TM1638', 'SEG10/COM8'));
    assert.throws(() => parse('TM1638', 'SEG11/GRID1'), { message: /GRID for COM/ });
    assert.throws(() => parse('BU9798KV', 'SEG1/GRID1'), { code: 'BAD_ADDRESS' });
  });

  it('refuses to wake on only some rows', () => {
    assert.throws(() => new Rig({ board: QYF, wakeRows: 1 }), { message: /every key wakes/ });
  });

  it('lights all eighty segments for a test, and none when off or stopped', () => {
    const rig = new Rig({ board: LED_KEY });
    rig.show(1);
    const counts = ['test', 'off', 'on'].map((action) => (rig.act(action), rig.lit.length));
    rig.panel.close('blank');
    assert.deepEqual([counts, rig.lit, rig.clock.timers.size], [[80, 0, 2], [], 0]);
  });

  it('gets its picture back at a refresh after a dip in the supply, and never shows noise', () => {
    for (const heal of [(rig) => rig.clock.advance(5000), (rig) => rig.setPort('brightness', 9)]) {
      const rig = new Rig({ board: LED_KEY });
      rig.show(1);
      rig.chip.brownOut();
      const seen = rig.watch(() => rig.lit.length);
      heal(rig);
      assert.deepEqual([seen, rig.chip.violations], [[0, 2], []]);
    }
  });
});

describe("a TM1638's brightness", () => {
  const sixteenths = (rig) => Math.round(14 * rig.ports.brightness);

  it('reaches all eight steps in a fade, the dimmest too, and only then goes dark', () => {
    const wall = new BoardPanel(LED_KEY);
    wall.show(8);
    const seen = wall.watch(() => (wall.lit.length > 0 ? sixteenths(wall) : 'dark'));
    wall.setPort('brightness', 0, { transition: 2 });
    wall.clock.advance(2000);
    assert.deepEqual(seen, [14, 13, 12, 11, 10, 4, 2, 1, 'dark']);
  });

  it('is dark at 0 with the display left on, and the keys still work', () => {
    const wall = new BoardPanel(LED_KEY);
    wall.show(8);
    assert.deepEqual(
      wall.writesOf(() => wall.setPort('brightness', 0)),
      [`40c0${BLANK_RAM}`, '88'],
    );
    wall.press('ok');
    wall.show(7);
    assert.deepEqual([wall.keys, wall.lit, sixteenths(wall)], [['down ok', 'up ok'], [], 0]);
    wall.setPort('brightness', 1);
    assert.deepEqual([wall.text, sixteenths(wall)], ['7', 1]);
  });

  it('is sent once more at a stop, though it has not changed', () => {
    const rig = new Rig({ board: LED_KEY });
    const { settings, wanted } = rig.panel.chip;
    const encoder = settings.model.protocol.createEncoder(settings);
    encoder.encode(wanted, 'start');
    assert.deepEqual(encoder.encodeStop(wanted, 'changes').map(toHex), [`40c0${BLANK_RAM}`, '8f']);
  });

  it('starts at 100 under another name too, unless it is told otherwise', () => {
    const startOf = (port) =>
      sixteenths(new Rig({ board: QYF, ports: [{ port: 'brightness', ...port }] }));
    assert.deepEqual([{ name: 'backlight' }, { initial: 0 }].map(startOf), [14, 0]);
  });

  it('idles and follows the night like a backlight', () => {
    const wall = new BoardPanel(QYF, {}, '2026-01-01T21:59:00Z');
    const night = { nightFrom: '22:00', nightTo: '07:00', timeZone: 'UTC', nightLevel: 30 };
    wall.show(8);
    wall
      .light({ port: 'brightness', idleSeconds: 10, idleLevel: 15, nightIdleLevel: 5, ...night })
      .send(100);
    const seen = wall.watch(() => sixteenths(wall));
    wall.clock.advance(15000);
    wall.press('5');
    wall.clock.advance(60000);
    wall.press('5');
    assert.deepEqual(seen, [14, 2, 14, 2, 1, 4]);
  });

  it('is dark in standby, from which a key wakes it', () => {
    const wall = new BoardPanel(QYF, { standbySeconds: 5, swallowWakeKey: true });
    wall.show(8);
    assert.deepEqual([wall.textsAfter(4900, 200), sixteenths(wall)], [['8', ''], 0]);
    wall.press('1', '2');
    assert.deepEqual([wall.text, sixteenths(wall), wall.keys], ['8', 14, ['down 2', 'up 2']]);
  });
});

describe('TM1638 boards on sysfs lines', () => {
  let host, bus;
  beforeEach(() => {
    host = new FakeBoard();
    bus = host.bus({ transport: 'gpio', speedHz: 3125000 });
  });
  afterEach(() => host.remove());

  it('share CLK and DIO, and the host never drives DIO against one', () => {
    const rigs = [LED_KEY, QYF].map((board, at) => host.add({ board, enablePin: 12 + at }, bus));
    for (const [at, rig] of rigs.entries()) {
      rig.tap(1);
      rig.tap(8);
      assert.equal(rig.show(`1234.567${at}`), `1234.567${at}`);
    }
    assert.deepEqual(
      [rigs.map(({ keys }) => keys), rigs.flatMap(({ chip }) => chip.violations), host.clashCount],
      [
        [
          ['down back', 'up back', 'down S8', 'up S8'],
          ['down 1', 'up 1', 'down down', 'up down'],
        ],
        [],
        0,
      ],
    );
  });

  it('lose their keys when a line fails in a read, and come back', () => {
    const rig = host.add({ board: LED_KEY, enablePin: 12 }, bus);
    rig.show(5);
    rig.chip.keys.set(4, true);
    rig.clock.advance(50);
    host.faults.gpio = (offset) => offset === host.sclPin;
    rig.clock.advance(50);
    assert.deepEqual([rig.panel.isOnline, host.levels.get(12)], [false, 1]);
    host.faults.gpio = undefined;
    rig.clock.advance(1000);
    assert.deepEqual(
      [rig.keys, rig.panel.fault, rig.read().trim()],
      [['down ok', 'lost ok'], undefined, '5'],
    );
  });
});
