import type { Panel } from '../../lib/panel/panel';
import { kept } from './deploy/kept';
import type { StatusLine } from './status';
import type { PathWatcher } from './value-source';

/**
 * Has the status name a path until a value has come by it. A deploy does not start the wait again,
 * since the node still holds that value.
 */
export function pathWatcherFor(
  nodeId: string,
  panel: Panel,
  status: StatusLine,
  onClose: (cleanUp: () => void) => void,
): PathWatcher {
  return (path) => {
    const key = `${nodeId} path`;
    const state = kept.claim(key, panel, path, () => ({
      hasHadValue: false,
      stop: () => undefined,
    }));
    onClose(() => kept.park(key));
    if (!state.hasHadValue) status.setAwaitedPath(path);
    return () => {
      if (state.hasHadValue) return;
      state.hasHadValue = true;
      status.setAwaitedPath(undefined);
    };
  };
}
