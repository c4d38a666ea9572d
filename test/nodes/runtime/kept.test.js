const assert = require('node:assert/strict');
const { KeptRegistry } = require('../../../dist/nodes/runtime/deploy/kept');

describe('what a node keeps through a deploy', () => {
  const [HALL, PORCH] = [{}, {}];
  let kept, log;
  beforeEach(() => {
    [kept, log] = [new KeptRegistry(), []];
  });
  function keep(kind, panel = HALL) {
    kept.claim('node', panel, kind, () => {
      log.push(`make ${kind}`);
      return { stop: () => log.push(`stop ${kind}`) };
    });
  }
  function deploy(start) {
    kept.pause();
    kept.park('node');
    start();
    kept.resume();
    return log.splice(0);
  }

  it('is one object of each kind, and each is stopped once the node no longer asks for it', () => {
    assert.deepEqual(
      deploy(() => ['a', 'b'].forEach((kind) => keep(kind))),
      ['make a', 'make b'],
    );
    assert.deepEqual(
      deploy(() => ['b', 'c'].forEach((kind) => keep(kind))),
      ['make c', 'stop a'],
    );
    assert.equal(kept.has('node'), true);
    assert.deepEqual(
      deploy(() => {}),
      ['stop b', 'stop c'],
    );
    assert.equal(kept.has('node'), false);
  });

  it('is made anew on another panel', () => {
    deploy(() => keep('a'));
    assert.deepEqual(
      deploy(() => keep('a', PORCH)),
      ['make a', 'stop a'],
    );
  });
});
