import type { Node, NodeAPI, NodeMessage } from 'node-red';
import { asLcdError, LcdError } from '../../lib/errors';
import type { Panel } from '../../lib/panel/panel';
import type { PortModifiers } from '../../lib/panel/port-command';
import type { ShowModifiers } from '../../lib/panel/screen';
import { type Translate, translator } from '../strings';
import { addUser } from './chip-users';
import { attempt } from './attempt';
import { resourceOf, type StoredNode } from './config';
import { logErrorsAsText } from './error-log';
import { nameReader } from './message-path';
import { registry } from './registry';
import { type Resident, residents } from './residents';
import { StatusLine } from './status';

export type Message = NodeMessage & ShowModifiers & PortModifiers & { action?: unknown };

export interface FlowNodeContext {
  node: Node;
  config: StoredNode;
  panel: Panel;
  status: StatusLine;
  t: Translate;
  /** Reads a property that holds a name, or with `<property>Type: "msg"` the message property that does. */
  nameReader: (property: string) => (msg: Message) => unknown;
  onClose: (cleanUp: () => void) => void;
  /** What this node had on the panel before the deploy, or else a new one. */
  keep: <Kind extends Resident>(kind: string, create: () => Kind) => Kind;
  /** Sends from whichever node has this one's id now, so that it also works after a deploy. */
  emit: (msg: Message) => void;
}

/** May throw for bad input. Otherwise it calls `done` once. */
export type InputHandler = (
  msg: Message,
  send: (msg: Message) => void,
  done: (error?: LcdError) => void,
) => void;

/** What the four flow nodes share: finding the chip, the status, and turning every failure into a Catch. */
export function registerFlowNode(
  RED: NodeAPI,
  type: string,
  start: (context: FlowNodeContext) => InputHandler | undefined,
): void {
  const t = translator((id) => RED._(id));
  RED.nodes.registerType(type, function (this: Node, config: StoredNode) {
    RED.nodes.createNode(this, config);
    const status = new StatusLine(this, t);
    const cleanUps = [(): void => status.stop(), (): void => residents.park(this.id)];
    logErrorsAsText(this, (error) => error === registry.panels.get(String(config.chip))?.fault);
    const handler = attempt(() => {
      // Config nodes start before the nodes that use them, so every chip has had its say by now.
      registry.grantClaims();
      const panel = resourceOf<Panel>(RED, config, 'chip');
      const started = start({
        node: this,
        config,
        panel,
        status,
        t,
        nameReader: (property) => nameReader(RED, config, property),
        onClose: (cleanUp) => cleanUps.push(cleanUp),
        keep: (kind, create) => residents.claim(this.id, panel, kind, create),
        emit: (msg) => (RED.nodes.getNode(this.id) as Node | null)?.send(msg),
      });
      cleanUps.push(
        panel.healthChanged.listen(() => status.update()),
        addUser(RED.nodes.getNode(String(config.chip)), this),
      );
      status.follow(panel);
      return started;
    });
    if (handler instanceof LcdError) {
      status.failed(handler);
      // These take no messages to carry the error. It waits until the flow's Catch nodes have started.
      const needsNoInput = type === 'rohm-lcd-keyscan-in' || config.format === 'clock';
      const report = setImmediate(() => needsNoInput && this.error(handler, {}));
      cleanUps.push(() => clearImmediate(report));
    }

    this.on('input', (msg, send, done) => {
      try {
        if (handler instanceof LcdError) throw handler;
        // `done` goes on unwrapped: a burst keeps one per message alive until the write. A failed write sets the status by itself.
        handler?.(msg, send, done);
      } catch (thrown) {
        const error = asLcdError(thrown, 'BAD_PAYLOAD');
        status.failed(error);
        done(error);
      }
    });
    this.on('close', () => cleanUps.forEach((cleanUp) => cleanUp()));
  });
}
