import { LcdError, orUndefined } from '../../lib/base/errors';
import { type LevelSettings, readPortCommand } from '../../lib/panel/ports/command';
import type { Output } from '../../lib/panel/ports/output';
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
    `This message holds a key's name, which does not switch a port on. ${advice} ` +
      'In the keyscan-in node, tick only press under Send, or the release will count too.',
    { property: 'value', neededValue: hasPulse ? 'true' : 'toggle' },
  );
}

/**
 * A key that happens to be named "1" or "on" must not open a door, nor be the only key that beeps.
 * Such a name may still switch a port off, and set a light that has no Pulse.
 */
export function checkKeyName(name: unknown, output: Output, settings: LevelSettings): void {
  const hasPulse = settings.pulseSeconds > 0;
  const command = orUndefined(() => readPortCommand(name, {}, settings));
  if (!command) throw keyNameError(hasPulse);
  if (output.dimmer.percentFor(command) === 0) return;
  if (output.isSwitch || hasPulse) throw keyNameError(hasPulse);
}
