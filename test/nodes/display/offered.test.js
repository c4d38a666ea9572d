const assert = require('node:assert/strict');
const { offeredOn } = require('../../support/offered');
const { WallPanel } = require('../../support/wall-panel');

const NOON = '2026-01-15T12:00:00Z';

/** What the glass has after a restart at this time, with what `before` did at noon. */
function restarted(properties, before, now = NOON) {
  const first = new WallPanel({ now: NOON });
  before(offeredOn(first, properties), first);
  const wall = new WallPanel({ memory: first.memory, now });
  offeredOn(wall, properties);
  return wall;
}
const give = (offered) => offered.give('21.437', false);

describe('an offered display', () => {
  for (const layer of ['value', 'page']) {
    const properties = { layer, decimals: 1, staleSeconds: 60 };

    it(`brings a ${layer} back after a restart, for what is left of its stale time`, () => {
      const wall = restarted(properties, give, '2026-01-15T12:00:50Z');
      assert.deepEqual(wall.textsAfter(0, 9000, 2000), ['21.4', '21.4', '----']);
    });

    it(`shows dashes for a ${layer} that is stale by then, or whose age cannot be told`, () => {
      for (const now of ['2026-01-15T12:01:00Z', '2026-01-15T11:59:59Z'])
        assert.equal(restarted(properties, give, now).text, '----');
    });
  }

  it('brings a value with no stale time back at any age', () => {
    assert.equal(restarted({ decimals: 1 }, give, '2030-01-01T00:00:00Z').text, '21.4');
  });

  it("does not take a broker's repeat for a new reading", () => {
    const textAfter = (text, isRetained) =>
      restarted(
        { staleSeconds: 60 },
        (offered, wall) => {
          offered.give('7', false);
          wall.clock.advance(50_000);
          offered.give(text, isRetained);
        },
        '2026-01-15T12:01:10Z',
      ).text;
    assert.deepEqual(
      [textAfter('7', true), textAfter('7', false), textAfter('8', true)],
      ['----', '7', '8'],
    );
  });

  for (const [what, replace, expected] of [
    ["forgets it for a flow's value", ({ send }) => send({ payload: 5 }), ''],
    ["forgets it for another node's value", (_offered, wall) => wall.show(5), ''],
    [
      'keeps it beside another field',
      (_offered, wall) => wall.show(true, { field: 'heat' }),
      '21.4',
    ],
    ['forgets it for a clear', (_offered, wall) => wall.panel.act('clear'), ''],
    ['keeps it under a passing value', ({ send }) => send({ payload: 5, showFor: 1 }), '21.4'],
    ['keeps it when it only blinks', ({ send }) => send({ blink: true }), '21.4'],
  ]) {
    it(what, () => {
      const before = (offered, wall) => {
        give(offered);
        replace(offered, wall);
      };
      assert.equal(restarted({ decimals: 1 }, before).text, expected);
    });
  }

  it('does not replace what a deploy has kept, or fail for a value that no longer suits', () => {
    const wall = new WallPanel();
    const offered = offeredOn(wall);
    offered.give('HELL', false);
    wall.memory.set('offered display 0', { value: 'HELP' });
    offered.restore();
    wall.clock.settle();
    const next = new WallPanel({ memory: wall.memory });
    offeredOn(next, { field: 'heat' });
    assert.deepEqual([wall.text, next.read('heat')], ['HELL', false]);
  });

  it('forgets a value from before a restart too, and hears no clear once it has stopped', () => {
    const first = new WallPanel();
    give(offeredOn(first));
    offeredOn(new WallPanel({ memory: first.memory })).send({ payload: 5 });
    const stopped = new WallPanel();
    const offered = offeredOn(stopped);
    give(offered);
    offered.stop();
    stopped.panel.act('clear');
    assert.deepEqual([first.memory.keys(), stopped.memory.keys()], [[], ['offered display 0']]);
  });

  it('takes an empty text to withdraw a notice, to blank a value, and for no reading of an alarm', () => {
    const textsAfterEmpty = [
      { layer: 'notice' },
      {},
      { layer: 'notice', showWhile: true, text: 'HELP' },
    ].map((properties) => {
      const wall = new WallPanel();
      wall.show(5);
      const offered = offeredOn(wall, properties);
      offered.give('1', false);
      offered.give('', false);
      wall.clock.settle();
      return wall.text;
    });
    assert.deepEqual(textsAfterEmpty, ['5', '', 'HELP']);
  });

  it('reads as its values, without its icons', () => {
    const offered = offeredOn(new WallPanel(), {
      format: 'time',
      hour12: true,
      pmIcon: 'heat',
      timeZone: 'UTC',
    });
    offered.give('2026-01-15T13:05:00Z', false);
    assert.equal(offered.shownText, '1:05');
  });

  it('writes at once only that there is no reading, or that a value has been replaced', () => {
    const wall = new WallPanel();
    const saved = [];
    wall.memory.save = (_key, record) => saved.push(record);
    const offered = offeredOn(wall);
    for (const text of ['20', 'unavailable', '21']) offered.give(text, false);
    for (const payload of [1, 2]) offered.send({ payload });
    assert.deepEqual(saved, [{ value: null }, undefined]);
    assert.equal(restarted({}, (each) => each.give('unavailable', false)).text, '----');
  });

  it('starts no notice and no countdown afresh', () => {
    for (const properties of [{ layer: 'notice' }, { format: 'countdown' }])
      assert.equal(restarted(properties, (offered) => offered.give('60', false)).text, '');
  });
});
