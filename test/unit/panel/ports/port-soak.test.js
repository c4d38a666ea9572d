const assert = require('node:assert/strict');
const fc = require('fast-check');
const {
  NODE_EDITS,
  PORT_EDITS,
  RIGHT_CODE,
  firstFlow,
} = require('../../../support/port-soak/flow');
const { RETRY_MS, SAYS_OFF, SAYS_ON } = require('../../../support/port-soak/oracle');
const { Site } = require('../../../support/port-soak/site');

const DEFAULT_RUNS = 30;
const DAY_MS = 86_400_000;
const CAUSES = [
  'message',
  'right code',
  'answer',
  'menu action',
  'menu setting',
  'restore',
  'start message',
  'thermostat',
  'thermostat message',
];
const READINGS = ['12 V', '1,000', '21.5 °C', 'unavailable', null];

const FLOW_NODES = firstFlow({}).filter(({ z }) => z);
const PORT_NODES = FLOW_NODES.filter(({ port }) => port);

const oneOf = (...values) => fc.constantFrom(...values);
const weighted = (...pairs) =>
  fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const step = (kind, fields = {}) => fc.record({ kind: fc.constant(kind), ...fields });
const idOf = (nodes) => oneOf(...nodes.map(({ id }) => id));

const deploying = { type: oneOf('full', 'nodes'), slowMs: oneOf(0, 0, 500, 2500, 6000) };
const frozenMs = oneOf(500, 2500, 29_000);

const message = (node, payloads) =>
  step('message', {
    node,
    msg: weighted(
      [6, fc.record({ payload: oneOf(...payloads) })],
      [
        1,
        fc.record({
          payload: oneOf(...payloads),
          event: oneOf('start'),
          lcdRestore: oneOf(true, false),
        }),
      ],
    ),
  });

const editing = (kind, node, edits) =>
  step(kind, { node, edit: oneOf(...Object.keys(edits)), ...(kind === 'edit' && deploying) });
const edit = (node, edits) =>
  weighted([4, editing('edit', node, edits)], [1, editing('editWhileDown', node, edits)]);

const RIGHT_KEYS = [...RIGHT_CODE, 'ok'].join(' ');
const gesture = oneOf(
  { node: 'keypad', keys: RIGHT_KEYS },
  { node: 'keypad', keys: RIGHT_KEYS, msg: { payload: true } },
  { node: 'keypad', keys: '1 ok' },
  { node: 'keypad', keys: '4 7 9 9 ok', msg: { payload: true } },
  { node: 'question', keys: 'ok', msg: { payload: true } },
  { node: 'question', keys: 'back', msg: { payload: true } },
  { node: 'question', keys: 'ok' },
  { node: 'actions', keys: 'next ok' },
  { node: 'actions', keys: 'back' },
);
const switchGesture = fc.record({
  node: oneOf('runSwitch'),
  keys: oneOf('up ok', 'down ok', 'up'),
});
const mishap = weighted(
  [2, fc.constant({})],
  [1, fc.record({ deploy: fc.record(deploying) })],
  [1, fc.record({ freeze: fc.record({ afterMs: fc.nat(60), forMs: frozenMs }) })],
);
const keys = (gestures) =>
  fc.tuple(gestures, mishap).map(([what, when]) => ({ kind: 'keys', ...what, ...when }));

const restart = fc.oneof(step('restart'), step('powerCut'));
const disk = step('disk', { state: oneOf('writable', 'writable', 'full', 'readOnly') });
const wait = step('wait', { forMs: oneOf(300, 1500, 4000, 6000, 40_000, RETRY_MS) });
const undoEdits = step('undoEdits', deploying);

const toThermostat = step('message', {
  node: oneOf('heating'),
  msg: weighted(
    [6, fc.record({ payload: oneOf(18, 18, 18, 21, 25, null, 'unavailable', false) })],
    [1, fc.record({ action: oneOf('disable', 'enable', 'enable') })],
  ),
});

const anyStep = weighted(
  [1, toThermostat],
  [3, message(idOf(PORT_NODES), [...SAYS_ON, ...SAYS_OFF, ...READINGS])],
  [4, keys(gesture)],
  [2, keys(switchGesture)],
  [2, wait],
  [2, restart],
  [1, disk],
  [1, undoEdits],
  [1, step('deploy', deploying)],
  [1, edit(idOf(FLOW_NODES), NODE_EDITS)],
  [1, edit(idOf(PORT_NODES), PORT_EDITS)],
  [1, step('loseCredentials')],
  [1, step('freeze', { forMs: frozenMs })],
  [1, step('clockJump', { byMs: oneOf(-400 * DAY_MS, -10_000, 10_000, 400 * DAY_MS) })],
);

/** A wrong restore takes several steps on one port, which steps spread over the whole flow seldom make. */
const stepAround = (node, ...others) =>
  weighted(
    [3, message(oneOf(node), SAYS_ON)],
    [2, message(oneOf(node, ...others), SAYS_OFF)],
    [3, edit(oneOf(node), { ...NODE_EDITS, ...PORT_EDITS })],
    [1, edit(oneOf(node), { disable: true, Remember: true })],
    [4, restart],
    [2, undoEdits],
    [1, disk],
    [1, wait],
    [2, anyStep],
  );
const stepAroundSwitch = weighted(
  [4, keys(switchGesture)],
  [2, step('deploy', deploying)],
  [6, stepAround('fan', 'pump')],
);

const stepAroundDoor = weighted([4, keys(gesture)], [1, wait], [1, anyStep]);

const stepAroundThermostat = weighted(
  [6, toThermostat],
  [3, wait],
  [2, edit(oneOf('heating'), { ...NODE_EDITS, ...PORT_EDITS })],
  [3, stepAround('fan', 'pump')],
);

const stories = fc.oneof(
  ...[
    anyStep,
    stepAround('light', 'lightSwitch'),
    stepAroundSwitch,
    stepAroundDoor,
    stepAroundThermostat,
  ].map((steps) => fc.array(steps, { maxLength: 60, size: 'max' })),
);
const options = fc.record({
  check: oneOf(undefined, 'codes'),
  // Polling makes a story far slower to run.
  pollsKeys: weighted([7, oneOf(false)], [1, oneOf(true)]),
});

/** Throws at the first rise that no rule allows. Returns the cause of each other one. */
function play(story, siteOptions) {
  const site = new Site(siteOptions);
  try {
    site.boot();
    assert.deepEqual(site.runtime.caught, [], 'every node of the first flow starts');
    for (const each of [...story, { kind: 'wait', forMs: 3000 }]) {
      site[each.kind](each);
      site.oracle.judgeHeating();
      assert.deepEqual(site.oracle.faults, []);
    }
    return site.oracle.allowedRises;
  } finally {
    site.host.remove();
  }
}

describe('a soak of messages, keys, edits, restarts, power cuts, a bad disk and a wrong clock', function () {
  const numRuns = Number(process.env.SOAK_RUNS ?? DEFAULT_RUNS);
  const seed = Number(process.env.SOAK_SEED ?? 4);
  // A failure is shrunk to its shortest story, which takes far longer than a pass.
  this.timeout(120_000 + 2000 * numRuns);

  it('sees each allowed cause switch a port on, and nothing else', () => {
    const counts = Object.fromEntries(CAUSES.map((cause) => [cause, 0]));
    fc.assert(
      fc.property(stories, options, (story, siteOptions) => {
        for (const cause of play(story, siteOptions)) counts[cause]++;
      }),
      { seed, numRuns },
    );
    // A package that never switched anything on would pass the property. A short run may miss a cause.
    if (numRuns < DEFAULT_RUNS) return;
    const unseen = CAUSES.filter((cause) => counts[cause] === 0);
    assert.deepEqual(unseen, [], `Rises by cause: ${JSON.stringify(counts)}`);
  });
});
