const { presetGlass } = require('../..');

/** The chip's properties for each part that comes on a board, by its name in the table. */
const BOARD_PARTS = {
  'BU9796 (FeatherWing)': { board: 'lcd-featherwing' },
  BU9792: { model: 'BU9792AFUV', glass: presetGlass('plain-8', { model: 'BU9792AFUV' }) },
  'HT1621 (six digits)': { board: 'ht1621-6digit' },
  'TM1638 (LED&KEY)': { board: 'tm1638-led-key' },
  'TM1638 (QYF)': { board: 'tm1638-qyf' },
};

/** How often a TM1638's keys are read, and how long a change must last. */
const POLL_MS = 20;
const DEBOUNCE_MS = 10;

module.exports = { BOARD_PARTS, DEBOUNCE_MS, POLL_MS };
