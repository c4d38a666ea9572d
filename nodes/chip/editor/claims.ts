import { type LcdError, orUndefined } from '../../../lib/base/errors';
import type { Stored } from '../../../lib/values/basic';
import { showsNow } from '../../../lib/features/display/options';
import { readMenuSettings } from '../../../lib/features/menu/options';
import { portTakenError } from '../../../lib/features/thermostat/attach';
import { readThermostatPort } from '../../../lib/features/thermostat/options';
import { sameKeyError } from '../../../lib/layers/dialogs';
import { secondClockError } from '../../../lib/layers/values';
import { isDigitName } from '../../../lib/model/key-settings';
import { asText } from '../../editor/dom';
import { panelIdTakenError } from '../../shared/clashes';
import { glassOfChip, keysOfChip, planOf } from './chosen-chip';

/** Something that only one node can have. */
export interface Claim {
  /** Two claims with the same text clash. */
  what: string;
  /** What the second claimant is told. */
  refusal(): LcdError;
}

function keyClaim({ chip }: Stored, key: string): Claim {
  return { what: JSON.stringify([chip, 'key', key]), refusal: () => sameKeyError(key) };
}

function menuClaims(values: Stored): Claim[] {
  const keys = keysOfChip(values);
  return keys ? readMenuSettings(values, keys).openKeys.map((key) => keyClaim(values, key)) : [];
}

function codeClaims(values: Stored): Claim[] {
  const digits =
    keysOfChip(values)
      ?.map(({ name }) => name)
      .filter(isDigitName) ?? [];
  // A chip takes one code node, also while its keys are unknown.
  return (digits.length > 0 ? digits : ['0']).map((key) => keyClaim(values, key));
}

function clockClaims(values: Stored): Claim[] {
  const { chip, format, layer, field, fieldType } = values;
  if (!showsNow(format) || (layer || 'value') !== 'value') return [];
  const name = glassOfChip(values)?.target(fieldType === 'msg' ? undefined : field).name;
  if (name === undefined) return [];
  return [{ what: JSON.stringify([chip, 'clock', name]), refusal: () => secondClockError(name) }];
}

function portClaims(values: Stored): Claim[] {
  const ports = planOf(values, 'ports')?.settings.ports;
  const port = ports && readThermostatPort(values, ports);
  if (!port) return [];
  const what = JSON.stringify([values.chip, 'port', port.name]);
  return [{ what, refusal: () => portTakenError(port.name) }];
}

/** Finds a copy, which has the same address letter for letter. The runtime finds the other spellings. */
function deviceClaims(values: Stored): Claim[] {
  const url = asText(values.url).trim();
  if (url === '') return [];
  const panelId = asText(values.panelId).trim() || asText(values.chip);
  const refusal = (): LcdError => panelIdTakenError(panelId);
  return [{ what: JSON.stringify([url, values.discoveryPrefix, panelId]), refusal }];
}

const CLAIMS_BY_TYPE = new Map<unknown, (values: Stored) => Claim[]>([
  ['rohm-lcd-menu', menuClaims],
  ['rohm-lcd-code', codeClaims],
  ['rohm-lcd-display', clockClaims],
  ['rohm-lcd-thermostat', portClaims],
  ['rohm-lcd-home-assistant', deviceClaims],
]);

/** What a node will claim as it starts. With no chip, or with wrong settings, it does not start. */
export function claimsOf(type: unknown, values: Stored): Claim[] {
  if (!RED.nodes.node(values.chip)) return [];
  return orUndefined(() => CLAIMS_BY_TYPE.get(type)?.(values)) ?? [];
}
