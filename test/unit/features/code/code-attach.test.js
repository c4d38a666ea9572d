const assert = require('node:assert/strict');
const { attachCode } = require('../../../../dist/lib/features/code/attach');
const { hostOn } = require('../../../support/rig');
const { WallPanel } = require('../../../support/wall-panel');

describe('attaching a code entry', () => {
  let wall, host, events, shutReasons;
  beforeEach(() => {
    wall = new WallPanel();
    host = hostOn(wall.panel, 'code');
    [events, shutReasons] = [[], []];
  });

  function attach(caller) {
    host.close();
    const onResult = ({ event }) => events.push(event);
    const onShutAtStart = ({ code }) => shutReasons.push(code);
    attachCode(host, {}, { onResult, onShutAtStart, ...caller });
  }

  it('again puts the new codes in place of the old', () => {
    attach({ codes: 'family=1111' });
    attach({ codes: 'family=2222' });
    wall.press(...'1111', 'ok');
    wall.clock.advance(5000);
    wall.press(...'2222', 'ok');
    assert.deepEqual(events, ['wrong', 'right']);
  });

  it('shuts it for a sign of codes only while it has none', () => {
    const signOfCodes = () => 'it is wired to a port';
    attach({ codes: '', signOfCodes });
    attach({ codes: 'family=1111', signOfCodes });
    assert.deepEqual(shutReasons, ['BAD_SETTING']);
  });

  it('passes entries on for a caller that knows of no such sign', () => {
    attach({ codes: '' });
    wall.press('1', 'ok');
    assert.deepEqual([events, shutReasons], [['entered'], []]);
  });
});
