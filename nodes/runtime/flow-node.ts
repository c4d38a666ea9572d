import type { Node, NodeAPI, NodeMessage } from 'node-red';
import { asLcdError, LcdError } from '../../lib/base/errors';
import { systemClock } from '../../lib/base/system-clock';
import type { ShowModifiers } from '../../lib/features/display/options';
import type { ChipPanel } from '../../lib/assembly/chip-panel';
import type { DeviceScreen } from '../../lib/model/device';
import type { PortModifiers } from '../../lib/panel/ports/command';
import { attempt } from './attempt';
import { explainClash } from './clashes';
import { resourceOf, type StoredNode } from './config';
import { addUser, mayLogFault } from './faults';
import { type Done, Finisher } from './finisher';
import { offerToCatch } from './node-red-internals';
import { LateValues, type ValueReader } from './late-values';
import { registry } from './deploy/registry';
import { type KeptAcrossDeploys, kept, requests } from './deploy/kept';
import { starts } from './deploy/starts';
import { MissingValue } from './payload-path';
import { RequestTimes } from './request-times';
import { catchCopyFailure } from './safe-send';
import { StatusLine } from './status';
import { type PathWatcher, readPayloadOf, valueSourceOf } from './value-source';
import { type Translate, translator } from '../shared/strings';
import type { ValueSchema } from '../shared/value-options';

export type Message = NodeMessage &
  ShowModifiers &
  PortModifiers & {
    action?: unknown;
    night?: unknown;
    event?: string;
    user?: string;
    /** True on a value that this package sends again because its node has started. */
    lcdRestore?: unknown;
  };

/** One message, or one for each output. */
type Outgoing = Message | (Message | null)[];

type Keep = <Kind extends KeptAcrossDeploys>(kind: string, create: () => Kind) => Kind;

export interface FlowNodeContext {
  RED: NodeAPI;
  node: Node;
  config: StoredNode;
  panel: ChipPanel;
  status: StatusLine;
  t: Translate;
  onClose: (cleanUp: () => void) => void;
  /** What this node had of this kind on the panel before the deploy, or else a new one. */
  keep: Keep;
  /** Sends from whichever node has this one's id now, so that it also works after a deploy. */
  emit: (outgoing: Outgoing) => void;
  /** Gives Catch an error that no incoming message has caused. */
  raise: (error: LcdError, msg: Message) => void;
}

type Send = (msg: Message) => void;

/**
 * May throw for bad input. Otherwise it calls `done` once, or it returns the screen that it has
 * painted, and the message is done once that is written.
 */
export type InputHandler = (
  msg: Message,
  send: Send,
  done: Done,
  /** Call it before changing anything: it ends the handling of a message that lacks its value. */
  valueOf: ValueReader,
  /** On the monotonic clock: when its request was made, or when it came if it has had to wait for its value. */
  cameAtMs?: number,
) => DeviceScreen | void;

export interface FlowNodeKind {
  type: string;
  /** Throws if the node cannot run. Returns its handler, if it has an input. */
  start(context: FlowNodeContext): InputHandler | undefined;
  /** Whether it works without input. If so, a failed start goes to Catch at once, and not only with a message. */
  runsByItself?(config: StoredNode): boolean;
  /** Whether it has the properties `value` and `valueType`. */
  choosesValue?: boolean;
  /** Their label and the types that it takes. By default VALUE_SCHEMA. */
  valueSchema?: ValueSchema;
  credentials?: Record<string, { type: 'text' | 'password' }>;
}

/**
 * Has the status name a path until a value has come by it. A deploy does not start the wait again,
 * since the node still holds that value.
 */
function pathWatcherFor(keep: Keep, status: StatusLine): PathWatcher {
  return (path) => {
    const state = keep(`path ${path}`, () => ({ hasHadValue: false, stop: () => undefined }));
    if (!state.hasHadValue) status.setAwaitedPath(path);
    return () => {
      if (state.hasHadValue) return;
      state.hasHadValue = true;
      status.setAwaitedPath(undefined);
    };
  };
}

const requestTimes = new RequestTimes(systemClock);

/** What a node sends while a request is being delivered to it carries that request's time. */
function markIfRequest(RED: NodeAPI, outgoing: Outgoing): void {
  const { madeAtMs } = requests;
  if (madeAtMs === undefined) return;
  for (const msg of [outgoing].flat()) {
    if (!msg) continue;
    msg._msgid ??= RED.util.generateId();
    requestTimes.note(msg._msgid, madeAtMs);
  }
}

function startFlowNode(RED: NodeAPI, node: Node, config: StoredNode, kind: FlowNodeKind): void {
  const t = translator((id) => RED._(id));
  const status = new StatusLine(node, t);
  const cleanUps: (() => void)[] = [];
  const cleanUp = (): void => cleanUps.splice(0).forEach((each) => each());
  /** Past the log's limit, the panel's fault goes to Catch alone. Returns whether it has been dealt with so. */
  const reportUnlogged = (reporter: Node, error: LcdError, msg: Message): boolean => {
    if (error !== registry.panels.get(String(config.chip))?.fault) return false;
    if (mayLogFault(reporter)) return false;
    return offerToCatch(reporter, error, msg) !== undefined;
  };
  let source: ValueReader | LateValues = readPayloadOf;
  const onClose = (action: () => void): void => void cleanUps.push(action);
  const withCurrentNode = (use: (current: Node) => void): void =>
    kept.whenFlowsRun(() => {
      const current = RED.nodes.getNode(node.id) as Node | null;
      if (current) catchCopyFailure(current, () => use(current));
    });
  const start = (): InputHandler | undefined => {
    // Config nodes start before the nodes that use them, so every chip has made its claim by now.
    registry.grantClaims();
    const panel = resourceOf<ChipPanel>(RED, config, 'chip');
    const keep: Keep = (name, create) => kept.claim(node.id, panel, name, create);
    const watchPath = pathWatcherFor(keep, status);
    if (kind.choosesValue) source = valueSourceOf(RED, node, config, watchPath, kind.valueSchema);
    const started = kind.start({
      RED,
      node,
      config,
      panel,
      status,
      t,
      onClose,
      keep,
      emit(outgoing) {
        markIfRequest(RED, outgoing);
        withCurrentNode((current) => current.send(outgoing));
      },
      raise: (error, msg) =>
        withCurrentNode((current) => {
          if (!reportUnlogged(current, error, msg)) current.error(error, msg);
        }),
    });
    cleanUps.push(addUser(RED.nodes.getNode(String(config.chip)), node));
    status.follow(panel);
    return started;
  };
  let handler: InputHandler | LcdError | undefined;
  const tryToStart = (): void => {
    cleanUp();
    status.forgetFailure();
    handler = attempt(start);
    if (!(handler instanceof LcdError)) return;
    // A node that could not start keeps nothing, however far it got.
    kept.park(node.id);
    source = readPayloadOf;
    handler = explainClash(RED, config, handler, t);
  };
  let reportedText: string | undefined;
  let pendingReport: NodeJS.Immediate | undefined;
  const reportFailure = (failure: LcdError): void => {
    status.failed(failure);
    if (!kind.runsByItself?.(config) || failure.message === reportedText) return;
    reportedText = failure.message;
    // The report waits until the flow's Catch nodes have started.
    pendingReport = setImmediate(() => node.error(failure, {}));
  };
  tryToStart();
  const forgetStart = starts.add({
    id: node.id,
    chipId: String(config.chip),
    failure: () => (handler instanceof LcdError ? handler : undefined),
    tryAgain: tryToStart,
    reportFailure,
  });
  node.on('close', (done: () => void) => {
    const finish = (): void => {
      forgetStart();
      clearImmediate(pendingReport);
      status.stop();
      kept.park(node.id);
      cleanUp();
      done();
    };
    if (source instanceof LateValues) source.close(finish);
    else finish();
  });
  kept.whenFlowsRun(() => status.repeat());

  // One for all messages, since a burst's time goes mostly into what each message allocates.
  const send: Send = (sent) => catchCopyFailure(node, () => node.send(sent));
  const finisher = new Finisher(node, (error, msg) => reportUnlogged(node, error, msg));
  const handle = (
    msg: Message,
    nodeRedDone: Done,
    valueOf: ValueReader,
    cameAtMs?: number,
  ): void => {
    const done: Done = (error) => finisher.finish(msg, nodeRedDone, error);
    try {
      if (handler instanceof LcdError) throw handler;
      const screen = handler?.(msg, send, done, valueOf, cameAtMs);
      if (screen) finisher.finishAfterWrite(screen, msg, nodeRedDone);
    } catch (thrown) {
      if (thrown instanceof MissingValue) return done();
      const error = asLcdError(thrown, 'BAD_PAYLOAD');
      status.failed(error);
      done(error);
    }
  };
  const handleLater = (values: LateValues, msg: Message, done: Done, madeAtMs?: number): void =>
    values.request(msg, (valueOf, cameAtMs) => handle(msg, done, valueOf, madeAtMs ?? cameAtMs));
  node.on('input', (msg, _send, done) => {
    const madeAtMs = requestTimes.of(msg);
    if (source instanceof LateValues) handleLater(source, msg, done, madeAtMs);
    else handle(msg, done, source, madeAtMs);
  });
}

/** For every node that uses a chip: finding the panel, the status, and turning each failure into a Catch. */
export function registerFlowNode(RED: NodeAPI, kind: FlowNodeKind): void {
  function FlowNode(this: Node, config: StoredNode): void {
    RED.nodes.createNode(this, config);
    startFlowNode(RED, this, config, kind);
  }
  RED.nodes.registerType(kind.type, FlowNode, { credentials: kind.credentials });
}
