const assert = require('node:assert/strict');
const { ChipPanel } = require('../../../dist/lib/assembly/chip-panel');
const { planPanel } = require('../../../dist/lib/assembly/plan');
const { FakeBoard } = require('../../support/fake-board');
const { LAYOUTS } = require('../../support/glass');
const { homeOf } = require('../../support/rig');

describe('the hardware transports', () => {
  let board;
  afterEach(() => board.remove());

  for (const { chip, key } of LAYOUTS) {
    for (const [transport, sdoPin] of [
      ['spi', ''],
      ['spi', 6],
      ['gpio', 6],
    ]) {
      for (const clockIdle of ['low', 'high']) {
        it(`drive a ${chip.model} on ${transport}, clock idling ${clockIdle}, ${sdoPin ? 'with' : 'without'} an SDO pin`, () => {
          board = new FakeBoard();
          const rig = board.add(
            { ...chip, enablePin: 5, sdoPin: key ? sdoPin : '' },
            board.bus({ transport, clockIdle, speedHz: 3e6 }),
          );
          assert.equal(rig.show(87.9), ' 87.9');
          if (key) rig.tap(key);
          assert.deepEqual(rig.keys, key ? [`down KD${key}`, `up KD${key}`] : []);
          assert.deepEqual(rig.chip.violations, []);
          rig.panel.close('blank');
          assert.deepEqual(
            [board.held.size, board.openSpiCount, board.clock.timers.size, rig.lit],
            [0, 0, 0, []],
          );
        });
      }
    }
  }

  it("find the header's sysfs base by its label, among other controllers", () => {
    board = new FakeBoard({
      controllers: [
        { label: 'raspberrypi-exp-gpio', base: 100 },
        { label: 'pinctrl-rp1', base: 571 },
      ],
    });
    board.add({ enablePin: 17 });
    assert.deepEqual([...board.held], [588]);
  });

  it("let a BU9798 use the device's own chip select, with no GPIO module", () => {
    board = new FakeBoard({ controllers: [] });
    assert.equal(board.add(LAYOUTS[2].chip).show(42), '  42');
    assert.deepEqual([...new Set(board.loaded)], ['spi-device']);
  });

  for (const { chip } of LAYOUTS.slice(1)) {
    it(`hold INHb of a ${chip.model} low until the last write of start-up`, () => {
      board = new FakeBoard();
      const rig = board.add({ ...chip, keyRows: 0, enablePin: 5, inhibitPin: 7 });
      assert.deepEqual(
        board.edges.filter(([offset]) => offset === 7),
        [
          [7, 0],
          [7, 1],
        ],
      );
      assert.deepEqual(
        [board.edges[1], board.edges.at(-1)],
        [
          [7, 0],
          [7, 1],
        ],
      );
      assert.equal(rig.show(1), '   1');
    });
  }

  for (const clockIdle of ['low', 'high']) {
    it(`share one SPI device among three chips, clock idling ${clockIdle}, and close it with the last`, () => {
      board = new FakeBoard();
      const bus = board.bus({ clockIdle });
      const rigs = LAYOUTS.map(({ chip }, index) =>
        board.add({ ...chip, keyRows: Number(index === 0), enablePin: index }, bus),
      );
      rigs[0].chip.keys.set(26, true);
      board.clock.advance(17);
      assert.deepEqual(
        rigs.map((rig, index) => rig.show(index).trim()),
        ['0', '1', '2'],
      );
      rigs[0].tap(26);
      assert.deepEqual(rigs[0].keys, ['down KD26', 'up KD26']);
      assert.deepEqual(
        rigs.flatMap(({ chip }) => chip.violations),
        [],
      );
      assert.deepEqual(
        rigs.map(({ panel }) => panel.close('hold') ?? board.openSpiCount),
        [1, 1, 0],
      );
    });
  }

  it('claim every enable line before any traffic', () => {
    board = new FakeBoard();
    const bus = board.bus();
    const panels = [4, 5, 6].map(
      (enablePin) => new ChipPanel(bus, planPanel({ model: 'BU9798KV', enablePin }), homeOf()),
    );
    const heldAtTransfers = [];
    board.faults.transfer = () => void heldAtTransfers.push(board.held.size);
    board.clock.settle();
    for (const panel of panels) panel.close('hold');
    assert.equal(heldAtTransfers[0], 3);
  });

  it("hold the device's own chip select for a clock period after a short transfer", () => {
    board = new FakeBoard({ controllers: [] });
    const rig = board.add(LAYOUTS[2].chip, board.bus({ speedHz: 100000 }));
    rig.setPort('relay', true);
    const { byteLength, microSecondDelay } = board.transfers.at(-1);
    assert.deepEqual([byteLength, microSecondDelay, rig.chip.violations], [2, 10, []]);
  });

  it('poll an SDO pin that cannot interrupt', () => {
    board = new FakeBoard();
    board.faults.noEdges = true;
    const rig = board.add({ keyRows: 1, enablePin: 5, sdoPin: 6 });
    rig.tap(26);
    assert.deepEqual(rig.keys, ['down KD26', 'up KD26']);
  });
});
