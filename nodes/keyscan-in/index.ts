import type { NodeAPI } from 'node-red';
import { refusal, withProperty } from '../../lib/base/errors';
import { attachKeys } from '../../lib/features/keys/attach';
import type { MaskedKeyEvent } from '../../lib/features/keys/gestures';
import { isDigitName } from '../../lib/model/key-settings';
import { featureHostOf } from '../runtime/features';
import { type FlowNodeContext, registerFlowNode } from '../runtime/flow-node';
import { quoted } from '../runtime/status-text';
import type { Translate } from '../shared/strings';

/** Everyone who can open the editor sees a status, and digits may spell a PIN. */
function describe({ name, event }: MaskedKeyEvent, t: Translate): string {
  if (name.split('+').some(isDigitName)) return t('statusDigit', { event });
  return `${quoted(name, 11)} ${event}`;
}

function startKeyscanIn(context: FlowNodeContext): undefined {
  const { config, panel, status, t, emit } = context;
  const { keys, model } = panel.chip.settings;
  if (keys.length === 0) {
    const error = refusal(
      'BAD_SETTING',
      "The chip's Key rows",
      0,
      model.keys
        ? `1 to ${model.keys.rows}, to read keys`
        : `no keyscan-in node, since the ${model.name} has no keys`,
    );
    throw withProperty('chip', error);
  }
  attachKeys(featureHostOf(context), config, (event) => {
    const { name, ...details } = event;
    // Both wait for the next turn and go in this order, so the status cannot hold up the message.
    emit({ payload: name, topic: name, ...details });
    status.good(() => describe(event, t));
  });
}

export function register(RED: NodeAPI): void {
  registerFlowNode(RED, {
    type: 'rohm-lcd-keyscan-in',
    start: startKeyscanIn,
    runsByItself: () => true,
  });
}
