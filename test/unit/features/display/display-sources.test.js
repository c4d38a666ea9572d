const assert = require('node:assert/strict');
const { WallPanel } = require('../../../support/wall-panel');

describe('what a display follows', () => {
  let wall;
  beforeEach(() => {
    wall = new WallPanel({ now: '2027-01-05T09:00:00Z' });
  });

  describe('a countdown', () => {
    const END = '2027-01-05T09:10:00+00:00';
    const timer = (state, attributes) => ({
      state,
      attributes: { duration: '0:10:00', ...attributes },
    });
    const ACTIVE = timer('active', { remaining: '0:20:00', finishes_at: END });
    let node;
    beforeEach(() => {
      node = wall.display({ format: 'countdown', timeZone: 'Europe/Berlin', spanUnit: 'minutes' });
    });

    const endMs = Date.parse(END);
    for (const payload of [
      10,
      '0:10',
      endMs,
      endMs / 1000,
      '2027-01-05 10:10',
      ACTIVE,
      JSON.stringify(ACTIVE),
    ]) {
      it(`has ten minutes left for ${JSON.stringify(payload)}`, () => {
        node.send(payload);
        assert.deepEqual(wall.textsAfter(0, 600_000), ['10:00', '0:00']);
        assert.deepEqual(node.events, ['finished']);
      });
    }

    it('stands still with a paused timer, and runs on to the same end', () => {
      node.send(timer('paused', { remaining: '0:04:30' }));
      assert.deepEqual(wall.textsAfter(0, 60_000), ['4:30', '4:30']);
      node.send(ACTIVE);
      node.send(timer('paused'));
      assert.deepEqual(wall.textsAfter(0, 60_000), ['9:00', '9:00']);
      node.send(timer('paused', { remaining: '0:08:30' }));
      node.send(ACTIVE);
      assert.deepEqual([wall.textsAfter(1000), node.events], [['7:59'], []]);
    });

    const noEnds = [
      timer('active'),
      timer('active', { finishes_at: '' }),
      undefined,
      '',
      ' ',
      null,
    ];
    for (const payload of [timer('idle'), { state: 'unavailable' }, ...noEnds]) {
      it(`stops with no finish for ${JSON.stringify(payload)}`, () => {
        node.send(ACTIVE);
        node.send(payload);
        assert.deepEqual([wall.textsAfter(0, 700_000), node.events], [['', ''], []]);
      });
    }

    it('runs on past an object that it cannot read', () => {
      node.send(ACTIVE);
      for (const payload of [
        {},
        timer('on'),
        timer('active', { finishes_at: 'soon' }),
        timer('paused', { remaining: 'x' }),
      ])
        assert.throws(() => node.send(payload), { code: 'BAD_PAYLOAD' });
      assert.deepEqual(wall.textsAfter(1000), ['9:59']);
    });
  });

  describe('a calendar', () => {
    const CALENDAR = { format: 'calendar', timeZone: 'Pacific/Honolulu', dateOrder: 'mdy' };

    for (const layer of ['value', 'page']) {
      it(`turns at midnight in its zone, and takes no value, as a ${layer}`, () => {
        wall.clock.advance(30_000);
        const node = wall.display({ ...CALENDAR, layer });
        const [before, after] = wall.textsAfter(3_569_999, 1);
        assert.match(before, /^0?1.04/);
        assert.match(after, /^0?1.05/);
        assert.throws(() => node.send(new Date()), { code: 'BAD_PAYLOAD' });
      });
    }

    it('shows today as a notice, whatever the payload', () => {
      wall.display({ ...CALENDAR, layer: 'notice' }).send('anything');
      assert.match(wall.text, /^0?1.04/);
    });
  });

  describe('a port', () => {
    const FOLLOWING = { port: 'backlight' };

    it('gives its level, also when idle, and never goes stale', () => {
      const light = wall.light({ idleSeconds: 10, idleLevel: 20, gamma: 2 });
      light.send(80);
      wall.display({ ...FOLLOWING, staleSeconds: 1 });
      assert.deepEqual(wall.textsAfter(0, 5000, 20_000), ['80', '80', '20']);
      wall.act('clear');
      assert.equal(wall.text, '20');
      light.send(0);
      assert.equal(wall.text, '0');
    });

    it('shows that Max on has switched it off', () => {
      wall.edit({ ports: [{ port: 'P1', mode: 'gpo', name: 'door', maxOnSeconds: 2 }] });
      wall.display({ port: 'door' });
      wall.setPort('door', true);
      assert.deepEqual(wall.textsAfter(0, 3000), ['100', '0']);
    });

    it('leaves dashes when it goes, and nothing once it is no longer followed', () => {
      const node = wall.display(FOLLOWING);
      wall.edit({ ports: [] });
      assert.match(wall.text, /^-+$/);
      node.edit({ port: undefined });
      wall.act('refresh');
      assert.equal(wall.text, '');
    });

    it('must exist, and suits no notice or countdown', () => {
      for (const wrong of [{ port: 'pump' }, { layer: 'notice' }, { format: 'countdown' }])
        assert.throws(() => wall.display({ ...FOLLOWING, ...wrong }), /pump|a port only/);
    });
  });

  describe('a notice that is shown while on', () => {
    const ALARM = { layer: 'notice', showWhile: true, text: '911' };
    const textsFor = (node, ...payloads) =>
      payloads.map((payload) => {
        node.send(payload);
        return wall.textsAfter(60_000)[0];
      });

    it('stays through repeats and missing readings, until an off', () => {
      const node = wall.display(ALARM);
      assert.deepEqual(textsFor(node, false, null, true, 'open', null, '', 'off', 100), [
        '',
        '',
        '911',
        '911',
        '911',
        '911',
        '',
        '911',
      ]);
      assert.deepEqual(node.events, ['withdrawn']);
      assert.throws(() => node.send('perhaps'), { code: 'BAD_PAYLOAD' });
    });

    it('returns after an answer only once it has been off', () => {
      const node = wall.display(ALARM);
      node.send(true);
      wall.press('ok');
      node.edit({});
      node.send(false, { topic: 'other' });
      assert.deepEqual(textsFor(node, true, false, true), ['', '', '911']);
    });

    it('returns with the next on after the glass was cleared', () => {
      const node = wall.display(ALARM);
      node.send(true);
      wall.act('clear');
      assert.deepEqual(textsFor(node, true), ['911']);
    });

    it('keeps count of only the last 100 answered topics', () => {
      const node = wall.display(ALARM);
      for (let topic = 0; topic <= 100; topic++) {
        node.send(true, { topic });
        wall.press('ok');
      }
      node.send(true, { topic: 1 });
      assert.equal(wall.text, '');
      node.send(true, { topic: 0 });
      assert.equal(wall.text, '911');
    });

    it('goes when the node stops working that way', () => {
      const node = wall.display(ALARM);
      node.send(true);
      node.edit({ showWhile: false });
      assert.equal(wall.text, '');
    });

    it('needs a fixed text', () => {
      for (const wrong of [{ text: '' }, { text: undefined }])
        assert.throws(() => wall.display({ ...ALARM, ...wrong }), { code: 'BAD_SETTING' });
    });
  });

  it('keeps an entry delay running through ok and back, while the code still works', () => {
    const node = wall.display({
      layer: 'notice',
      priority: 'urgent',
      format: 'countdown',
      answerable: false,
    });
    node.send(30);
    wall.press('ok', 'back');
    assert.equal(wall.layers.ownerOfKey('ok'), undefined);
    const code = wall.code('12');
    wall.press('ok', '1', '2', 'ok');
    assert.equal(code.results.length, 1);
    assert.deepEqual(node.events, []);
    node.edit({ answerable: true });
    wall.clock.advance(5000);
    wall.press('ok');
    assert.deepEqual(node.events, ['ok']);
  });

  it('skips a page whose value is empty', () => {
    const [first, second] = [1, 2].map((order) => wall.display({ layer: 'page', order }));
    first.send(1);
    second.send(2);
    first.send('');
    assert.deepEqual(wall.textsAfter(0, 5000, 5000), ['2', '2', '2']);
    first.send(1);
    assert.deepEqual(wall.textsAfter(5000), ['1']);
  });

  for (const layer of ['value', 'page']) {
    it(`leaves a stale ${layer} stale when a retained message repeats it`, () => {
      const node = wall.display({ layer, staleSeconds: 10 });
      const isStaleAfter = (payload, msg) => {
        node.send(payload, msg);
        return /^-+$/.test(wall.textsAfter(0, 10_000)[0]);
      };
      const retained = { retain: true };
      const sent = [
        ['21', retained],
        [Buffer.from('21'), retained],
        ['21', {}],
        ['22', retained],
      ];
      assert.deepEqual(
        sent.map((each) => isStaleAfter(...each)),
        [false, true, false, false],
      );
    });
  }
});
