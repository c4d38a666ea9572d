import { CodeEntry } from '../../../lib/features/code/code';
import { type Entity, nodeEntityOf } from './entity';
import type { Flow } from './flow';

/** Digits that leave for the flow to check have no verdict here, and so no event. */
function codeEntity(entry: CodeEntry, name: string): Entity {
  // A chip has only one code node, so a new one takes the old one's place whatever its name.
  return nodeEntityOf('event', { nodeId: entry.owner, role: 'code' }, name, {
    options: { event_types: ['accepted', 'wrong', 'locked'] },
    watchEvents: (send) =>
      entry.judged.listen((verdict) => {
        if (verdict.event === 'right') send({ event_type: 'accepted', user: verdict.user });
        else send({ event_type: verdict.event });
      }),
  });
}

export function codeEntities(flow: Flow): Entity[] {
  const entries = flow.features().filter((feature) => feature instanceof CodeEntry);
  return entries.map((entry) => codeEntity(entry, flow.nameOf(entry.owner) || 'code'));
}
