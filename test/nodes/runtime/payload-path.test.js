const assert = require('node:assert/strict');
const { util } = require('@node-red/util');
const { MissingValue } = require('../../../dist/nodes/runtime/payload-path');
const { valueSourceOf } = require('../../../dist/nodes/runtime/value-source');
const { DISPLAY_NODE_SCHEMA } = require('../../../dist/nodes/display/options');

const sourceOf = (config, watchPath = () => () => {}, types = undefined) =>
  valueSourceOf({ util }, {}, config, watchPath, types);

describe('a path into the payload', () => {
  for (const [value, payload, expected] of [
    ['payload.a.b', '{"a": {"b": 0}}', 0],
    ['msg.payload.a', Buffer.from(' {"a": false}\r\n\0'), false],
    ['payload[1]', '[4, 5]', 5],
    ['payload[msg.topic]', '{"t": 6}', 6],
    ['payload[0]', Buffer.from([0, 7]), 0],
    ['payload[1]', Buffer.from([0x7b, 7]), 7],
    ['payload.a', { a: '' }, ''],
    ['payload.a', { a: null }, null],
    ['payload.a.b', { a: null }, null],
    ...['', ' \n', 'null', null, Buffer.alloc(0)].map((empty) => ['payload.a', empty, null]),
  ]) {
    it(`${value} in ${JSON.stringify(payload)} is ${JSON.stringify(expected)}`, () =>
      assert.equal(sourceOf({ value })({ topic: 't', payload }), expected));
  }

  for (const payload of [undefined, {}, { a: {} }, '{"b": 1}', '{"a": {"b"', 'online', 5]) {
    it(`is missing from ${JSON.stringify(payload)}`, () =>
      assert.throws(() => sourceOf({ value: 'payload.a.b' })({ payload }), MissingValue));
  }

  it('is awaited from the start until its first reading', () => {
    const told = [];
    const read = sourceOf({ value: 'payload.a' }, (path) => () => told.push(path));
    const counts = [null, 1].map((a) => {
      read({ payload: { a } });
      assert.throws(() => read({}), MissingValue);
      return told.length;
    });
    assert.deepEqual([counts, told[0]], [[0, 1], 'payload.a']);
  });

  it('leaves the whole payload, and other properties, as they are', () => {
    assert.equal(sourceOf({ value: 'payload' })({ payload: '' }), '');
    assert.equal(sourceOf({ value: 'data.a' })({}), undefined);
  });
});

describe('the value type port', () => {
  const config = { valueType: 'port', value: 'boiler' };

  it('reads the payload in a node that offers it, and is refused by the others', () => {
    assert.equal(sourceOf(config, undefined, DISPLAY_NODE_SCHEMA)({ payload: 5 }), 5);
    assert.throws(() => sourceOf(config), { code: 'BAD_SETTING' });
  });
});
