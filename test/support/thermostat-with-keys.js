const { example } = require('./node-red');

const KEY_NAMES = { 26: 'up', 27: 'down', 28: 'light', 29: 'lighter' };
const ON_THE_TAB = { z: 'thermostat-tab', chip: 'thermostat-chip' };

/** A key, and the node that it is wired to. */
function keyTo(key, type, properties, y) {
  const target = { ...ON_THE_TAB, ...properties, id: `${key}-target`, type, x: 340, y };
  const source = { ...ON_THE_TAB, id: key, type: 'rohm-lcd-keyscan-in', keys: key, x: 110, y };
  return [
    { ...source, wires: [[target.id]] },
    { ...target, valueType: 'str', wires: [[]] },
  ];
}

/** The thermostat example, with keys for the backlight and the contrast too. */
function thermostatWithKeys() {
  return [
    ...example('thermostat').map((node) =>
      node.keyNames ? { ...node, keyNames: KEY_NAMES } : node,
    ),
    ...keyTo('light', 'rohm-lcd-pwm-gpo', { port: 'backlight', value: 'toggle' }, 360),
    ...keyTo('lighter', 'rohm-lcd-contrast', { value: 'down' }, 420),
  ];
}

module.exports = { thermostatWithKeys };
