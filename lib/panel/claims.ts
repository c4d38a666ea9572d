import { type Clash, LcdError, quote } from '../base/errors';
import type { Memory } from '../memory/memory';
import { isDigitName } from '../model/key-settings';
import type { PortSettings } from '../model/port-settings';

/** Something that only one feature can have. */
export interface Claim {
  /** Two claims with the same name clash. It is also part of a key in the memory. */
  name: string;
  /** What a feature is told that does not get it. */
  refusal(holderId?: string): LcdError;
}

export function claimOn(name: string, clash: Clash, property: string, text: string): Claim {
  return {
    name,
    refusal: (holderId) =>
      new LcdError('BAD_SETTING', text, { property, clash: { ...clash, holderId } }),
  };
}

function digitClaim(name: string): Claim {
  const text =
    'Another node on this chip opens on the digit keys already. One code node can hold several codes.';
  return claimOn(name, { kind: 'digitKeys' }, 'chip', text);
}

export function keyClaim(key: string): Claim {
  const name = `key ${key}`;
  if (isDigitName(key)) return digitClaim(name);
  const text = `Another node on this chip opens on the key ${quote(key)} already. Give one of them another key, or none.`;
  return claimOn(name, { kind: 'key', subject: key }, 'openKey', text);
}

/** A chip takes one code entry. Its keys are claimed as well, since a menu can open on a digit. */
export function keypadClaims(digitKeys: readonly string[]): Claim[] {
  return [digitClaim('keypad'), ...digitKeys.map(keyClaim)];
}

export function clockClaim(field: string): Claim {
  const text = `Field ${quote(field)} has a clock already. Give this one another field.`;
  return claimOn(`clock ${field}`, { kind: 'clock', subject: field }, 'field', text);
}

/** It goes by the port's pin, which stays the same when the port is renamed. */
export function portClaim({ name, spec }: PortSettings): Claim {
  const text = `Another thermostat switches the port ${quote(name)} already. Give this one another port, or none.`;
  return claimOn(spec.name, { kind: 'port', subject: name }, 'port', text);
}

/** What a host knows whose features start in an order that can change, as Node-RED's nodes do. */
export interface Rivals {
  /** Whether some have yet to start. A feature that is refused meanwhile is attached again later. */
  areStarting(): boolean;
  /** Whether this feature does not run now, and may still come to claim what it had. */
  mayReturn(id: string): boolean;
}

export interface Claimant {
  readonly id: string;
  /** Without it, the first feature to ask for a thing gets it. */
  readonly rivals?: Rivals;
  onClose(release: () => void): void;
}

/**
 * Who has each thing that only one feature can have. The one that had a thing keeps it, through
 * edits and restarts, until it has gone or no longer asks for it.
 */
export class Claims<Kind extends Claim = Claim> {
  private readonly heldByName = new Map<string, { claim: Kind; holderId: string }>();

  /** The memory has the last holder of each thing, under `keyPrefix` and the claim's name. */
  constructor(
    private readonly memory: Memory,
    private readonly keyPrefix: string,
  ) {}

  get held(): Kind[] {
    return [...this.heldByName.values()].map(({ claim }) => claim);
  }

  /** Gives the claimant all of these until it closes. Throws if another has one of them. */
  take(claimant: Claimant, claims: readonly Kind[]): void {
    this.forgetAllBut(claimant, claims);
    this.hold(claimant, claims);
    if (!claimant.rivals) return;
    for (const { name } of claims) this.memory.set(this.keyPrefix + name, claimant.id);
  }

  /** The same for a feature that cannot do its job, and so gives way to any that starts with it. */
  takeIfUnwanted(claimant: Claimant, claims: readonly Kind[]): void {
    this.forgetAllBut(claimant, []);
    if (claimant.rivals?.areStarting()) throw claims[0].refusal();
    this.hold(claimant, claims);
  }

  lastHolderOf({ name }: Claim): string | undefined {
    const id = this.memory.get(this.keyPrefix + name);
    return typeof id === 'string' ? id : undefined;
  }

  private hold(claimant: Claimant, claims: readonly Kind[]): void {
    for (const claim of claims) {
      const held = this.heldByName.get(claim.name);
      const holderId = held?.holderId ?? this.awaitedHolderOf(claim, claimant);
      if (holderId !== undefined) throw claim.refusal(holderId);
    }
    for (const claim of claims) {
      this.heldByName.set(claim.name, { claim, holderId: claimant.id });
      claimant.onClose(() => this.heldByName.delete(claim.name));
    }
  }

  private awaitedHolderOf(claim: Claim, { id, rivals }: Claimant): string | undefined {
    const holderId = this.lastHolderOf(claim);
    if (holderId === undefined || holderId === id) return undefined;
    return rivals?.mayReturn(holderId) ? holderId : undefined;
  }

  /** Also for a claimant that is then refused, or two that swap their keys would wait for each other. */
  private forgetAllBut({ id }: Claimant, claims: readonly Claim[]): void {
    const { memory, keyPrefix } = this;
    const wantedKeys = claims.map(({ name }) => keyPrefix + name);
    for (const key of memory.keys()) {
      const isUnwanted = key.startsWith(keyPrefix) && !wantedKeys.includes(key);
      if (isUnwanted && memory.get(key) === id) memory.set(key, undefined);
    }
  }
}
