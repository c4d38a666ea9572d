import { orUndefined } from '../../../lib/base/errors';
import type { Stored } from '../../../lib/values/basic';
import { showsNow } from '../../../lib/features/display/options';
import { readMenuSettings } from '../../../lib/features/menu/options';
import { readThermostatPort } from '../../../lib/features/thermostat/options';
import { isDigitName } from '../../../lib/model/key-settings';
import {
  type Claim,
  clockClaim,
  keyClaim,
  keypadClaims,
  portClaim,
} from '../../../lib/panel/claims';
import { asText } from '../../editor/dom';
import { type EditorNode, t } from '../../editor/red';
import { deviceClaim, withHolderNamed } from '../../shared/clashes';
import { enabledNodes, glassOfChip, keysOfChip, planOf } from './chosen-chip';

// Finds before Deploy the clashes that the runtime would find after it, from the same claims.

/** The form compares the nodes of all chips, so the name of a claim must say which chip it is on. */
function onChip({ chip }: Stored, claims: Claim[]): Claim[] {
  return claims.map((claim) => ({ ...claim, name: `${asText(chip)} ${claim.name}` }));
}

function menuClaims(values: Stored): Claim[] {
  const keys = keysOfChip(values);
  return keys ? onChip(values, readMenuSettings(values, keys).openKeys.map(keyClaim)) : [];
}

function codeClaims(values: Stored): Claim[] {
  const digits =
    keysOfChip(values)
      ?.map(({ name }) => name)
      .filter(isDigitName) ?? [];
  return onChip(values, keypadClaims(digits));
}

function clockClaims(values: Stored): Claim[] {
  const { format, layer, field, fieldType } = values;
  if (!showsNow(format) || (layer || 'value') !== 'value') return [];
  const name = glassOfChip(values)?.target(fieldType === 'msg' ? undefined : field).name;
  return name === undefined ? [] : onChip(values, [clockClaim(name)]);
}

function portClaims(values: Stored): Claim[] {
  const ports = planOf(values, 'ports')?.settings.ports;
  const port = ports && readThermostatPort(values, ports);
  return port ? onChip(values, [portClaim(port)]) : [];
}

/** Finds a copy, which has the same address letter for letter. The runtime finds the other spellings. */
function deviceClaims(values: Stored): Claim[] {
  const url = asText(values.url).trim();
  if (url === '') return [];
  const panelId = asText(values.panelId).trim() || asText(values.chip);
  return [deviceClaim(`${url} ${asText(values.discoveryPrefix)}`, panelId)];
}

const CLAIMS_BY_TYPE = new Map<unknown, (values: Stored) => Claim[]>([
  ['rohm-lcd-menu', menuClaims],
  ['rohm-lcd-code', codeClaims],
  ['rohm-lcd-display', clockClaims],
  ['rohm-lcd-thermostat', portClaims],
  ['rohm-lcd-home-assistant', deviceClaims],
]);

/** What a node will claim as it starts. With no chip, or with wrong settings, it does not start. */
function claimsOf(type: unknown, values: Stored): Claim[] {
  if (!RED.nodes.node(values.chip)) return [];
  return orUndefined(() => CLAIMS_BY_TYPE.get(type)?.(values)) ?? [];
}

export interface Rivalry {
  rival: EditorNode;
  claim: Claim;
}

/** The other nodes that claim something that this one does. Those on its own tab come first. */
export function rivalriesOf(values: Stored): Rivalry[] {
  const node = RED.nodes.node(values.id);
  const claims = claimsOf(node?.type, values);
  if (claims.length === 0) return [];
  const others = enabledNodes().filter(({ id }) => id !== values.id);
  const rivalries = others.flatMap((rival) => {
    const taken = claimsOf(rival.type, rival).map(({ name }) => name);
    const claim = claims.find(({ name }) => taken.includes(name));
    return claim ? [{ rival, claim }] : [];
  });
  const isNear = ({ rival }: Rivalry): boolean => rival.z === node?.z;
  return [...rivalries.filter(isNear), ...rivalries.filter((each) => !isNear(each))];
}

/** Throws what the runtime would, if this node were to start after its rival. */
export function checkNoClash(values: Stored): void {
  const rivalry = rivalriesOf(values).at(0);
  if (!rivalry) return;
  const { rival, claim } = rivalry;
  const place = RED.nodes.workspace(rival.z);
  const refusedPlace = RED.nodes.workspace(RED.nodes.node(values.id)?.z);
  const holder = { node: rival, place, refusedPlace, isOnSameChip: rival.chip === values.chip };
  throw withHolderNamed(claim.refusal(), holder, t);
}
