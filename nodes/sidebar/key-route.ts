import { LcdError } from '../../lib/base/errors';
import { findKey } from '../../lib/model/key-settings';
import { checkSwitch } from '../../lib/values/basic';
import type { AddRoute } from './route';

/** A browser that goes away in mid-press must not leave a key down for ever. */
const LONGEST_PRESS_MS = 30_000;

/** Closes or opens a switch of a simulated key matrix. From there on the press takes the real path. */
export function addKeyRoute(addRoute: AddRoute): void {
  const releases = new Map<string, NodeJS.Timeout>();
  addRoute('post', 'chips/:id/keys', ({ body, panel, id }) => {
    const { simulated, settings } = panel().chip;
    if (!simulated)
      throw new LcdError(
        'BAD_PAYLOAD',
        'Only a simulated chip has keys that can be pressed from here.',
      );
    const { number } = findKey(settings.keys, body.key);
    const isDown = checkSwitch('BAD_PAYLOAD', 'down', body.down);
    const name = `${id}/${number}`;
    const release = (): void => {
      releases.delete(name);
      simulated.keys?.set(number, false);
    };
    clearTimeout(releases.get(name));
    if (!isDown) return release();
    simulated.keys?.set(number, true);
    releases.set(name, setTimeout(release, LONGEST_PRESS_MS).unref());
  });
}
