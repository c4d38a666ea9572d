const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { english } = require('../../dist/nodes/shared/strings');

const DIST = path.join(__dirname, '../../dist');

/** Every option of every schema in the package, with its place. */
const OPTIONS = fs
  .readdirSync(DIST, { recursive: true })
  .filter((file) => file.endsWith('.js'))
  .filter((file) => /exports\.\w+_SCHEMA = /.test(fs.readFileSync(path.join(DIST, file), 'utf8')))
  .flatMap((file) => Object.entries(require(path.join(DIST, file))))
  .filter(([name]) => name.endsWith('_SCHEMA'))
  .flatMap(([name, schema]) =>
    Object.values(schema).map((option) => ({ ...option, place: `${name}.${option.name}` })),
  );

const placesWhere = (isWrong) => OPTIONS.filter(isWrong).map(({ place }) => place);

describe("every schema's options", () => {
  it('are found', () => {
    assert.deepEqual(
      placesWhere(({ name }) => name === 'enablePin'),
      ['CHIP_SCHEMA.enablePin'],
    );
  });

  it('have a label, and so have their choices', () => {
    assert.deepEqual(
      placesWhere(({ label, choices = [] }) => !label || choices.some((each) => !each.label)),
      [],
    );
  });

  it('have no empty hint, unit or placeholder', () => {
    assert.deepEqual(
      placesWhere(({ hint, unit, placeholder }) => [hint, unit, placeholder].includes('')),
      [],
    );
  });

  it('name only sections that have a title', () => {
    assert.deepEqual(
      placesWhere(({ section }) => section !== undefined && !Object.hasOwn(english, section)),
      [],
    );
  });
});
