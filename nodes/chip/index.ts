import type { Node, NodeAPI } from 'node-red';
import type { Bus } from '../../lib/bus/bus';
import { LcdError } from '../../lib/base/errors';
import type { Panel, PanelHome } from '../../lib/panel/panel';
import { planPanel } from '../../lib/panel/plan';
import { attempt } from '../runtime/attempt';
import { type ConfigNode, resourceOf, type StoredNode } from '../runtime/config';
import { logErrorsAsText } from '../runtime/error-log';
import { memoryOf } from '../runtime/deploy/memory';
import { registry } from '../runtime/deploy/registry';
import { requests } from '../runtime/deploy/kept';
import { StatusLine } from '../runtime/status';
import { type Translate, translator } from '../shared/strings';
import { reportToUsers, trackUsers } from '../runtime/chip-users';

/** Reports each new fault once. One that a message has carried to Catch is not sent there again. */
function watchHealth(
  RED: NodeAPI,
  node: Node,
  panel: Panel,
  status: StatusLine,
  t: Translate,
): () => void {
  status.follow(panel);
  return panel.watchFault((fault, wasAwaited) => {
    if (!fault) node.debug(t('logRecovered'));
    else if (!wasAwaited) reportToUsers(RED, node, fault);
  });
}

export function register(RED: NodeAPI): void {
  const t = translator((id) => RED._(id));
  RED.nodes.registerType('rohm-lcd-chip', function (this: ConfigNode<Panel>, config: StoredNode) {
    RED.nodes.createNode(this, config);
    trackUsers(this);
    logErrorsAsText(this, () => true);
    const status = new StatusLine(this, t);
    let stopWatching: (() => void) | undefined;

    const answer = (result: Panel | LcdError): void => {
      this.resource = result;
      if (result instanceof LcdError) {
        this.error(result);
        status.failed(result);
        const bus = RED.nodes.getNode(String(config.bus)) as ConfigNode<Bus> | null;
        const nodeId = bus?.resource === result ? bus.id : this.id;
        registry.noteFault(this.id, { name: this.name ?? '', error: result, nodeId });
      } else {
        stopWatching = watchHealth(RED, this, result, status, t);
      }
    };
    const wishes = attempt(() => ({
      bus: resourceOf<Bus>(RED, config, 'bus'),
      plan: planPanel(config),
    }));
    if (wishes instanceof LcdError) {
      registry.stop(this.id);
      answer(wishes);
    } else {
      const home: PanelHome = {
        id: this.id,
        memory: memoryOf(RED),
        requests,
      };
      registry.claimPanel({ id: this.id, busId: String(config.bus), ...wishes, home, answer });
    }

    this.on('close', (removed: boolean, done: () => void) => {
      stopWatching?.();
      registry.noteFault(this.id, undefined);
      status.stop();
      if (removed) registry.remove(this.id);
      else registry.park(this.id);
      done();
    });
  });
}
