const assert = require('node:assert/strict');
const { LAYOUTS } = require('../../../support/glass');
const { Rig, makeBus } = require('../../../support/rig');

describe('the key reader', () => {
  for (const [model, rows, columns] of [
    ['BU97530KVT', 6, 5],
    ['BU97600FUV-M', 5, 4],
  ]) {
    for (const clockIdle of ['low', 'high']) {
      for (const sdoPin of ['', 25]) {
        it(`reads every key of a ${model}, clock idling ${clockIdle}, SDO ${sdoPin ? 'watched' : 'polled'}, awake and in standby`, () => {
          const rig = new Rig(
            { model, keyRows: rows, sdoPin },
            makeBus({ clockIdle, speedHz: 3125000 }),
          );
          const [seen, expected] = [[], []];
          rig.panel.keys.free.listen(
            ({ type, key, standby }) =>
              type === 'held' || seen.push([type, key.number, key.row, key.column, standby]),
          );
          for (const standby of [false, true]) {
            rig.act(standby ? 'standby' : 'on');
            for (let number = 1; number <= rows * columns; number++) {
              rig.tap(number);
              for (const type of ['down', 'up'])
                expected.push([
                  type,
                  number,
                  Math.ceil(number / columns),
                  ((number - 1) % columns) + 1,
                  standby,
                ]);
            }
          }
          assert.deepEqual(seen, expected);
          assert.deepEqual(rig.chip.violations, []);
        });
      }
    }
  }

  for (const sdoPin of ['', 25]) {
    it(`gives one press and one release for a key held through a stream of writes, SDO ${sdoPin ? 'watched' : 'polled'}`, () => {
      const rig = new Rig({ ...LAYOUTS[0].chip, sdoPin, keyNames: { 26: 'up' } });
      for (let count = 0; count < 1200; count++) {
        rig.chip.keys.set(26, count < 1000);
        rig.show(count);
        rig.clock.advance(1);
      }
      assert.deepEqual(rig.keys, ['down up', 'up up']);
    });
  }

  for (const [config, key, releaseMs] of [
    [{}, 26, 66],
    [{ model: 'BU97601FV-M' }, 17, 56],
    [{ externalClock: true, externalClockHz: 30000 }, 26, 656],
  ]) {
    it(`takes ${releaseMs} ms with no request as a release with ${JSON.stringify(config)}`, () => {
      const rig = new Rig({ ...config, keyRows: 1, sdoPin: 25 });
      rig.chip.keys.set(key, true);
      while (rig.keys.length === 0) rig.clock.advance(0.1);
      rig.chip.keys.set(key, false);
      rig.clock.advance(releaseMs - 0.2);
      assert.equal(rig.keys.length, 1);
      rig.clock.advance(0.3);
      assert.equal(rig.keys.length, 2);
    });
  }

  it('hears only the wake rows in standby, and stays in standby', () => {
    const rig = new Rig({ keyRows: 2, wakeRows: 1 });
    rig.act('standby');
    rig.tap(21);
    rig.tap(26);
    assert.deepEqual(rig.keys, ['down KD26', 'up KD26']);
    assert.equal(rig.chip.fields.BU, 1);
  });

  it('releases one of two keys as soon as a read lacks it', () => {
    const rig = new Rig({ keyRows: 1 });
    rig.chip.keys.set(26, true);
    rig.tap(27);
    assert.deepEqual(rig.keys, ['down KD26', 'down KD27', 'up KD27']);
  });

  it('finds a press, and keeps the key down, even if every edge is missed', () => {
    const rig = new Rig({ keyRows: 1, sdoPin: 25, refreshSeconds: 0 });
    rig.panel.chip.connection.channel.link.watchLine('sdoPin', undefined);
    rig.tap(26, 4000, 0);
    assert.deepEqual(rig.keys, ['down KD26']);
  });

  it('wakes at most once a second when idle with an SDO pin, and sends nothing', () => {
    const rig = new Rig({ ...LAYOUTS[0].chip, sdoPin: 25, refreshSeconds: 0 });
    rig.show(21.5);
    assert.deepEqual(
      rig.writesOf(() => rig.clock.advance(60000)),
      [],
    );
    assert.ok(rig.clock.timersFired <= 60, `${rig.clock.timersFired} timers`);
  });
});
