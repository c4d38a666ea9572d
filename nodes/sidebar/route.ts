import type { NodeAPI } from 'node-red';
import { asLcdError, LcdError, quote } from '../../lib/base/errors';
import type { ChipPanel } from '../../lib/assembly/chip-panel';
import { isRecord, type Stored } from '../../lib/values/basic';
import { registry } from '../runtime/deploy/registry';
import { ROUTES } from '../shared/admin-api';

export interface RouteRequest {
  id: string;
  body: Stored;
  /** The panel named by `:id` in the path. Throws if it is not running. */
  panel: () => ChipPanel;
}

export type AddRoute = (
  method: 'get' | 'post',
  path: string,
  answer: (request: RouteRequest) => unknown,
) => void;

function runningPanel(id: string): ChipPanel {
  const panel = registry.panels.get(id);
  if (!panel)
    throw new LcdError('NO_CONFIG', `The chip ${quote(id)} is not running. Deploy it first.`);
  return panel;
}

/** Admin routes that answer in JSON. Reading needs the read permission, and anything that acts needs write. */
export function routeAdder(RED: NodeAPI): AddRoute {
  return (method, path, answer) => {
    const permission = RED.auth.needsPermission(
      method === 'get' ? 'rohm-lcd.read' : 'rohm-lcd.write',
    );
    RED.httpAdmin[method](`/${ROUTES}/${path}`, permission, async (request, response) => {
      try {
        const body: unknown = request.body;
        const id = String(request.params.id);
        const panel = (): ChipPanel => runningPanel(id);
        const result = answer({ id, body: isRecord(body) ? body : {}, panel });
        response.json((result instanceof Promise ? await result : result) ?? {});
      } catch (error) {
        const { code, message } = asLcdError(error, 'BAD_PAYLOAD');
        response.status(code === 'NO_CONFIG' ? 404 : 400).json({ code, message });
      }
    });
  };
}
