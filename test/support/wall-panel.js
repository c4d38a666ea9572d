const { attachCode } = require('../../dist/lib/features/code/attach');
const { attachMenu } = require('../../dist/lib/features/menu/attach');
const { attachPortControl } = require('../../dist/lib/features/port/attach');
const { volatileMemory } = require('../../dist/lib/memory/memory');
const { LAYOUTS } = require('./glass');
const { ManualClock } = require('./manual-clock');
const { Rig, hostOn, makeBus } = require('./rig');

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
    const host = hostOn(this.panel, id);
    const edit = (change) => {
      host.close();
      return attachMenu(
        host,
        { ...properties, ...change },
        {
          onChange: (made) => sent.push(made),
          onError: ({ code }) => errors.push(code),
        },
      );
    };
    const menu = edit();
    const stop = () => {
      // The host calls the menu's own `stop`.
      delete menu.stop;
      host.remove();
    };
    return Object.assign(menu, { sent, errors, edit, stop });
  }

  code(codes, { mayPassOn = () => true, ...properties } = {}) {
    const results = [];
    const entry = attachCode(hostOn(this.panel, 'code'), properties, {
      codes,
      signOfCodes: () => (mayPassOn() ? undefined : 'the test says so'),
      onResult: (result, request) => results.push({ ...request, ...result }),
    });
    return Object.assign(entry, { results });
  }

  light(properties = {}) {
    const { port = 'backlight' } = properties;
    const host = hostOn(this.panel, 'light');
    const edit = (change) => {
      const control = attachPortControl(host, { ...properties, port, ...change });
      this.clock.settle();
      return control;
    };
    const light = edit();
    const answers = [];
    const send = (payload, msg = {}) => {
      light.set(port, payload, msg, (error, percent) => answers.push(error ?? percent));
      this.clock.settle();
    };
    return Object.assign(light, { send, answers, edit });
  }
}

module.exports = { KEY_NAMES, WALL_CHIP, WallPanel };
