import { orUndefined } from '../../../lib/base/errors';
import { isRecord, type Stored } from '../../../lib/values/basic';
import type { Memory } from '../../../lib/memory/memory';
import { componentOf, type Entity, type Origin } from './entity';
import type { Topics } from '../topics';

/** An entity that Home Assistant has been told of. */
export interface KnownEntity {
  id: string;
  platform: string;
  origin?: Origin;
  /** As it was last announced. 0.2 did not keep that. */
  component?: Stored;
  /** `sent` until Home Assistant is known to have been running to hear it. */
  removal?: 'sent' | 'heard';
}

const SAFE_ID = /^[\w-]+$/;
/** A menu item's id holds its node's id and its topic. */
const MENU_ITEM_ID = /^(?:number|select|switch|button)_([^_]+)_(.+)$/;
const MAX_REMOVED_KEPT = 100;

const entriesOf = (stored: unknown): [string, unknown][] =>
  Object.entries(isRecord(stored) ? stored : {});

function readOrigin(id: string, stored: unknown): Origin | undefined {
  const { nodeId, role, name } = isRecord(stored) ? stored : {};
  if (typeof nodeId === 'string' && typeof role === 'string')
    return { nodeId, role, name: typeof name === 'string' ? name : undefined };
  const match = MENU_ITEM_ID.exec(id);
  return match ? { nodeId: match[1], role: match[2] } : undefined;
}

/** The file may be damaged, and the broker may hold anything. What cannot be used gives nothing. */
function readKnown(id: string, { platform, origin, component, removal }: Stored): KnownEntity[] {
  if (!SAFE_ID.test(id) || typeof platform !== 'string') return [];
  return [
    {
      id,
      platform,
      origin: readOrigin(id, origin),
      component: isRecord(component) && 'unique_id' in component ? component : undefined,
      removal: removal === 'sent' || removal === 'heard' ? removal : undefined,
    },
  ];
}

/**
 * Every entity that Home Assistant may know of, through restarts. Removing one there loses the id
 * and the name that its user gave it, so an entity keeps its id for as long as it can.
 */
export class KnownEntities {
  /** Where the device has been announced, under this prefix and earlier ones. */
  readonly configTopics: readonly string[];
  private readonly byId: Map<string, KnownEntity>;

  constructor(
    private readonly topics: Topics,
    private readonly memory: Memory,
  ) {
    const stored = memory.get(this.memoryKey);
    const { configTopics, entities } = isRecord(stored) ? stored : {};
    const earlierTopics = Array.isArray(configTopics) ? configTopics.map(String) : [];
    this.configTopics = [...new Set([...earlierTopics, topics.config])];
    const known = [
      ...entriesOf(memory.get(this.keyOfRelease02)).flatMap(([id, platform]) =>
        readKnown(id, { platform }),
      ),
      ...entriesOf(entities).flatMap(([id, each]) => (isRecord(each) ? readKnown(id, each) : [])),
    ];
    this.byId = new Map(known.map((each) => [each.id, each]));
  }

  get all(): KnownEntity[] {
    return [...this.byId.values()];
  }

  /** Whether Home Assistant has it now, as far as is known. */
  isAnnounced(id: string): boolean {
    return this.byId.has(id) && !this.byId.get(id)?.removal;
  }

  /** An announcement that the broker has kept from before, perhaps from another board. */
  noteOldAnnouncement(text: string): void {
    const old = orUndefined(() => JSON.parse(text) as unknown);
    for (const [id, component] of entriesOf(isRecord(old) && old.components)) {
      if (!isRecord(component)) continue;
      const known = this.byId.get(id);
      const stored = { ...known, platform: component.platform };
      for (const each of readKnown(id, { ...stored, component: known?.component ?? component }))
        this.byId.set(id, { ...each, removal: undefined });
    }
  }

  /** The same entities, but one whose node is a pasted copy has the id of the one that it replaces. */
  withLastingIds(entities: readonly Entity[], isNodeGone: (nodeId: string) => boolean): Entity[] {
    const ownIds = new Set(entities.map(({ id }) => id));
    let unclaimed = this.all.filter(({ id }) => !ownIds.has(id));
    return entities.map((entity) => {
      const { id, platform, origin } = entity;
      if (!origin || this.byId.has(id)) return entity;
      const earlier = findEarlier(
        unclaimed.filter((known) => known.platform === platform),
        origin,
        isNodeGone,
      );
      unclaimed = unclaimed.filter((known) => known !== earlier);
      return { ...entity, id: earlier?.id ?? id };
    });
  }

  noteAnnounced(entities: readonly Entity[]): void {
    for (const entity of entities) {
      const { id, platform, origin } = entity;
      this.byId.set(id, { id, platform, origin, component: componentOf(entity, this.topics) });
    }
  }

  /** A `removal` of undefined means that they have been announced again. */
  noteRemoval(removed: readonly KnownEntity[], removal: KnownEntity['removal']): void {
    for (const known of removed) {
      // It goes to the end, so that the oldest removals are forgotten first.
      this.byId.delete(known.id);
      this.byId.set(known.id, { ...known, removal });
    }
    const tooOld = this.all.filter((known) => known.removal).slice(0, -MAX_REMOVED_KEPT);
    for (const { id } of tooOld) this.byId.delete(id);
  }

  save(): void {
    const entities = Object.fromEntries(this.all.map(({ id, ...rest }) => [id, rest]));
    this.memory.set(this.memoryKey, { configTopics: this.configTopics, entities });
    this.memory.set(this.keyOfRelease02, undefined);
  }

  forget(): void {
    this.memory.set(this.memoryKey, undefined);
    this.memory.set(this.keyOfRelease02, undefined);
  }

  private get memoryKey(): string {
    return `home-assistant ${this.topics.base}`;
  }

  /** Under this key, release 0.2 stored only each entity's platform. */
  private get keyOfRelease02(): string {
    return `home-assistant ${this.topics.config}`;
  }
}

/** The entity whose id this one has taken over before, or else one with the same role and name whose node is gone. */
function findEarlier(
  candidates: readonly KnownEntity[],
  { nodeId, role, name }: Origin,
  isNodeGone: (nodeId: string) => boolean,
): KnownEntity | undefined {
  const inSameRole = candidates.filter(({ origin }) => origin?.role === role);
  const orphans = inSameRole.filter(
    ({ origin }) => origin && origin.name === name && isNodeGone(origin.nodeId),
  );
  return (
    inSameRole.find(({ origin }) => origin?.nodeId === nodeId) ??
    orphans.find(({ removal }) => !removal) ??
    orphans.at(-1)
  );
}
