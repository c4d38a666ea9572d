import type { Node, NodeStatus } from 'node-red';
import { Alarm } from '../../lib/base/clock';
import type { LcdError } from '../../lib/base/errors';
import type { ChipPanel } from '../../lib/assembly/chip-panel';
import { systemClock } from '../../lib/base/system-clock';
import type { Translate } from '../shared/strings';
import { failureText } from './failure-text';

const MIN_INTERVAL_MS = 100;

/** A node's status: the panel's fault if it has one, else what the node last reported. At most ten a second. */
export class StatusLine {
  private panel: ChipPanel | undefined;
  private stopFollowing: (() => void) | undefined;
  /** A function, so that a burst of messages builds only the statuses that are shown. */
  private latest: (() => NodeStatus) | undefined;
  private awaitedPath: string | undefined;
  private readonly pause = new Alarm(systemClock);
  private needsUpdate = false;
  private isStopped = false;
  private shown = '';

  constructor(
    private readonly node: Node,
    private readonly t: Translate,
  ) {}

  follow(panel: ChipPanel): void {
    this.panel = panel;
    this.stopFollowing = panel.healthChanged.listen(() => this.update());
    this.update();
  }

  /** The status waits for the next turn, so that the frame or the message goes out ahead of it. */
  tell(latest: () => NodeStatus): void {
    this.latest = latest;
    this.updateSoon();
  }

  /** While a path is awaited, it is named in place of all but a failure. */
  setAwaitedPath(path: string | undefined): void {
    this.awaitedPath = path;
    this.updateSoon();
  }

  good(text: () => string): void {
    this.tell(() => ({ fill: 'green', shape: 'dot', text: text() }));
  }

  failed(error: LcdError): void {
    this.latest = () => this.statusOf(error);
    this.update();
  }

  /** For a node that is about to try its start again. */
  forgetFailure(): void {
    this.latest = undefined;
  }

  update(): void {
    this.needsUpdate = true;
    if (this.pause.isSet || this.isStopped) return;
    const status = this.current();
    const key = JSON.stringify(status);
    this.needsUpdate = false;
    if (key !== this.shown) this.node.status(status);
    this.shown = key;
    this.pause.set(MIN_INTERVAL_MS, () => this.catchUp());
  }

  /** Sends the status again, since Status nodes miss one that is set while their flow is starting. */
  repeat(): void {
    this.shown = '';
    this.update();
  }

  stop(): void {
    this.isStopped = true;
    this.stopFollowing?.();
    this.pause.cancel();
  }

  private updateSoon(): void {
    if (this.needsUpdate) return;
    this.needsUpdate = true;
    if (!this.pause.isSet) systemClock.soon(() => this.catchUp());
  }

  private catchUp(): void {
    if (this.needsUpdate) this.update();
  }

  private current(): NodeStatus {
    const { panel, t, awaitedPath: path } = this;
    if (panel?.fault) return this.statusOf(panel.fault);
    const latest = this.latest?.();
    if (path !== undefined && latest?.fill !== 'red')
      return { fill: 'yellow', shape: 'ring', text: t('statusNoValueAt', { path }) };
    if (latest) return latest;
    if (!panel?.isOnline) return { fill: 'yellow', shape: 'ring', text: t('statusStarting') };
    return {
      fill: 'green',
      shape: 'ring',
      text: t(panel.chip.simulated ? 'statusSimulated' : 'statusReady'),
    };
  }

  private statusOf(error: LcdError): NodeStatus {
    return { fill: 'red', shape: 'ring', text: failureText(error, this.node.type, this.t) };
  }
}
