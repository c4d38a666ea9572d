const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const RED = require('node-red');
const { presetGlass } = require('../..');
const { registry } = require('../../dist/nodes/runtime/deploy/registry');
const { linkPackage } = require('../../scripts/user-folder');

const PORTS = [{ port: 'P1', mode: 'pwm', name: 'backlight' }];

const onTab = (node) => ({ z: 'tab', x: 1, y: 1, wires: [], ...node });

/** A chip "chip" with four digits and a backlight, a node of each kind on it, and an empty change node. */
function panelFlow(chip = {}, bus = {}) {
  return [
    { id: 'tab', type: 'tab' },
    { id: 'bus', type: 'rohm-lcd-bus', ...bus },
    {
      id: 'chip',
      type: 'rohm-lcd-chip',
      bus: 'bus',
      ports: PORTS,
      glass: presetGlass('plain-4', { ports: PORTS }),
      refreshSeconds: 0,
      ...chip,
    },
    onTab({
      id: 'display',
      type: 'rohm-lcd-display',
      chip: 'chip',
      scrollStepMs: 20,
      scrollPauseMs: 0,
    }),
    onTab({ id: 'port', type: 'rohm-lcd-pwm-gpo', chip: 'chip' }),
    ...(chip.keyRows
      ? [onTab({ id: 'keys', type: 'rohm-lcd-keyscan-in', chip: 'chip', wires: [['change']] })]
      : []),
    onTab({ id: 'change', type: 'change', rules: [] }),
    ...['display', 'change'].map((id) =>
      onTab({ id: `to-${id}`, type: 'junction', wires: [[id]] }),
    ),
  ];
}

/** The same on a ready board with keys, which has its own glass and ports. */
const boardFlow = (board) =>
  panelFlow({ board, glass: '', ports: undefined, keyRows: 8, refreshSeconds: undefined });

/** Runs `measure` beside the real runtime, with its editor API and the sidebar's feed, in this process. Nothing listens on a port. */
async function withNodeRed(flows, measure) {
  const userDir = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-bench-'));
  linkPackage(userDir);
  fs.writeFileSync(path.join(userDir, 'flows.json'), JSON.stringify(flows));
  RED.init(http.createServer(), {
    userDir,
    flowFile: 'flows.json',
    credentialSecret: false,
    nodesDir: [path.join(__dirname, 'nodes')],
    telemetry: { enabled: false },
    logging: { console: { level: 'off' } },
  });
  await Promise.all([once(RED.events, 'flows:started'), RED.start()]);
  await sleep(200);
  await measure({ node: (id) => RED.nodes.getNode(id), panel: registry.panels.get('chip') });
  await RED.stop();
  fs.rmSync(userDir, { recursive: true });
}

/** Resolves, with the time, once a node has called done() this many times. */
function whenDone(node, count) {
  const complete = Object.getPrototypeOf(node)._complete;
  let left = count;
  return new Promise((resolve) => {
    node._complete = (msg, error) => {
      complete.call(node, msg, error);
      if (--left === 0) resolve(performance.now());
    };
  });
}

/** Sends numbers down a wire in one go, and resolves to the milliseconds until the node is done with them all. */
async function burst(
  node,
  id,
  count,
  first = 0,
  messageOf = (number) => ({ payload: number % 10000 }),
) {
  const [source, done] = [node(`to-${id}`), whenDone(node(id), count)];
  const startMs = performance.now();
  for (let index = 0; index < count; index++) source.send(messageOf(first + index));
  return (await done) - startMs;
}

/** A node on the bench's tab, with a junction that leads to it. */
const wiredNode = (node) => [
  onTab({ chip: 'chip', ...node }),
  onTab({ id: `to-${node.id}`, type: 'junction', wires: [[node.id]] }),
];

module.exports = { onTab, wiredNode, boardFlow, burst, panelFlow, whenDone, withNodeRed };
