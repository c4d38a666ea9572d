const assert = require('node:assert/strict');
const { toHex } = require('../../../dist/lib/base/bits');
const { FakeBoard } = require('../../support/fake-board');
const { Rig } = require('../../support/rig');
const { BoardPanel, KEY_NAMES, LED_KEY, QYF } = require('../../support/tm1638');

/** From S1 on, as gavinlyonsrepo/TM1638plus and maxint-rd/TM16xx both read them. */
const REPLIES = {
  [LED_KEY]: '01000000 00010000 00000100 00000001 10000000 00100000 00001000 00000010',
  [QYF]:
    '04000000 40000000 00040000 00400000 00000400 00004000 00000004 00000040 ' +
    '02000000 20000000 00020000 00200000 00000200 00002000 00000002 00000020',
};

const readsOf = ({ panel }) =>
  panel.chip.connection.channel.trace
    .list()
    .filter(({ kind }) => kind === 'read')
    .map(({ bytes }) => toHex(bytes));

describe("a TM1638's keys", () => {
  for (const board of [LED_KEY, QYF]) {
    it(`give the public drivers' replies on ${board}, under their names`, () => {
      const rig = new Rig({ board });
      KEY_NAMES[board].forEach((_, index) => rig.tap(index + 1));
      assert.deepEqual(
        [readsOf(rig).filter((hex) => hex !== '00000000'), rig.keys, rig.chip.violations],
        [
          REPLIES[board].split(' '),
          KEY_NAMES[board].flatMap((name) => [`down ${name}`, `up ${name}`]),
          [],
        ],
      );
    });
  }

  it('are numbered along KS1 to KS8 with no board', () => {
    const rig = new Rig({ model: 'TM1638', keyRows: 8 });
    rig.tap(24);
    assert.deepEqual([readsOf(rig)[1], rig.keys], ['00000010', ['down KD24', 'up KD24']]);
  });

  it('are heard within 35 ms, wherever in a poll they go down', () => {
    for (let phaseMs = 0; phaseMs < 50; phaseMs++) {
      const rig = new Rig({ board: LED_KEY });
      rig.clock.advance(100 + phaseMs);
      rig.tap(4, 35, 0);
      assert.deepEqual(rig.keys, ['down ok'], `${phaseMs} ms into a poll`);
    }
  });

  it('take a blip for no press, and a gap for no release', () => {
    for (let phaseMs = 0; phaseMs < 20; phaseMs++) {
      const rig = new Rig({ board: LED_KEY });
      rig.clock.advance(100 + phaseMs);
      rig.tap(1, 8, 100);
      rig.tap(4, 100, 8);
      rig.tap(4);
      assert.deepEqual(rig.keys, ['down ok', 'up ok']);
    }
  });

  it('cost one timer a poll while idle, and add nothing to the trace or the drawing', () => {
    const wall = new BoardPanel(QYF);
    let drawCount = 0;
    wall.panel.chip.outputsChanged.listen(() => drawCount++);
    wall.clock.advance(10000);
    assert.deepEqual([wall.clock.timersFired, readsOf(wall), drawCount], [500, ['00000000'], 0]);
  });

  it('hold back an echo on the QYF, and the key that may be one', () => {
    const wall = new BoardPanel(QYF);
    for (const number of [1, 2, 9]) wall.switchKeys([number], true);
    assert.deepEqual([readsOf(wall).at(-1), wall.keys], ['66000000', ['down 1', 'down 2']]);
  });

  it('stay down through an edit', () => {
    const wall = new BoardPanel(LED_KEY);
    wall.switchKeys([4], true);
    wall.edit({ blinkRateHz: 4 });
    wall.clock.advance(100);
    wall.switchKeys([4], false);
    assert.deepEqual(wall.keys, ['down ok', 'up ok']);
  });

  it('make no press of one that is down at the start, nor of its echo', () => {
    const host = new FakeBoard();
    const config = { board: QYF, enablePin: 12 };
    const chip = host.solder(config);
    chip.keys.set(1, true);
    host.clock.advance(10);
    const rig = new Rig(config, host.bus({ transport: 'gpio' }), chip);
    host.rigs.push(rig);
    chip.keys.set(2, true);
    rig.clock.advance(100);
    rig.tap(9);
    rig.tap(1);
    rig.tap(1);
    host.remove();
    assert.deepEqual(rig.keys, ['down 2', 'down 1', 'up 1', 'lost 2']);
  });

  it('do not take a stall after a release for a long press', () => {
    const wall = new BoardPanel(LED_KEY);
    const heldMs = [];
    wall.panel.keys.free.listen((change) => heldMs.push(change.heldMs));
    wall.tap(4, 100, 0);
    wall.clock.block(5000);
    wall.clock.advance(50);
    assert.deepEqual([wall.keys, Math.max(...heldMs) <= 100], [['down ok', 'up ok'], true]);
  });
});

describe('an unplugged TM1638', () => {
  it('is a fault, presses no key, and comes back with its picture', () => {
    const wall = new BoardPanel(LED_KEY);
    const faults = [];
    wall.panel.watchFault((fault) => faults.push(fault?.code));
    wall.show(1);
    wall.switchKeys([4], true);
    wall.chip.unplug();
    wall.switchKeys([3], true);
    wall.show(2);
    assert.deepEqual([faults, wall.text, readsOf(wall).at(-1)], [['NO_ANSWER'], '', 'ffffffff']);
    wall.chip.plugIn();
    wall.clock.advance(100);
    wall.switchKeys([3, 4], false);
    wall.press('up');
    assert.deepEqual(
      [faults, wall.text, wall.keys, wall.chip.violations],
      [['NO_ANSWER', undefined], '2', ['down ok', 'lost ok', 'down up', 'up up'], []],
    );
  });

  it('presses no held key that its first read after power-on has missed', () => {
    const wall = new BoardPanel(LED_KEY);
    const replies = [-1, -1, 0];
    wall.chip.keys.read = () => replies.shift() ?? 1;
    wall.clock.advance(200);
    assert.deepEqual([wall.panel.fault, wall.keys], [undefined, []]);
  });

  it('is also known by any bit that the chip never sets', () => {
    for (let bit = 3; bit < 32; bit += 4) {
      const wall = new BoardPanel(LED_KEY);
      wall.chip.keys.read = () => (1 << bit) | 1;
      wall.clock.advance(100);
      assert.deepEqual([wall.panel.fault?.code, wall.keys], ['NO_ANSWER', []]);
    }
  });
});

describe('a wall panel on a TM1638', () => {
  const heat = { topic: 'heat', label: 'HEAt', min: 5, max: 30, step: 0.5, initial: 21 };
  const sentBy = (menu) => menu.sent.map(({ topic, payload }) => `${topic} ${payload}`);

  for (const board of [LED_KEY, QYF]) {
    it(`has a set point on ${board}`, () => {
      const wall = new BoardPanel(board);
      const menu = wall.menu({ items: [heat] });
      wall.press('up', 'up', 'up', 'down');
      assert.equal(wall.text, '22.0');
      wall.press('ok');
      assert.deepEqual(sentBy(menu), ['heat 22']);
    });

    it(`has a menu on ${board}`, () => {
      const wall = new BoardPanel(board);
      const fan = { topic: 'fan', label: 'FAn', min: 0, max: 3, step: 1, initial: 0 };
      const menu = wall.menu({ items: [heat, fan] });
      wall.press('ok', 'down', 'ok', 'up', 'ok');
      assert.deepEqual(sentBy(menu), ['fan 1']);
    });
  }

  it('takes a door code on the QYF', () => {
    const wall = new BoardPanel(QYF);
    const code = wall.code('0123456789');
    wall.press(...'0123456789', 'ok', ...'0123', 'ok');
    assert.deepEqual(
      code.results.map(({ event }) => event),
      ['right', 'wrong'],
    );
  });

  it('opens no door for an ok that may be as old as a stall', () => {
    const wall = new BoardPanel(QYF);
    const code = wall.code('0123');
    wall.press(...'0123');
    wall.chip.keys.set(15, true);
    wall.clock.block(3000);
    wall.clock.advance(100);
    assert.deepEqual(code.results, [{ event: 'timeout' }]);
  });
});
