const { presetGlass } = require('../..');
const { BOARDS } = require('../../dist/lib/boards/boards');
const { modelNamed } = require('../../dist/lib/chips/models');
const { familiesWith } = require('../../test/support/models');

const familyOn = (board) => modelNamed(board.settings().model).family;
const isBareI2cPart = ({ family, i2cAddresses }) =>
  i2cAddresses && !BOARDS.map(familyOn).includes(family);

/** The chip's properties for each board, and for each I²C part that is on none, by its name in the table. */
const BOARD_PARTS = Object.fromEntries([
  ...BOARDS.map((board) => [`${familyOn(board)} (${board.name})`, { board: board.name }]),
  ...familiesWith(isBareI2cPart).map((model) => [
    model,
    { model, glass: presetGlass('plain-8', { model }) },
  ]),
]);

/** How often a TM1638's keys are read, and how long a change must last. */
const POLL_MS = 20;
const DEBOUNCE_MS = 10;

module.exports = { BOARD_PARTS, DEBOUNCE_MS, POLL_MS };
