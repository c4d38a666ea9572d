const assert = require('node:assert/strict');
const { Signal } = require('../../../dist/lib/base/signal');
const { Attachment, offerValues } = require('../../../dist/lib/panel/feature-host');
const { hostOn, Rig } = require('../../support/rig');

const valueOf = (name, type = 'number') => ({ type, name, changed: new Signal() });

describe("a panel's named values", () => {
  let panel, namedValues;
  beforeEach(() => {
    ({ panel } = new Rig());
    ({ namedValues } = panel);
  });
  const offer = (host, ...values) => offerValues(host, { owner: host.id, values });
  const listed = () =>
    namedValues.offers.map(({ owner, values }) => `${owner} ${values.map(({ name }) => name)}`);

  it("hold a feature's latest offer, in its old place, until the feature goes", () => {
    const [first, second] = [hostOn(panel, 'first'), new Attachment('second', panel)];
    const seen = [];
    namedValues.listChanged.listen(() => seen.push(listed().join('; ')));
    offer(first, valueOf('a'));
    offer(second, valueOf('b'));
    first.close();
    offer(first, valueOf('c'), valueOf('d'));
    first.remove();
    second.remove();
    assert.deepEqual(seen, ['first a', 'first a; second b', 'first c,d; second b', 'second b', '']);
  });

  it('find a value by its type and name, unless two have both', () => {
    const [heat, heatSwitch] = [valueOf('heat'), valueOf('heat', 'switch')];
    offer(hostOn(panel, 'first'), valueOf('other'), heat, heatSwitch);
    assert.equal(namedValues.find('number', 'heat'), heat);
    assert.equal(namedValues.find('choice', 'heat'), undefined);
    offer(hostOn(panel, 'second'), valueOf('heat'));
    assert.equal(namedValues.find('number', 'heat'), undefined);
    assert.equal(namedValues.find('switch', 'heat'), heatSwitch);
  });

  it('tell a follower of the value that has the name now, and of no other', () => {
    const host = hostOn(panel, 'menu');
    const [old, edited, other] = [valueOf('heat'), valueOf('heat'), valueOf('other')];
    let count = 0;
    offer(host, old, other);
    const stop = namedValues.follow('number', 'heat', () => count++);
    const steps = [
      [() => old.changed.emit(), 1],
      [() => other.changed.emit(), 0],
      [() => offer(host, other), 1],
      [() => offer(host, edited), 1],
      [() => old.changed.emit(), 0],
      [() => edited.changed.emit(), 1],
      [stop, 0],
      [() => edited.changed.emit(), 0],
      [host.remove, 0],
    ];
    for (const [step, expected] of steps) {
      count = 0;
      step();
      assert.equal(count, expected, String(step));
    }
  });

  it('let one listener follow two values of a feature, and stop following one', () => {
    const heat = valueOf('heat');
    offer(hostOn(panel, 'menu'), heat, { ...heat, name: 'cool' });
    let count = 0;
    const listener = () => count++;
    const [stopHeat] = ['heat', 'cool'].map((name) => namedValues.follow('number', name, listener));
    stopHeat();
    heat.changed.emit();
    assert.equal(count, 1);
  });

  it('stop a follower whose value never came', () => {
    const host = hostOn(panel, 'menu');
    let count = 0;
    namedValues.follow('number', 'heat', () => count++)();
    offer(host, valueOf('heat'));
    assert.equal(count, 0);
  });
});
