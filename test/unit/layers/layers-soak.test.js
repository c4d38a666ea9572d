const assert = require('node:assert/strict');
const fc = require('fast-check');
const { KeyRouter } = require('../../../dist/lib/keys/router');
const { LayersModel } = require('../../support/layers-model');
const { WallPanel } = require('../../support/wall-panel');

const KEYS = ['up', 'down', 'ok', 'back', 'next', '7'];

/** A panel and its model, which take each step together. Keys skip the scan, so that times are exact. */
class Pair {
  wall = new WallPanel();
  model = new LayersModel();
  keysDown = new Set();
  router = new KeyRouter([this.wall.panel.keys]);
  pages = [0, 1, 2].map((order) => this.wall.display({ layer: 'page', order }));
  ended = [];
  notices = [0, 1, 2].map((node) => this.noticeNode(node));
  menu = this.wall.menu({ items: [{ min: 0, max: 9, initial: 5 }] });
  code = this.wall.code('');
  noticeCount = 0;

  noticeNode(node) {
    const properties = { layer: 'notice', priority: node === 0 ? 'urgent' : 'normal' };
    return this.wall.display(properties, (event, { serial }) =>
      this.ended.push(`${serial} ${event}`),
    );
  }

  value(number) {
    this.wall.show(number);
    this.model.value = number;
  }

  showFor(number) {
    this.wall.show(number, { showFor: 3 });
    this.model.passing = { text: number, left: 3 };
  }

  page(number) {
    this.pages[number % 3].send(number);
    this.model.setPage(number % 3, number);
  }

  deletePage(number) {
    const order = number % 3;
    this.pages[order].stop();
    this.pages[order] = this.wall.display({ layer: 'page', order });
    this.model.setPage(order, undefined);
  }

  notice(number) {
    const [node, topic, showFor] = [number % 3, number % 2, number % 5];
    const serial = this.noticeCount++;
    this.notices[node].send(number, { topic, showFor, serial });
    this.model.post({
      name: `${node} ${topic}`,
      serial,
      isUrgent: node === 0,
      text: number,
      left: showFor || Infinity,
    });
  }

  withdraw(number) {
    this.notices[number % 3].act('withdraw', { topic: number % 2 });
    this.model.endNotices(({ name }) => name === `${number % 3} ${number % 2}`, 'withdrawn');
  }

  deploy(number) {
    this.wall.edit({ frameRateHz: 60 + number });
    this.menu.edit({});
    for (const node of this.notices) node.edit({});
  }

  clear() {
    this.wall.act('clear');
    this.model.clear();
  }

  flipKey(number) {
    const name = KEYS[number % KEYS.length];
    const key = this.wall.panel.keys.list.find((each) => each.name === name);
    const wasDown = this.keysDown.delete(name);
    if (!wasDown) this.keysDown.add(name);
    const madeAtMs = this.wall.clock.monotonicMs();
    this.router.route({ type: wasDown ? 'up' : 'down', key, heldMs: 0, standby: false, madeAtMs });
    if (wasDown) this.model.keyUp(name);
    else this.model.keyDown(name);
  }

  tapKey(number) {
    this.flipKey(number);
    this.model.settle();
    this.flipKey(number);
  }

  wait(number) {
    for (let second = 0; second <= number % 7; second++) {
      this.wall.clock.advance(1000);
      this.model.passSecond();
      this.model.settle();
    }
  }

  check() {
    const { wall, model, menu, code } = this;
    wall.clock.settle();
    model.settle();
    assert.equal(wall.text, model.text);
    assert.deepEqual(this.ended.toSorted(), model.ended.toSorted());
    assert.deepEqual(
      menu.sent.map(({ payload }) => payload),
      model.sent.filter((each) => typeof each === 'number'),
    );
    assert.deepEqual(
      code.results.flatMap(({ digits }) => digits ?? []),
      model.sent.filter((each) => typeof each === 'string'),
    );
    assert.deepEqual(
      wall.keys.filter((each) => each.startsWith('down')),
      model.freeKeys.map((key) => `down ${key}`),
    );
  }

  finish() {
    const { wall } = this;
    for (const name of [...this.keysDown]) this.flipKey(KEYS.indexOf(name));
    wall.clock.advance(20000);
    assert.equal(wall.layers.dialogs.open, undefined);
    for (const node of [...this.pages, ...this.notices, this.menu, this.code]) node.stop();
    assert.deepEqual(
      this.ended.map((each) => parseInt(each)).sort((left, right) => left - right),
      [...Array(this.noticeCount).keys()],
    );
    wall.keys.length = 0;
    wall.press(...KEYS);
    assert.deepEqual(
      wall.keys,
      KEYS.flatMap((key) => [`down ${key}`, `up ${key}`]),
    );
  }
}

const WEIGHTS = {
  value: 1,
  showFor: 1,
  page: 4,
  deletePage: 1,
  notice: 3,
  withdraw: 2,
  deploy: 1,
  clear: 1,
  flipKey: 2,
  tapKey: 8,
  wait: 8,
};

describe('layers and keys, in any sequence', () => {
  it('show what the model shows, end each notice once, and leave no key taken', function () {
    this.timeout(120000);
    const name = fc.constantFrom(
      ...Object.entries(WEIGHTS).flatMap(([step, weight]) => Array(weight).fill(step)),
    );
    const steps = fc.array(fc.tuple(name, fc.nat(59)), { maxLength: 120, size: 'max' });
    const run = (sequence) => {
      const pair = new Pair();
      for (const [step, number] of sequence) {
        pair[step](number);
        pair.check();
      }
      pair.finish();
    };
    fc.assert(fc.property(steps, run), {
      seed: Number(process.env.SOAK_SEED ?? 2026),
      numRuns: Number(process.env.SOAK_RUNS ?? 150),
    });
  });
});
