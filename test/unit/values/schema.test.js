const assert = require('node:assert/strict');
const { badSetting, forSetting, refusal } = require('../../../dist/lib/base/errors');
const option = require('../../../dist/lib/values/schema');

const SCHEMA = option.defineSchema({
  pitchHz: option.number('Pitch', 440, { min: 20, max: 8000 }),
  bits: option.choice('Depth', 8, { 8: 'Coarse', 12: 'Fine' }),
  days: option.choices('Days', ['mon'], { mon: 'Monday', tue: 'Tuesday' }),
  isLoud: option.flag('Loud', false, { defaultForNew: true }),
  tune: option.trimmedText('Tune', 'beep', { isUsed: ({ isLoud }) => isLoud === true }),
  port: option.unchecked('Port'),
});
const DEFAULTS = { pitchHz: 440, bits: 8, days: new Set(['mon']), isLoud: false, tune: 'beep' };
const read = (stored) => option.readSettings(SCHEMA, stored);

describe('a schema', () => {
  it('gives its default to an option that is missing or empty, and leaves out an unchecked one', () => {
    assert.deepEqual(read({ pitchHz: '', bits: null, port: 'relay' }), DEFAULTS);
  });

  it('reads what an environment variable gives, which is always text', () => {
    assert.deepEqual(read({ pitchHz: '880', bits: '12', days: 'mon, tue', isLoud: 'true' }), {
      ...DEFAULTS,
      pitchHz: 880,
      bits: 12,
      days: new Set(['mon', 'tue']),
      isLoud: true,
    });
  });

  it('does not carry one reading over to the next', () => {
    read({ pitchHz: 880 });
    assert.deepEqual(read({}), DEFAULTS);
  });

  it('has one default for a stored node, and another for a new one', () => {
    assert.deepEqual(
      [option.defaultsOf(SCHEMA).isLoud, option.defaultForNew(SCHEMA.isLoud)],
      [false, true],
    );
    assert.equal(option.defaultForNew(SCHEMA.pitchHz), 440);
  });

  it('checks an option only while it is used', () => {
    assert.equal(read({ tune: {} }).tune, 'beep');
    assert.equal(read({ tune: ' ode ', isLoud: true }).tune, 'ode');
    assert.throws(() => read({ tune: {}, isLoud: true }), /^LcdError: Tune cannot be an object/);
  });

  it('holds even the default to a narrower check', () => {
    assert.throws(() => option.readOption(SCHEMA.bits, {}, option.oneOf([12])), {
      code: 'BAD_SETTING',
      message: 'Depth cannot be 8. Allowed: 12.',
    });
  });
});

describe('an error about an option', () => {
  it('says that a needed one is empty', () => {
    assert.equal(badSetting(SCHEMA.tune, '', 'a name').message, 'Tune is empty. Enter a name.');
  });

  it("puts the label in place of a look-up's own words, and keeps its code", () => {
    const lookUp = () => {
      throw refusal('UNKNOWN_PORT', 'The port', '', '"P1"');
    };
    assert.throws(() => forSetting(SCHEMA.port, lookUp), {
      code: 'UNKNOWN_PORT',
      message: 'Port cannot be "". Allowed: "P1".',
    });
  });
});
