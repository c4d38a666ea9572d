import { PORT_CONTROL_SCHEMA } from '../../lib/features/port/options';
import { LEVEL_SCHEMA } from '../../lib/panel/ports/command';
import { isBlank, type Stored } from '../../lib/values/basic';
import * as option from '../../lib/values/schema';
import { VALUE_SCHEMA } from '../shared/value-options';

export const PWM_GPO_SCHEMA = option.defineSchema({
  port: option.unchecked('Port'),
  portType: option.unchecked('Port', 'str', { hasRow: false }),
  ...VALUE_SCHEMA,
  ...LEVEL_SCHEMA,
  ...PORT_CONTROL_SCHEMA,
  levelOnly: option.flag('Level only', false, {
    hint: 'A message with a payload sets only the level. Its msg.night and msg.action are left to other nodes.',
  }),
});

/** Release 0.1 knew no night and no idleness, so its nodes have none of those properties. */
export function isOfFirstRelease(stored: Stored): boolean {
  return Object.keys(PORT_CONTROL_SCHEMA).every((name) => stored[name] === undefined);
}

/** A flow of release 0.1 may use `msg.night` and `msg.action` for something else. */
export function readLevelOnly(stored: Stored): boolean {
  if (isBlank(stored.levelOnly)) return isOfFirstRelease(stored);
  return option.readOption(PWM_GPO_SCHEMA.levelOnly, stored);
}
