const assert = require('node:assert/strict');
const path = require('node:path');
const {
  bytesOf,
  latchedByBu979x,
  latchedByHt1621,
  latchedByTm1638,
} = require('../support/latched');
const { NodeRed, panelFlow } = require('../support/node-red');
const { parseVcd } = require('../support/vcd');
const { becomes, eventually } = require('../support/wait');

const { pictures, keys } = require(path.join(process.env.REFERENCE_FOLDER, 'boards.json'));

const DECODERS = {
  HT1621: latchedByHt1621,
  BU9796AMUV: (transactions, fill) => latchedByBu979x(transactions, fill, 12),
  BU9792AFUV: (transactions, fill) => latchedByBu979x(transactions, fill, 36),
  TM1638: latchedByTm1638,
};

/** What a user would send for each picture on a board. */
const PAYLOADS = {
  start: {},
  123456: 123456,
  "AbCdEF (as in the author's photograph)": 'AbCdEF',
  '-12.345': -12.345,
  '12:340, PM, bell': { main: '12:340', pm: true, bell: true },
  1234.5678: '1234.5678',
  'LED1 and LED8': { led1: true, led8: true },
};

const QYF_NAMES = '1 2 3 up 4 5 6 down 7 8 9 next back 0 ok S16'.split(' ');
const KEYPADS = [
  ['tm1638-led-key', keys['tm1638-led-key'], 'back down up ok next S6 S7 S8'.split(' ')],
  ['tm1638-qyf', keys['tm1638-qyf'], QYF_NAMES],
  ['tm1638-qyf-swapped', keys['tm1638-qyf'], QYF_NAMES],
];

/** For a glass that we have no map of. */
function rawAddresses(ram) {
  const lit = ram.flatMap((nibble, pin) =>
    [0, 1, 2, 3]
      .filter((common) => nibble & (8 >> common))
      .map((common) => `SEG${pin}/COM${common}`),
  );
  return Object.fromEntries(lit.map((address) => [address, true]));
}

/** Each STB window as hex, read off the TM1638's pins with the low bit first. */
function strobeWindows(vcd) {
  const levels = { STB: 1 };
  const windows = [];
  for (const { name, level } of parseVcd(vcd)) {
    levels[name] = level;
    if (name === 'STB' && level === 0) windows.push([]);
    if (name === 'CLK' && level === 1 && levels.STB === 0) windows.at(-1).push(levels.DIO);
  }
  const valueOf = (bits) => parseInt([...bits].reverse().join(''), 2);
  return windows.map((bits) =>
    Buffer.from(bits.join('').match(/.{8}/g).map(valueOf)).toString('hex'),
  );
}

describe('boards.json, through real nodes', () => {
  let server;
  before(async () => {
    server = await NodeRed.start();
  });
  after(() => server.stop());
  beforeEach(() => server.deploy([]));

  async function transactionsTo(model) {
    const { transactions, vcd } = await server.json('rohm-lcd/chips/chip/trace', {});
    return model === 'TM1638' ? strobeWindows(vcd) : transactions.map(({ hex }) => hex);
  }

  for (const { model, board, shown, transactions, ram } of pictures) {
    it(`${board ?? model}: ${shown}`, async () => {
      const decode = DECODERS[model];
      const start = pictures.find(
        (each) => each.shown === 'start' && each.model === model && each.board === board,
      );
      // The drivers write over a cleared RAM. Ours is taken to start with nothing known.
      const expected = decode([...(start?.transactions ?? []), ...transactions], 0);
      if (ram) assert.deepEqual(expected.ram, bytesOf(ram));
      const payload = board ? PAYLOADS[shown] : rawAddresses(expected.ram);
      assert.notEqual(payload, undefined, `No payload is listed for "${shown}"`);

      const chip = { ...(board ? { board } : { model }), refreshSeconds: 0 };
      await server.deploy(panelFlow(chip, [{ id: 'display', type: 'display' }]));
      await server.send('display', { payload });
      // The TM1638's pictures leave out the command that turns the display on.
      await becomes(async () => decode(await transactionsTo(model)), { ...expected, isOn: true });
    });
  }

  it('has no keypad that is left out here', () => {
    assert.deepEqual(Object.keys(keys), ['tm1638-led-key', 'tm1638-qyf']);
  });

  for (const [board, replies, names] of KEYPADS) {
    it(`${board}: every key has its reply and its name`, async () => {
      const earlierCount = server.received('keys-out').length;
      const heard = () => server.received('keys-out').slice(earlierCount);
      const lastReply = async () =>
        bytesOf((await transactionsTo('TM1638')).findLast((hex) => hex.startsWith('42'))).slice(1);
      const node = { id: 'keys', type: 'keyscan-in', events: ['press', 'release'] };
      await server.deploy(panelFlow({ board, refreshSeconds: 0 }, [node]));
      await eventually(async () => assert.deepEqual(await lastReply(), [0, 0, 0, 0]));

      for (const [index, [label, reply]] of Object.entries(replies).entries()) {
        await server.pressUntil('chip', Number(label.slice(1)), async () => {
          assert.deepEqual(await lastReply(), bytesOf(reply), label);
          assert.equal(heard().length, 2 * index + 1, label);
        });
        await becomes(() => heard().length, 2 * index + 2);
      }
      assert.deepEqual(
        heard().map(({ payload }) => payload),
        names.flatMap((name) => [name, name]),
      );
    });
  }
});
