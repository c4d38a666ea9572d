const { CodeEntry } = require('../../dist/lib/features/code/code');
const { readCodeSettings } = require('../../dist/lib/features/code/options');
const { textFieldNamed } = require('../../dist/lib/layers/content');
const { Menu } = require('../../dist/lib/features/menu/menu');
const { readMenuFields, readMenuSettings } = require('../../dist/lib/features/menu/options');
const { volatileMemory } = require('../../dist/lib/memory/memory');
const { PortControl } = require('../../dist/lib/features/port/port-control');
const { readPortControlSettings } = require('../../dist/lib/features/port/options');
const { LAYOUTS } = require('./glass');
const { ManualClock } = require('./manual-clock');
const { Rig, makeBus } = require('./rig');

const KEY_NAMES = [...'0123456789', 'up', 'down', 'ok', 'back', 'next'];

/** A BU97530 with the ten digits and the five roles on its keys 16 to 30. */
const WALL_CHIP = {
  ...LAYOUTS[0].chip,
  keyRows: 3,
  keyNames: Object.fromEntries(KEY_NAMES.map((name, index) => [16 + index, name])),
  refreshSeconds: 0,
};

/** A rig with named keys, on which menus, codes and lights are set up as their nodes do it. */
class WallPanel extends Rig {
  constructor({ chip = {}, memory = volatileMemory(), now } = {}) {
    const clock = new ManualClock();
    if (now) clock.epochAtStartMs = Date.parse(now) - clock.monotonicMs();
    super({ ...WALL_CHIP, ...chip }, makeBus({}, { clock }), undefined, memory);
    this.layers = this.panel.screen.layers;
  }

  get text() {
    return this.read().trim();
  }

  get duty() {
    return Math.round(100 * this.ports.P1);
  }

  /** What the glass reads after each of these waits. */
  textsAfter(...waitsMs) {
    return waitsMs.map((waitMs) => {
      this.clock.advance(waitMs);
      return this.text;
    });
  }

  hold(name, downMs) {
    this.tap(16 + KEY_NAMES.indexOf(name), downMs);
  }

  /** Each press takes 250 ms. */
  press(...names) {
    for (const name of names) this.hold(name, 100);
  }

  /** `sent` lists its messages, and `errors` the codes that it has raised. */
  menu(properties = {}, id = 'menu') {
    const [sent, errors] = [[], []];
    const setUpOf = (stored) => ({
      ...readMenuSettings(stored, this.panel.settings.keys),
      ...readMenuFields(stored, this.panel.screen.glass),
      onChange: (change) => sent.push(change),
      onError: ({ code }) => errors.push(code),
    });
    const menu = new Menu(id, this.layers, this.memory, setUpOf(properties));
    return Object.assign(menu, {
      sent,
      errors,
      edit: (change) => menu.reconfigure(setUpOf({ ...properties, ...change })),
    });
  }

  code(codes, properties = {}) {
    const results = [];
    const setUp = {
      ...readCodeSettings(properties, codes, this.panel.settings.keys),
      field: textFieldNamed(this.panel.screen.glass, ''),
      mayPassOn: properties.mayPassOn ?? (() => true),
      onResult: (result, request) => results.push({ ...request, ...result }),
    };
    return Object.assign(new CodeEntry('code', this.layers, this.memory, setUp), { results });
  }

  light(properties = {}) {
    const { port = 'backlight' } = properties;
    const settings = readPortControlSettings(properties);
    const light = new PortControl('light', this.panel, settings);
    const answers = [];
    light.reconfigure(settings, this.panel.ports.outputNamed(port));
    this.clock.settle();
    const send = (payload, msg = {}) => {
      light.set(port, payload, msg, (error, percent) => answers.push(error ?? percent));
      this.clock.settle();
    };
    return Object.assign(light, { send, answers });
  }
}

module.exports = { KEY_NAMES, WALL_CHIP, WallPanel };
