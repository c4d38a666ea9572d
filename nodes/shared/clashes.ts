import { LcdError, quote } from '../../lib/base/errors';
import { type Claim, claimOn } from '../../lib/panel/claims';
import { isBlank, type Stored } from '../../lib/values/basic';
import type { Translate } from './strings';

/** The node that has what another wants. */
export interface Holder {
  node: Stored;
  /** Its tab or its subflow. */
  place: Stored | undefined;
  /** The tab of the node that is refused. An example that is imported twice has two tabs of one name. */
  refusedPlace: Stored | undefined;
  /** If so, a copy of the chip ends the clash. */
  isOnSameChip: boolean;
}

/** The name in the palette, such as "home assistant". */
function typeLabelOf({ type }: Stored): string {
  return String(type).replace('rohm-lcd-', '').replaceAll('-', ' ');
}

function describeHolder({ node, place, refusedPlace }: Holder, t: Translate): string {
  const key = isBlank(node.name) ? 'clashUnnamedNode' : 'clashNamedNode';
  const described = t(key, { type: typeLabelOf(node), name: quote(node.name) });
  if (!place) return described;
  if (place.type === 'subflow')
    return t('clashInSubflow', { node: described, place: quote(place.name) });
  const isNamesake = place.id !== refusedPlace?.id && place.label === refusedPlace?.label;
  const tab = quote(place.label ?? place.id);
  return t(isNamesake ? 'clashOnOtherTab' : 'clashOnTab', { node: described, place: tab });
}

/** A clash's error, worded with the other node and where to find it. Any other error stays as it is. */
export function withHolderNamed(error: LcdError, holder: Holder, t: Translate): LcdError {
  const clash = error.details?.clash;
  if (!clash) return error;
  const sentences = [
    t(`clash_${clash.kind}`, { other: describeHolder(holder, t), subject: quote(clash.subject) }),
    ...(holder.isOnSameChip ? [t('clashCopyAdvice')] : []),
    t(`clashAdvice_${clash.kind}`),
  ];
  return new LcdError(error.code, sentences.join(' '), error.details);
}

/** `place` tells one Home Assistant from another. */
export function deviceClaim(place: string, panelId: string): Claim {
  const text = `Another node has the panel id ${quote(panelId)} already.`;
  return claimOn(`${place} ${panelId}`, { kind: 'panelId', subject: panelId }, 'panelId', text);
}
