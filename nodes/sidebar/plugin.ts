import type { NodeAPI } from 'node-red';
import type { ChipPanel } from '../../lib/assembly/chip-panel';
import { systemClock } from '../../lib/base/system-clock';
import { registry } from '../runtime/deploy/registry';
import { CHIPS_TOPIC, type FaultView, LIVE_TOPIC, type LiveView } from '../shared/admin-api';
import { addBringUpRoutes } from './bring-up-routes';
import { Feed } from './feed';
import { addKeyRoute } from './key-route';
import { routeAdder } from './route';
import { chipViewOf, liveViewOf } from './views';

export = function registerSidebar(RED: NodeAPI): void {
  const feeds = new Map<string, Feed>();
  const announce = (topic: string): void => RED.comms.publish(topic, {}, false);
  let isListAnnounced = false;

  registry.changed.listen((id) => {
    const panel = registry.panels.get(id);
    feeds.get(id)?.stop();
    feeds.delete(id);
    if (panel) feeds.set(id, new Feed(panel, systemClock, () => announce(LIVE_TOPIC + id)));
    // A deploy changes every chip at once, and one notice will do.
    if (isListAnnounced) return;
    isListAnnounced = true;
    setImmediate(() => {
      isListAnnounced = false;
      announce(CHIPS_TOPIC);
    });
  });

  const addRoute = routeAdder(RED);
  const snapshot = (id: string, panel: ChipPanel): LiveView =>
    feeds.get(id)?.fetch() ?? liveViewOf(panel);
  addRoute('get', 'chips', () =>
    [...registry.panels].map(([id, panel]) => chipViewOf(id, panel, snapshot(id, panel))),
  );
  addRoute('get', 'chips/:id/live', ({ id, panel }) => snapshot(id, panel()));
  addRoute('get', 'faults', (): FaultView[] =>
    [...registry.faults].map(([id, { name, error, nodeId }]) => ({
      id,
      name,
      nodeId,
      message: error.message,
      property: error.details?.property,
      refusedValue: error.details?.refused?.value,
    })),
  );
  addBringUpRoutes(addRoute);
  addKeyRoute(addRoute);
};
