const { BUS_DEFAULTS } = require('../../dist/lib/bus/settings');
const { CHIP_DEFAULTS } = require('../../dist/lib/chips/settings');
const { DISPLAY_DEFAULTS } = require('../../dist/lib/glass/options');
const { GESTURE_DEFAULTS } = require('../../dist/lib/features/keys/options');
const { CODE_DEFAULTS } = require('../../dist/lib/features/code/options');
const { LAYER_DEFAULTS } = require('../../dist/lib/features/display/options');
const { MENU_DEFAULTS } = require('../../dist/lib/features/menu/options');
const { CONTRAST_DEFAULTS } = require('../../dist/lib/panel/contrast');
const { PORT_CONTROL_DEFAULTS } = require('../../dist/lib/features/port/options');
const { LEVEL_DEFAULTS } = require('../../dist/lib/panel/ports/command');
const { USER_DEFAULTS } = require('../../dist/nodes/code/users');
const { HOME_ASSISTANT_DEFAULTS } = require('../../dist/nodes/home-assistant/options');
const { VALUE_DEFAULTS } = require('../../dist/nodes/shared/value-options');

/** The names of each node's properties. */
const PROPERTIES = Object.fromEntries(
  Object.entries({
    bus: [BUS_DEFAULTS],
    chip: [CHIP_DEFAULTS],
    display: [DISPLAY_DEFAULTS, LAYER_DEFAULTS, VALUE_DEFAULTS],
    'pwm-gpo': [LEVEL_DEFAULTS, PORT_CONTROL_DEFAULTS, VALUE_DEFAULTS],
    contrast: [CONTRAST_DEFAULTS, VALUE_DEFAULTS],
    'keyscan-in': [GESTURE_DEFAULTS],
    menu: [MENU_DEFAULTS],
    code: [CODE_DEFAULTS, USER_DEFAULTS],
    'home-assistant': [HOME_ASSISTANT_DEFAULTS],
  }).map(([type, defaults]) => [type, defaults.flatMap(Object.keys)]),
);

module.exports = { PROPERTIES };
