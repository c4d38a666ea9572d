import { closedError } from '../base/errors';
import type { Panel } from '../panel/panel';

/** A scroll or a fade begun after `close` would keep the process alive. */
export function checkOpen(panel: Panel): void {
  if (panel.isClosed) throw closedError();
}

/** Makes a change, and settles once that is on the wire. */
export function afterWrite<Result>(panel: Panel, change: () => Result): Promise<Result> {
  return new Promise((resolve, reject) => {
    checkOpen(panel);
    const result = change();
    panel.whenWritten((error) => (error ? reject(error) : resolve(result)));
  });
}

/** Changes the glass, and settles once that is on the wire, or at once if it is all covered. */
export function afterPaint(panel: Panel, change: () => void): Promise<void> {
  return new Promise((resolve, reject) => {
    const { paintCount } = panel.screen;
    checkOpen(panel);
    change();
    panel.whenPainted(paintCount, (error) => (error ? reject(error) : resolve()));
  });
}
