import { LcdError } from '../../lib/base/errors';
import type { FeatureHost } from '../../lib/panel/feature-host';
import { isInstanceOf } from '../shared/subflow-ids';
import { isEnabledInFlows, isInFlows } from './config';
import { starts } from './deploy/starts';
import type { FlowNodeContext } from './flow-node';

export function featureHostOf({ RED, node, panel, keep, onClose }: FlowNodeContext): FeatureHost {
  return {
    id: node.id,
    panel,
    keep,
    onClose,
    rivals: starts.rivalsOn(panel.home.id),
    predecessors: {
      hasLeft: (id) => !starts.has(id) && !isEnabledInFlows(RED, id),
      isDisabled: (id) => isInFlows(RED, id),
      wasOwnId: (id) => isInstanceOf(node.id, id),
    },
    // The nodes that it sends to may start later in the same turn.
    afterStart(action) {
      const immediate = setImmediate(action);
      onClose(() => clearImmediate(immediate));
    },
  };
}

/** The same function, whose errors say `msg.topic` where the library's say `topic`. */
export function withMessageWording<Given extends unknown[], Result>(
  handle: (...given: Given) => Result,
): (...given: Given) => Result {
  return (...given) => {
    try {
      return handle(...given);
    } catch (error) {
      if (!(error instanceof LcdError) || !error.details?.textWithPrefix) throw error;
      throw new LcdError(error.code, error.details.textWithPrefix('msg.'), error.details);
    }
  };
}
