import { LcdError, orUndefined } from '../../lib/base/errors';
import { type LevelSettings, readPortCommand } from '../../lib/panel/ports/command';
import type { Message } from '../runtime/flow-node';

/** A keyscan-in node sends the key's name as both payload and topic, with the time that it was held. */
export function isKeyName(value: unknown, msg: Message): boolean {
  return value === msg.topic && typeof value === 'string' && 'heldMs' in msg && 'standby' in msg;
}

/** It does not quote the name, which may be a digit of a code. */
function keyNameError(hasPulse: boolean): LcdError {
  const advice = hasPulse
    ? 'To pulse the port with each key, set Value to the boolean true.'
    : 'To switch the port with each key, set Value to the string toggle. For a beep, set Value to the boolean true, and Pulse to 0.05.';
  return new LcdError(
    'BAD_PAYLOAD',
    `This message holds a key's name, which is not a level. ${advice} ` +
      'In the keyscan-in node, tick only press under Send, or the release will count too.',
    { property: 'value', neededValue: hasPulse ? 'true' : 'toggle' },
  );
}

/** A key that is named "toggle" or "50" says what it wants, and released flows count on that. */
export function checkKeyName(name: unknown, settings: LevelSettings): void {
  const command = orUndefined(() => readPortCommand(name, {}, settings));
  if (!command) throw keyNameError(settings.pulseSeconds > 0);
}
