const assert = require('node:assert/strict');
const path = require('node:path');
const ts = require('typescript');
const { BUS_SCHEMA } = require('../../../dist/lib/bus/settings');
const { CHIP_SCHEMA } = require('../../../dist/lib/chips/settings');
const { FORMAT_SCHEMA } = require('../../../dist/lib/glass/options');
const { GESTURE_SCHEMA } = require('../../../dist/lib/features/keys/options');
const { CODE_SCHEMA } = require('../../../dist/lib/features/code/options');
const { DISPLAY_SCHEMA } = require('../../../dist/lib/features/display/options');
const { MENU_SCHEMA } = require('../../../dist/lib/features/menu/options');
const { PORT_CONTROL_SCHEMA } = require('../../../dist/lib/features/port/options');
const { THERMOSTAT_SCHEMA } = require('../../../dist/lib/features/thermostat/options');
const { LEVEL_SCHEMA } = require('../../../dist/lib/panel/ports/command');
const { ROOT } = require('../../../scripts/user-folder');

const FILE = path.join(ROOT, 'program.ts');
const OPTIONS = {
  strict: true,
  module: ts.ModuleKind.Node16,
  target: ts.ScriptTarget.ES2022,
  types: [],
};

describe("the library's types", function () {
  this.timeout(60000);
  let source = '';
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => OPTIONS,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [FILE],
    getScriptVersion: (file) => (file === FILE ? source : ''),
    getScriptSnapshot: (file) =>
      ts.ScriptSnapshot.fromString(file === FILE ? source : ts.sys.readFile(file)),
  });

  /** What the compiler says of a program: its errors, and the uses that an editor strikes through. */
  function compile(body) {
    source = `import * as lcd from './dist/lib';\ndeclare const panel: lcd.LcdPanel;\n${body}`;
    return {
      errors: service
        .getSemanticDiagnostics(FILE)
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')),
      deprecated: service
        .getSuggestionDiagnostics(FILE)
        .filter(({ reportsDeprecated }) => reportsDeprecated)
        .map(({ messageText }) => messageText),
    };
  }

  it('take an exact program with no remark', () => {
    assert.deepEqual(
      compile(`
      const chip: lcd.ChipOptions = { model: 'BU9798KV', ports: [{ port: 'LED1', mode: 'pwm' }] };
      lcd.openBus({ transport: 'spi', spiBus: 1 }).openPanel({ ...chip, glass: lcd.presetGlass('plain-4', chip) });
      void panel.show({ main: 21.5, heat: true }, { decimals: 1, showFor: 2 });
      const level: Promise<number> = panel.setPort('LED1', { state: 'ON', brightness: 9 }, { transition: 1 });
      const contrast: Promise<lcd.ContrastLevel> = panel.setContrast('up');
      panel.onKey(({ name, key }) => name.length + key.row, { events: ['hold'], keys: ['up', 27] });
      panel.onKey(({ key }) => key?.row, { hears: 'all' });
      const answer: Promise<lcd.NoticeEvent> = panel.notice('OPEn?', { noticeSeconds: 0 });
      void panel.display({ layer: 'page', format: 'countdown' }, (event) => event === 'finished').action('pause');
      panel.menu({ items: [{ type: 'choice', options: ['A'] }] }, ({ payload }) => payload).action('up');
      panel.code({ codes: '0123' }, (result) => result.event === 'right' && result.user);
      void panel.light({ idleSeconds: 30 }).set('toggle');
      panel.onFault((fault) => fault?.code === 'NO_SPI');`),
      { errors: [], deprecated: [] },
    );
  });

  for (const call of [
    'lcd.openBus({ transport: 42 })',
    "lcd.openBus().openPanel({ model: 'PCF8576' })",
    "panel.show(1, { align: 'middle' })",
    'panel.show([1])',
    "panel.setPort('P1', 'bright')",
    "panel.setContrast('dark')",
    "panel.onKey(() => {}, { events: ['tap'] })",
  ]) {
    it(`still compile ${call}, as deprecated`, () => {
      const { errors, deprecated } = compile(call);
      assert.deepEqual([errors, deprecated.length], [[], 1]);
    });
  }

  it('refuse a wrong value in an exact type', () => {
    const error = compile('const bus: lcd.BusOptions = { transport: 42 };').errors.join();
    // The compiler lists a union's members in the order in which it first met them.
    const allowed = /not assignable to type '(.*)'/.exec(error)[1].split(' | ').sort();
    assert.deepEqual(allowed, ['"gpio"', '"i2c"', '"simulator"', '"spi"', 'undefined']);
  });

  it('compile a program written for release 0.1', () => {
    const { errors } = compile(`
      declare const fromFile: unknown;
      const bus: lcd.BusConfig = { transport: fromFile, speedHz: '100000' };
      const chip: lcd.ChipConfig = { model: fromFile, keyRows: '1', name: 7 };
      const show: lcd.ShowOptions = { decimals: '1', blink: 'on' };
      const keys: lcd.KeyOptions = { events: 'press, hold' };
      const level: lcd.LevelOptions = { pulse: 1 };
      const opened: lcd.LcdBus = lcd.openBus(bus);
      const first: Parameters<typeof lcd.openBus>[0] = bus;
      void opened.openPanel(chip).show(fromFile, show);
      void panel.setPort('P1', fromFile, level);
      void panel.setContrast(fromFile);
      panel.onKey((event: lcd.KeyEvent) => event.heldMs, keys);
      const simulator: lcd.LcdSimulator | undefined = panel.simulator;
      const error: lcd.LcdError = new lcd.LcdError('CLOSED', 'text');
      const result: lcd.ImportResult = lcd.importPinTable('', { ports: fromFile } satisfies lcd.ImportOptions);`);
    assert.deepEqual(errors, []);
  });

  for (const [type, schema] of Object.entries({
    BusOptions: BUS_SCHEMA,
    ChipOptions: CHIP_SCHEMA,
    ValueOptions: FORMAT_SCHEMA,
    GestureConfig: GESTURE_SCHEMA,
    DisplayConfig: { ...FORMAT_SCHEMA, ...DISPLAY_SCHEMA },
    MenuConfig: MENU_SCHEMA,
    CodeConfig: CODE_SCHEMA,
    ThermostatOptions: THERMOSTAT_SCHEMA,
    LightConfig: { ...LEVEL_SCHEMA, ...PORT_CONTROL_SCHEMA },
  })) {
    it(`have every property in ${type}, each with its description`, () => {
      compile(`export declare const options: lcd.${type};`);
      const program = service.getProgram();
      const checker = program.getTypeChecker();
      const [declaration] = program.getSourceFile(FILE).statements.at(-1)
        .declarationList.declarations;
      const described = checker
        .getTypeAtLocation(declaration)
        .getProperties()
        .filter((each) => each.getDocumentationComment(checker).length > 0);
      assert.deepEqual(
        Object.keys(schema).filter((name) => !described.some((each) => each.name === name)),
        [],
      );
    });
  }
});
