import type { Node, NodeMessage } from 'node-red';
import type { LcdError } from '../../lib/base/errors';
import type { DeviceScreen } from '../../lib/model/device';
import { reportCopyFailure } from './safe-send';

export type Done = (error?: LcdError) => void;

/** Gives an error to Catch and keeps it out of the log, if it should. Returns whether it has. */
export type QuietReport = (error: LcdError, msg: NodeMessage) => boolean;

interface Waiting {
  messages: NodeMessage[];
  dones: Done[];
}

/** Tells Node-RED that one node's messages are done. */
export class Finisher {
  /** New messages join `newer`, which becomes `older` once all of those are done. */
  private older: Waiting = { messages: [], dones: [] };
  private newer: Waiting = { messages: [], dones: [] };
  private finishedCount = 0;

  constructor(
    private readonly node: Node,
    private readonly reportQuietly: QuietReport,
  ) {}

  finish(msg: NodeMessage, nodeRedDone: Done, error?: LcdError): void {
    try {
      if (!error || !this.reportQuietly(error, msg)) nodeRedDone(error);
    } catch (thrown) {
      reportCopyFailure(this.node, thrown);
    }
  }

  /**
   * A screen calls its waiters in order, so one function can stand for all of a node's messages.
   * Keeping a function for each until the write would make a burst a tenth slower.
   */
  finishAfterWrite(screen: DeviceScreen, msg: NodeMessage, nodeRedDone: Done): void {
    this.newer.messages.push(msg);
    this.newer.dones.push(nodeRedDone);
    screen.flush(this.finishOldest);
  }

  private readonly finishOldest = (error?: LcdError): void => {
    if (this.finishedCount === 0) {
      this.older = this.newer;
      this.newer = { messages: [], dones: [] };
    }
    const { messages, dones } = this.older;
    const index = this.finishedCount;
    this.finishedCount++;
    if (this.finishedCount === messages.length) {
      this.finishedCount = 0;
      this.older = { messages: [], dones: [] };
    }
    this.finish(messages[index], dones[index], error);
  };
}
