const assert = require('node:assert/strict');
const { presetGlass } = require('../../..');
const { readChipSettings } = require('../../../dist/lib/chips/settings');
const { drawGlass } = require('../../../dist/lib/glass/drawing/drawing');
const { moveToFreePins } = require('../../../dist/lib/glass/rewire');
const edit = require('../../../dist/lib/glass/edit');
const { Mapping } = require('../../../dist/lib/glass/mapping');
const { PRESET_NAMES, readPreset } = require('../../../dist/lib/glass/presets');
const { LAYOUTS, testGlass } = require('../../support/glass');
const { Rig } = require('../../support/rig');

const { space } = readChipSettings({});

/** Answers as someone looking at `hidden` would. Returns the mapping and the kinds of question asked. */
function mapHidden(hidden, kind, lastPin) {
  const { cells } = hidden.fields.main;
  const mapping = new Mapping(
    space.addresses,
    space.freePins.slice(0, lastPin),
    cells.length,
    kind,
  );
  const asked = [];
  for (let question; (question = mapping.question);) {
    asked.push(question.kind === 'segment' && question.guess ? 'guess' : question.kind);
    if (question.kind === 'digit') {
      mapping.answerDigit(
        [...question.indexes].every(
          ([stroke, index]) => cells[question.cell][stroke] === space.addresses.format(index),
        ),
      );
      continue;
    }
    const address = space.addresses.format(question.index);
    const spots = cells.flatMap((strokes, cell) =>
      Object.keys(strokes)
        .filter((stroke) => strokes[stroke] === address)
        .map((stroke) => ({ cell, stroke })),
    );
    const icon = Object.keys(hidden.fields).find((name) =>
      hidden.fields[name].segments?.includes(address),
    );
    if (spots.length > 0) mapping.answerStrokes(spots);
    else if (icon) mapping.answerIcon(icon);
    else mapping.answerNothing();
  }
  return { mapping, count: (wanted) => asked.filter((each) => each === wanted).length };
}

describe('the mapping wizard', () => {
  for (const name of PRESET_NAMES) {
    it(`finds every stroke of ${name}, and offers all digits after the second`, () => {
      const hidden = presetGlass(name);
      const { cells } = hidden.fields.main;
      const { mapping, count } = mapHidden(hidden, cells[0].h ? 14 : 7, 33);
      assert.deepEqual(mapping.glass().fields.main.cells, cells);
      // On a glass with two pin rows, each row's strokes are guessed one by one instead.
      if (cells[0].h) assert.ok(count('guess') >= 13 * (cells.length - 2));
      else assert.equal(count('digit'), cells.length - 2);
    });
  }

  it('falls back to single strokes for a digit that breaks the pattern', () => {
    const hidden = presetGlass('plain-4');
    const third = hidden.fields.main.cells[2];
    [third.a, third.b] = [third.b, third.a];
    assert.deepEqual(
      mapHidden(hidden, 7, 8).mapping.glass().fields.main.cells,
      hidden.fields.main.cells,
    );
  });

  it('undoes one answer at a time, and refuses a stroke that is taken', () => {
    const mapping = new Mapping(space.addresses, [1, 2], 1, 7);
    mapping.answerStrokes([
      { cell: 0, stroke: 'b' },
      { cell: 0, stroke: 'c' },
    ]);
    assert.throws(() => mapping.answerStrokes([{ cell: 0, stroke: 'b' }]), /found already/);
    mapping.answerIcon('__proto__');
    mapping.skipPin();
    assert.equal(mapping.question.index, 4);
    assert.deepEqual(Object.keys(mapping.glass().fields), ['main', '__proto__']);
    mapping.undo();
    mapping.undo();
    assert.deepEqual(
      [mapping.question.index, mapping.glass().fields],
      [1, { main: { type: 'text', cells: [{ b: 'S1/COM1', c: 'S1/COM1' }] } }],
    );
  });
});

describe('the probe', () => {
  for (const { chip, key } of LAYOUTS) {
    for (const mode of ['on', 'standby']) {
      it(`lights one segment of a ${chip.model} that is ${mode}, moves no port, and lets go by itself`, () => {
        const rig = new Rig(chip);
        const [address] = chip.glass.fields.heat.segments;
        rig.setPort('relay', true);
        rig.setPort('backlight', 50);
        rig.show(1, { blink: true });
        rig.act(mode);
        const before = rig.ports;
        const ports = rig.watch(() => rig.ports);
        rig.panel.probe.light([address]);
        rig.show(2);
        rig.clock.advance(3900);
        assert.deepEqual(rig.lit, [address]);
        rig.clock.advance(200);
        assert.deepEqual(
          [rig.read(), rig.panel.fault],
          [mode === 'on' ? '   2' : '    ', undefined],
        );
        assert.deepEqual(ports, [before]);
      });
    }

    if (!key) continue;
    it(`hears the keys of a ${chip.model} in place of the flows`, () => {
      const rig = new Rig(chip);
      rig.panel.probe.light([]);
      rig.tap(key, 100, 0);
      assert.deepEqual(
        [rig.panel.probe.light([]).number, rig.panel.probe.light([])],
        [key, undefined],
      );
      rig.panel.probe.end();
      rig.clock.advance(200);
      rig.tap(key + 1);
      assert.deepEqual(rig.keys, [`down KD${key + 1}`, `up KD${key + 1}`]);
    });
  }

  it("refuses a port's pin", () => {
    assert.throws(() => new Rig(LAYOUTS[0].chip).panel.probe.light(['S2/COM1']), {
      code: 'PIN_CONFLICT',
    });
  });
});

describe("the designer's edits", () => {
  const glass = { ...testGlass(), note: 'kept' };
  const names = (edited) => Object.keys(edited.fields).join(' ');

  it('rename, reorder and remove fields, and keep what they do not know', () => {
    const renamed = edit.renameField(glass, 'heat', '__proto__');
    assert.deepEqual([names(renamed), renamed.note], ['main __proto__ level', 'kept']);
    assert.deepEqual(
      [-1, 1].map((by) => names(edit.moveField(glass, 'main', by))),
      ['main heat level', 'heat main level'],
    );
    assert.equal(names(edit.removeField(glass, 'heat')), 'main level');
    for (const name of ['level', '', '12', 'D5'])
      assert.throws(() => edit.renameField(glass, 'heat', name), { code: 'BAD_GLASS' });
  });

  it('split a field and join it again', () => {
    const split = edit.splitField(glass, 'main', 1);
    const rig = new Rig({ glass: split });
    rig.show({ main: 1, main2: 234 });
    assert.deepEqual([rig.read(), rig.read('main2')], ['1', '234']);
    assert.deepEqual(edit.joinWithNext(split, 'main'), glass);
    assert.throws(() => edit.joinWithNext(glass, 'main'), { code: 'BAD_GLASS' });
  });

  it('add fields on spare segments only', () => {
    const added = [16, 'bar', 'bar'].reduce(
      (before, sort) => edit.addField(before, space, sort),
      presetGlass('plain-4'),
    );
    const addresses = Object.values(added.fields).flatMap(edit.addressesOf);
    assert.deepEqual([names(added), new Set(addresses).size], ['main text bar bar2', 32 + 17 + 8]);
  });

  it('move a glass to the free pins of another chip', () => {
    const chip = { model: 'BU9798KV', ports: [{ port: 'GPO31' }] };
    assert.deepEqual(
      moveToFreePins(glass, readChipSettings(chip).space).fields,
      LAYOUTS[2].chip.glass.fields,
    );
    assert.throws(
      () => moveToFreePins(presetGlass('vim-878'), readChipSettings(chip).space),
      /needs 32 pins/,
    );
  });
});

describe('presets', () => {
  /** In their sources' tables, these dots share a pin with another digit than their number says. */
  const GUESSED_DOTS = {
    gdc04212: ['2dp', '3dp'],
    'ht1621-6digit-battery': ['3dp', '4dp', '5dp'],
    'stc-demo-6digit': ['2dp', '4dp', '5dp'],
  };

  for (const name of PRESET_NAMES) {
    it(`${name} names its source, says that it is untried, and lays itself out with no overlap`, () => {
      const glass = presetGlass(name);
      assert.match(glass.source, /(from .+|own order.+)\. Not tried on the glass itself/);
      assert.deepEqual(
        readPreset(name, {}).warnings.map((warning) => /^"(\w+)" was put after/.exec(warning)?.[1]),
        GUESSED_DOTS[name] ?? [],
      );
      const boxes = drawGlass(glass).fields;
      const overlaps = (one, other) =>
        one.x < other.x + other.width &&
        other.x < one.x + one.width &&
        one.y < other.y + other.height &&
        other.y < one.y + one.height;
      assert.ok(boxes.every((one) => boxes.filter((other) => overlaps(one, other)).length === 1));
    });
  }

  it('fit plain digits to any duty', () => {
    for (const commons of [1, 3, 5])
      assert.equal(
        new Rig({ commons, glass: presetGlass('plain-8', { commons }) }).show(-1234.567),
        '-1234.567',
      );
  });
});
