const assert = require('node:assert/strict');
const { presetGlass } = require('../../..');
const { BOARDS } = require('../../../dist/lib/boards/boards');
const { planSheet } = require('../../../dist/lib/boards/sheet');
const { readBusSettings } = require('../../../dist/lib/bus/settings');
const { checkCircuit, checkWiring } = require('../../../dist/lib/bus/wiring-rules');
const { MODELS, modelNamed } = require('../../../dist/lib/chips/models');
const { PRESET_NAMES, readPreset } = require('../../../dist/lib/glass/presets');
const { contrastToSuit } = require('../../../dist/lib/glass/voltage');
const { planPanel } = require('../../../dist/lib/assembly/plan');
const STRINGS = require('../../../nodes/locales/en-US/sheet.json');

const sheetOf = (chip, bus = {}) => planSheet(planPanel(chip), bus, []);
const noteOf = ({ notes }, kind) => notes.find((note) => note.kind === kind);
const isPower = ({ role }) => ['supply', 'logic', 'ground'].includes(role);

/** The error that `action` throws, if it is one of ours. */
function refusalOf(action) {
  try {
    action();
    return undefined;
  } catch (error) {
    if (!error.code) throw error;
    return error;
  }
}

function randomCircuits(count) {
  let seed = 19;
  const pick = (choices) => {
    seed = (seed * 48271) % 2147483647;
    return choices[seed % choices.length];
  };
  const gpios = [...Array(28).keys()];
  const gpioOrNone = () => pick([pick(gpios), pick(gpios), '']);
  const bareChip = (model) => {
    const port = pick([pick(model.ports?.slice(0, 5) ?? [undefined]), undefined]);
    return {
      model: model.name,
      ports: port && [{ port: port.name, mode: pick(port.modes) }],
      keyRows: pick([0, model.keys?.rows ?? 0]),
      externalClock: Boolean(model.externalClock) && pick([true, false]),
      ...Object.fromEntries(model.protocol.lines.map(({ property }) => [property, gpioOrNone()])),
    };
  };
  const onBoard = () => ({ board: pick(BOARDS).name, enablePin: gpioOrNone() });
  return Array.from({ length: count }, () => ({
    chip: {
      ...(pick([0, 1, 2, 3, 4]) ? bareChip(pick(MODELS)) : onBoard()),
      vdd: pick([3.3, 3.3, 4.3, 5, 5, 5.5, 6]),
      onStop: pick(['blank', 'hold']),
    },
    bus: {
      transport: pick(['simulator', 'spi', 'spi', 'gpio', 'i2c']),
      gpioChip: pick(['', '', 'pinctrl-rp1', 'pinctrl-bcm2711', 'gpio0']),
      spiBus: pick([0, 0, 1, 3]),
      spiDevice: pick([0, 1]),
      sclPin: pick(gpios),
      sdiPin: pick(gpios),
    },
  })).filter(({ chip }) => !refusalOf(() => planPanel(chip)));
}

describe('wiring sheets of random settings', () => {
  let circuits, printed;
  before(() => {
    circuits = randomCircuits(3000);
    printed = circuits
      .filter(({ chip, bus }) => !refusalOf(() => sheetOf(chip, bus)))
      .map(({ chip, bus }) => ({ chip, bus, sheet: sheetOf(chip, bus) }));
  });

  /** Checks each printed sheet that `applies` picks, and that there are enough of them to mean something. */
  function rule(title, applies, check) {
    it(title, () => {
      const cases = printed.filter(applies);
      assert.ok(cases.length >= 5, `only ${cases.length} cases`);
      for (const { sheet, chip, bus } of cases)
        assert.doesNotThrow(() => check(sheet, chip), JSON.stringify({ chip, bus }));
    });
  }
  const all = () => true;
  const isModel = (pattern) => (each) => pattern.test(each.chip.model ?? '');
  const modelHas = (hasIt) => (each) => each.chip.model && hasIt(modelNamed(each.chip.model));
  const answersOnData = modelHas((model) => model.i2cAddresses || model.protocol.hasTwoWayData);
  const drivesGlass = modelHas(({ brightnessPort }) => !brightnessPort);
  const pullTo = ({ pulls }, pin) => pulls.find(({ chipPin }) => chipPin === pin)?.role;

  it('are refused on real pins exactly when the form refuses, and for its reason', () => {
    for (const { chip, bus } of circuits.filter((each) => each.bus.transport !== 'simulator')) {
      const inForm = refusalOf(() => checkCircuit(readBusSettings(bus), planPanel(chip), []));
      assert.equal(refusalOf(() => sheetOf(chip, bus))?.message, inForm?.message);
    }
  });

  rule('never have two signals on one header pin', all, ({ wires }) => {
    const pins = wires.filter((wire) => !isPower(wire)).flatMap((wire) => wire.headerPin ?? []);
    assert.equal(new Set(pins).size, pins.length);
  });

  rule('have words for all that they say', all, ({ notes, parts, basis }) => {
    const sentences = [
      ...notes.map((note) => [note.rule ? `circuit_${note.rule}` : `sheetNote_${note.kind}`, note]),
      ...parts.map((part) => [`sheetPart_${part.kind}`, part]),
    ];
    for (const [key, { values }] of sentences)
      for (const [, name] of STRINGS[key].matchAll(/\{(\w+)\}/g))
        assert.notEqual(values[name], undefined);
    assert.ok(STRINGS[`sheetIntro_${basis}`]);
  });

  rule(
    'keep a BU9798 LED under 5 mA, and on VLCD',
    ({ chip }) => chip.ports?.[0].port.startsWith('LED'),
    ({ loads: [led] }, { vdd }) => {
      assert.ok(vdd / led.kilohms < 5);
      assert.equal(led.ledSupplyPin, 'VLCD');
    },
  );

  rule(
    "take each of a 5 V Sanyo part's inputs through the shifter, and DO round it",
    (each) => isModel(/^LC/)(each) && each.chip.vdd >= 5,
    ({ wires, shifter, parts }, { vdd }) => {
      const inputs = wires.filter((wire) => !isPower(wire) && wire.chipPin !== 'DO');
      const pinsOf = (list) => list.map(({ chipPin }) => chipPin);
      assert.deepEqual(pinsOf(shifter.channels), pinsOf(inputs));
      assert.equal(new Set(shifter.channels.map(({ hostSide }) => hostSide)).size, inputs.length);
      assert.equal(shifter.kind, vdd <= 5.5 ? '74HCT125' : 'one-way');
      assert.ok(parts.some(({ kind }) => kind === shifter.kind));
    },
  );

  rule(
    'shift a line that carries answers both ways',
    (each) => answersOnData(each) && each.chip.vdd >= 5,
    ({ shifter }) => assert.equal(shifter.kind, 'two-way'),
  );

  rule(
    'hold INH low at power-up where a load could be on',
    (each) => isModel(/^(BU9760|LC75824)/)(each) && each.chip.ports,
    (sheet, { inhibitPin, onStop }) => {
      const inhibit = sheet.wires.find(({ chipPin }) => chipPin.startsWith('INH'));
      assert.equal(pullTo(sheet, inhibit.chipPin), 'ground');
      assert.equal(inhibit.role, inhibitPin === '' ? 'unchosen' : 'gpio');
      assert.equal(Boolean(noteOf(sheet, 'inhibitNeeded')), inhibitPin === '');
      assert.equal(Boolean(noteOf(sheet, 'cannotHold')), onStop === 'hold');
    },
  );

  rule('have the resistors that set idle lines', isModel(/./), (sheet) => {
    const rails = {
      SCE: 'ground',
      CE: 'ground',
      CSB: 'logic',
      CS: 'logic',
      STB: 'logic',
      SDO: 'logic',
      DO: 'logic',
      DIO: 'logic',
    };
    for (const { chipPin } of sheet.wires.filter((wire) => wire.chipPin in rails))
      assert.equal(pullTo(sheet, chipPin), rails[chipPin]);
    const resistors = sheet.parts.filter(({ kind }) => kind === 'resistor');
    assert.equal(
      resistors.reduce((sum, { count }) => sum + count, 0),
      [...sheet.pulls, ...sheet.loads, ...sheet.inputs].filter(({ kilohms }) => kilohms).length,
    );
  });

  rule(
    'warn of an INH pin that a Pi pulls high',
    ({ chip, bus }) =>
      chip.onStop === 'blank' &&
      Number.isInteger(chip.inhibitPin) &&
      chip.inhibitPin <= 8 &&
      bus.gpioChip !== 'gpio0',
    ({ notes }, { inhibitPin }) =>
      assert.equal(
        notes.find(({ values }) => values?.gpio === inhibitPin).kind,
        [2, 3].includes(inhibitPin) ? 'bootPullUp_strong' : 'bootPullUp_weak',
      ),
  );

  rule("give the glass's voltage", drivesGlass, (sheet, { vdd }) =>
    assert.equal(noteOf(sheet, 'glassUnknown').values.driveVolts, vdd),
  );

  rule('have OSC on a Sanyo part', isModel(/^LC/), ({ inputs }) =>
    assert.equal(inputs[0].chipPin, 'OSC'),
  );

  rule(
    'claim to follow a datasheet only where they do',
    all,
    ({ basis }, { board, model, vdd }) => {
      const { datasheet, lowestRatedVolts = 0 } = board ? {} : modelNamed(model);
      const lacksOne = datasheet !== undefined;
      assert.equal(basis !== 'datasheet', Boolean(board) || lacksOne || vdd < lowestRatedVolts);
    },
  );

  rule(
    'never put a board on 5 V',
    ({ chip }) => chip.board,
    (sheet, { vdd }) => {
      assert.ok(sheet.wires.every(({ headerPin }) => headerPin !== 2 && headerPin !== 4));
      assert.equal(Boolean(noteOf(sheet, 'boardSupply')), vdd !== 3.3);
    },
  );

  rule("name a ROHM part's package", isModel(/^BU97(5|6|96|98)/), ({ parts }, { model }) => {
    const packages = {
      KVT: 'TQFP100V',
      FUV: 'TSSOP-C48V',
      FV: 'SSOP-B40',
      KV: 'VQFP64',
      GUW: 'VBGA063W050',
      AFS: 'SSOP-A32',
      AMUV: 'VQFN024V4040',
    };
    assert.equal(parts[0].values.packageName, packages[/\d([A-Z]+)/.exec(model)[1]]);
  });
});

describe("an SPI bus's own pins, with the controller blank", () => {
  const bus = { transport: 'spi' };
  const free = { model: 'BU97601FV-M', keyRows: 1, enablePin: 25 };
  for (const property of ['enablePin', 'sdoPin', 'inhibitPin']) {
    it(`are refused as ${property} by the form and the sheet, but not at the start`, () => {
      for (const gpio of [7, 8, 9, 10, 11]) {
        const plan = planPanel({ ...free, [property]: gpio });
        const refusal = { code: 'PIN_CONFLICT', details: { property } };
        assert.throws(() => checkCircuit(readBusSettings(bus), plan, []), refusal);
        assert.throws(() => planSheet(plan, bus, []), refusal);
        assert.throws(() => planSheet(plan, { transport: 'simulator' }, []), refusal);
        checkWiring(readBusSettings(bus), plan, []);
        checkCircuit(readBusSettings({ ...bus, gpioChip: 'gpio0' }), plan, []);
      }
    });
  }
});

describe('a glass that is made for 3 V', () => {
  for (const [chip, percent, kindAtFull] of [
    [{ vdd: 5 }, 0, 'glassLowerContrast'],
    [{ model: 'BU9798KV', vdd: 5 }, 0, 'glassLowerContrast'],
    [{ vdd: 3.3 }, 100, 'glassSuited'],
    [{ vdd: 6 }, 0, 'glassLowerSupply'],
    [{ model: 'LC75824', vdd: 5 }, undefined, 'glassLowerSupply'],
  ]) {
    it(`starts at ${percent ?? 'its only'} % on ${JSON.stringify(chip)}`, () => {
      assert.equal(contrastToSuit(planPanel(chip).settings, 3), percent);
      assert.ok(noteOf(sheetOf({ ...chip, glass: presetGlass('gdc04212', chip) }), kindAtFull));
    });
  }
});

describe("a GPIO that is not on a Raspberry Pi's header", () => {
  const warningFor = (chip, bus) => noteOf(sheetOf(chip, bus), 'notOnHeader')?.values;

  it('is warned of, on a bare chip and on a board', () => {
    const spi = { transport: 'spi' };
    assert.deepEqual(warningFor({ enablePin: 40 }, spi), { pin: 'SCE', gpio: 40 });
    const gpio = { transport: 'gpio', sclPin: 29, sdiPin: 5 };
    assert.equal(warningFor({ board: 'tm1638-led-key', enablePin: 22 }, gpio).gpio, 29);
  });

  it('needs no warning on another host, and GPIO 27 is on the header', () => {
    assert.equal(warningFor({ enablePin: 40 }, { transport: 'spi', gpioChip: 'gpio0' }), undefined);
    assert.equal(warningFor({ enablePin: 27 }, { transport: 'spi' }), undefined);
  });
});

describe("a preset's commons", () => {
  it('are named and numbered as on the glass', () => {
    const firstAndLast = (name) => {
      const { COM1, COM4 } = readPreset(name, {}).pinNames;
      return `${COM1}, ${COM4}`;
    };
    assert.deepEqual(PRESET_NAMES.slice(3).map(firstAndLast), [
      'COM0 (pin 1), COM3 (pin 4)',
      'COM1 (pin 1), COM4 (pin 4)',
      'COM0, COM3',
      'COM0 (pin 16), COM3 (pin 13)',
      'COM0 (pin 17), COM3 (pin 20)',
      'COM0 (pin 16), COM3 (pin 13)',
    ]);
  });

  it("count from COM1 in a program's wiring, unless it names COM0", () => {
    for (const wiring of [{ COM1: 'COM4' }, { COM0: 'COM4' }])
      assert.equal(presetGlass('vim-878', { wiring }).fields.main.cells[0].d, 'S1/COM4');
  });
});
