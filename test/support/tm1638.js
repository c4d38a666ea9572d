const { WALL_CHIP, WallPanel } = require('./wall-panel');

const LED_KEY = 'tm1638-led-key';
const QYF = 'tm1638-qyf';

/** The keys in their printed order, from S1. */
const KEY_NAMES = {
  [LED_KEY]: 'back down up ok next S6 S7 S8'.split(' '),
  [QYF]: '1 2 3 up 4 5 6 down 7 8 9 next back 0 ok S16'.split(' '),
};

/** A wall panel that is one of the TM1638 boards and nothing more. */
class BoardPanel extends WallPanel {
  constructor(board, chip = {}, now = undefined) {
    const unset = Object.fromEntries(Object.keys(WALL_CHIP).map((name) => [name, undefined]));
    super({ chip: { ...unset, board, refreshSeconds: 0, ...chip }, now });
  }

  hold(name, downMs) {
    this.tap(1 + KEY_NAMES[this.config.board].indexOf(name), downMs);
  }

  /** Sets these switches, and waits until they have been read. */
  switchKeys(numbers, isClosed) {
    for (const number of numbers) this.chip.keys.set(number, isClosed);
    this.clock.advance(50);
  }
}

module.exports = { BoardPanel, KEY_NAMES, LED_KEY, QYF };
