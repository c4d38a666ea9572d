import type { Clash, LcdError } from '../../../lib/base/errors';
import type { Rivals } from '../../../lib/panel/claims';
import { isInstanceOf } from '../../shared/subflow-ids';

/** A flow node, from its creation to its close. */
export interface NodeStart {
  readonly id: string;
  readonly chipId: string;
  /** Why it does not run. */
  failure(): LcdError | undefined;
  tryAgain(): void;
  /** Shows it in the status. Catch hears of each failure once. */
  reportFailure(failure: LcdError): void;
}

function clashOf(node: NodeStart): Clash | undefined {
  return node.failure()?.details?.clash;
}

function report(node: NodeStart): void {
  const failure = node.failure();
  if (failure) node.reportFailure(failure);
}

/** Selection to Subflow gives a node a new running id, so it is refused in favour of its old one. */
function waitsForItself(node: NodeStart): boolean {
  const holderId = clashOf(node)?.holderId;
  return holderId !== undefined && isInstanceOf(node.id, holderId);
}

/**
 * Which flow nodes run. Nodes start in the order of their tabs, so a copy may come before the node
 * that had a key or a port. It is refused, and tried again at the end of this and every later deploy.
 */
export class NodeStarts {
  private readonly nodesById = new Map<string, NodeStart>();
  private phase: 'creating' | 'retrying' | 'over' = 'over';

  /** Call it after the node's first try. Returns the function for its close. */
  add(node: NodeStart): () => void {
    this.nodesById.set(node.id, node);
    const isFinal = this.phase === 'over' || !clashOf(node);
    if (isFinal) report(node);
    return () => void this.nodesById.delete(node.id);
  }

  has(id: string): boolean {
    return this.nodesById.has(id);
  }

  rivalsOn(chipId: string): Rivals {
    return {
      areStarting: () => this.phase !== 'over',
      mayReturn: (id) => {
        const node = this.nodesById.get(id);
        if (!node) return this.phase === 'creating';
        // A typo in a node must not hand its door or its boiler to a copy.
        const failure = node.failure();
        const hasLostItsChip = failure?.code === 'NO_CONFIG';
        return failure !== undefined && (node.chipId === chipId || hasLostItsChip);
      },
    };
  }

  beginDeploy(): void {
    this.phase = 'creating';
  }

  /** Call it once every node has been created. */
  endDeploy(): void {
    const waiting = this.refused;
    this.phase = 'retrying';
    for (const node of waiting.filter(waitsForItself)) node.tryAgain();
    for (const node of this.refused) node.tryAgain();
    // Those that give way to all others have their turn last.
    this.phase = 'over';
    for (const node of this.refused) node.tryAgain();
    for (const node of waiting) report(node);
  }

  private get refused(): NodeStart[] {
    return [...this.nodesById.values()].filter(clashOf);
  }
}

export const starts = new NodeStarts();
