import { NOTICE_EVENTS } from '../../../lib/layers/notices';
import { OfferedDisplay } from '../../display/offered';
import { type Control, type Entity, nodeEntityOf, textParts } from './entity';
import type { Flow } from './flow';

function commandsOf(offered: OfferedDisplay): Control {
  return {
    obey: (command, { mayBeOld }) => offered.give(command, mayBeOld),
    // A flow may switch something when a countdown ends, so a reconnect must not start one.
    switchesOn: () => offered.display.settings.formatting.format === 'countdown',
  };
}

function noticeEntities(offered: OfferedDisplay, name: string): Entity[] {
  const nodeId = offered.display.id;
  return [
    nodeEntityOf('notify', { nodeId, role: 'offered', name }, name, commandsOf(offered)),
    nodeEntityOf('event', { nodeId, role: 'answer', name }, `${name} answer`, {
      options: { event_types: NOTICE_EVENTS },
      watchEvents: (send) => offered.answered.listen((event) => send({ event_type: event })),
    }),
  ];
}

function textEntity(offered: OfferedDisplay, name: string): Entity {
  const { id: nodeId, changed } = offered.display;
  return nodeEntityOf('text', { nodeId, role: 'offered', name }, name, {
    ...textParts(() => offered.shownText),
    ...commandsOf(offered),
    changes: [changed, offered.changed],
  });
}

/** It must differ from the name of the field's own entity. */
function defaultNameOf({ display: { settings } }: OfferedDisplay): string {
  const { label, field, layer } = settings;
  if (label !== '') return label;
  return `${typeof field === 'string' && field !== '' ? field : 'display'} ${layer}`;
}

export function displayEntities(flow: Flow): Entity[] {
  const displays = flow.features().filter((feature) => feature instanceof OfferedDisplay);
  return displays.flatMap((offered) => {
    const { id, settings } = offered.display;
    const name = flow.nameOf(id) || defaultNameOf(offered);
    return settings.layer === 'notice' ? noticeEntities(offered, name) : textEntity(offered, name);
  });
}
