const assert = require('node:assert/strict');
const { withMessageWording } = require('../../../../dist/nodes/runtime/features');
const {
  itemFor,
  readItems,
  readItemValue,
  stepValue,
} = require('../../../../dist/lib/features/menu/items');
const { readMenuSettings } = require('../../../../dist/lib/features/menu/options');
const { deadlineOf, repeatTimer } = require('../../../../dist/lib/features/menu/timing');

const itemOf = (stored) => readItems([stored])[0];

describe("a menu's items", () => {
  it('are whole numbers from 0 to 100 unless they say otherwise', () => {
    assert.deepEqual(itemOf({}), {
      topic: '',
      label: '',
      type: 'number',
      min: 0,
      max: 100,
      step: 1,
      decimals: 0,
      unit: '',
      initial: 0,
    });
  });

  for (const [stored, initial] of [
    [{ min: -5 }, -5],
    [{ min: -5, initial: 0 }, 0],
    [{ type: 'choice', options: ['a', 'b'] }, 'a'],
    [{ type: 'choice', options: ['a', 'b'], initial: 'b' }, 'b'],
    [{ type: 'switch' }, false],
    [{ type: 'switch', initial: '' }, false],
    [{ type: 'switch', initial: false }, false],
    [{ type: 'switch', initial: true }, true],
    [{ type: 'action', initial: true }, false],
  ]) {
    it(`start at ${initial} for ${JSON.stringify(stored)}`, () =>
      assert.equal(itemOf(stored).initial, initial));
  }

  it('have as many decimals as From, To or Step, and at most six', () => {
    const items = [{ min: 0.25 }, { max: 9.5 }, { step: 0.125 }, { min: 0.12345678 }];
    assert.deepEqual(
      items.map((stored) => itemOf(stored).decimals),
      [2, 1, 3, 6],
    );
  });

  for (const [stored, message] of [
    ['heat', /^Items .* a list of one or more items/],
    [[], /^Items .* a list of one or more items/],
    [[{}, 5], /^Items .* a list of one or more items/],
    [[{ min: -2e9 }], /^Item 1: From /],
    [[{ min: 5, max: 4 }], /^Item 1: To /],
    [[{ step: 0 }], /^Item 1: Step /],
    [[{ initial: 101 }], /^Item 1: At first /],
    [[{ type: 'dial' }], /^Item 1: Type /],
    [[{ type: 'choice' }], /^Item 1: Options .* one or more different texts/],
    [[{ type: 'choice', options: ['a', 'a'] }], /^Item 1: Options cannot be "a, a"/],
    [[{ type: 'choice', options: ['a', ''] }], /^Item 1: Options /],
    [[{ type: 'choice', options: ['a', {}] }], /^Item 1: Options /],
    [[{ type: 'choice', options: ['a'], initial: 'b' }], /^Item 1: At first /],
    [[{ topic: 'a' }, { topic: 'a' }], /^Item 2: Topic .* one that no other item has/],
  ]) {
    it(`cannot be ${JSON.stringify(stored)}`, () => {
      assert.throws(
        () => readItems(stored),
        (error) => {
          assert.match(error.message, message);
          assert.deepEqual([error.code, error.details.property], ['BAD_SETTING', 'items']);
          return true;
        },
      );
    });
  }

  it('are found by their topic, also when that comes as a number', () => {
    const items = readItems([{ topic: 'a' }, { topic: '7' }]);
    assert.deepEqual([itemFor(items, 'a'), itemFor(items, 7)], items);
    for (const topic of ['b', ['a']])
      assert.throws(
        withMessageWording(() => itemFor(items, topic)),
        { message: /^msg\.topic .*"a", "7"/ },
      );
  });
});

describe("a step of a menu's item", () => {
  const number = { min: 5, max: 30, step: 0.5 };
  const choice = { type: 'choice', options: ['a', 'b', 'c'] };
  for (const [stored, value, down, up] of [
    [number, 21, 20.5, 21.5],
    [number, 21.2, 21, 21.5],
    [number, 5, 5, 5.5],
    [number, 30, 29.5, 30],
    [number, 40, 30, 40],
    [number, 2, 2, 5],
    [{ min: 1, step: 3 }, 4, 1, 7],
    [{ min: -0.9, step: 0.3 }, -0.3, -0.6, 0],
    [choice, 'a', 'c', 'b'],
    [choice, 'c', 'b', 'a'],
    [{ type: 'switch' }, true, false, false],
    [{ type: 'action' }, false, false, false],
  ]) {
    it(`goes from ${value} down to ${down} and up to ${up} for ${JSON.stringify(stored)}`, () => {
      const item = itemOf(stored);
      assert.deepEqual([stepValue(item, value, -1), stepValue(item, value, 1)], [down, up]);
    });
  }
});

describe("a device's value for a menu's item", () => {
  const choice = { topic: 't', type: 'choice', options: ['eco', 'ECO', 'Away', '1', 'true'] };
  const flag = { topic: 't', type: 'switch' };
  for (const [stored, payload, value] of [
    [choice, 'ECO', 'ECO'],
    [choice, ' away ', 'Away'],
    [choice, 1, '1'],
    [choice, true, 'true'],
    [choice, 'unavailable', null],
    [choice, null, null],
    [{ type: 'choice', options: ['unknown'] }, 'unknown', 'unknown'],
    [flag, 'ON', true],
    [flag, 0, false],
    [flag, 'unavailable', null],
    [{}, '18.5', 18.5],
    [{}, NaN, null],
  ]) {
    it(`is ${value} for the ${typeof payload} "${payload}" on a ${stored.type ?? 'number'}`, () =>
      assert.equal(readItemValue(itemOf(stored), payload), value));
  }

  for (const [stored, payload, allowed] of [
    [choice, 'hot', '"eco", "ECO"'],
    [choice, ['eco'], '"eco", "ECO"'],
    [flag, 'maybe', 'true'],
    [{ topic: 't' }, 'warm', 'a number'],
  ]) {
    it(`cannot be ${JSON.stringify(payload)} on a ${stored.type ?? 'number'}`, () => {
      assert.throws(() => readItemValue(itemOf(stored), payload), {
        code: 'BAD_PAYLOAD',
        message: new RegExp(`^The value of "t" .*Allowed: .*${allowed}`),
      });
    });
  }
});

describe("a menu's settings", () => {
  const keysNamed = (...names) => names.map((name, index) => ({ name, number: index + 1 }));
  const list = { items: [{ topic: 'a' }, { topic: 'b' }] };

  it('make a remembered set point from 5 to 30 by default, which sends nothing at the start', () => {
    const base = { topic: 'setpoint', label: '', type: 'number', unit: '' };
    assert.deepEqual(readMenuSettings({}, undefined), {
      items: [{ ...base, initial: 21, min: 5, max: 30, step: 0.5, decimals: 1 }],
      isSetPoint: true,
      openKeys: ['up', 'down'],
      commitSeconds: 2,
      timeoutSeconds: 15,
      confirmSeconds: 0,
      remember: true,
      sendAtStart: false,
      resend: false,
      sendsWhileClosed: false,
    });
  });

  for (const [stored, keys, openKeys] of [
    [{}, keysNamed('up', 'ok'), ['up']],
    [{ openKey: 'none' }, keysNamed('up', 'ok'), []],
    [list, keysNamed('up', 'ok'), ['ok']],
    [list, keysNamed('up'), []],
    [{ ...list, openKey: '2' }, keysNamed('up', 'set'), ['set']],
    [{ ...list, openKey: 'set' }, undefined, ['set']],
  ]) {
    it(`open it on [${openKeys}] for ${JSON.stringify([stored, keys?.map(({ name }) => name)])}`, () =>
      assert.deepEqual(readMenuSettings(stored, keys).openKeys, openKeys));
  }

  it('cannot name a key that the chip lacks', () => {
    assert.throws(
      () => readMenuSettings({ ...list, openKey: 'set' }, keysNamed('ok')),
      ({ details }) => details.property === 'openKey',
    );
  });
});

describe("a menu's timing", () => {
  const setPoint = { isSetPoint: true, commitSeconds: 3, timeoutSeconds: 15 };
  const list = { ...setPoint, isSetPoint: false };
  for (const [what, given, afterMs, then] of [
    ['a closed menu', ['closed', false, list]],
    ['a list with no timeout', ['list', false, { ...list, timeoutSeconds: 0 }]],
    ['a list', ['list', false, list], 15000, 'close'],
    ['an edit in a list', ['edit', true, list], 15000, 'close'],
    ['an error', ['failed', false, list], 1000, 'list'],
    ['a set point after an error', ['list', true, setPoint], 2000, 'close'],
    ['a set point that was only opened', ['edit', false, setPoint], 15000, 'close'],
    ['a set point that was moved', ['edit', true, setPoint], 3000, 'commit'],
    ['a set point that was sent', ['sent', true, setPoint], 15000, 'close'],
    ['a tie', ['edit', true, { ...setPoint, timeoutSeconds: 3 }], 3000, 'commit'],
    ['an earlier timeout', ['edit', true, { ...setPoint, timeoutSeconds: 2 }], 2000, 'close'],
  ]) {
    it(`of ${what} leads to ${then ?? 'nothing'}`, () =>
      assert.deepEqual(deadlineOf(...given), then && { afterMs, then }));
  }

  it('repeats a held key after 500 ms, and then every 150', () => {
    assert.deepEqual([499, 500, 649, 650].map(repeatTimer()), [false, true, false, true]);
  });
});
