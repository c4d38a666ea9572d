import type { Board } from '../../../lib/model/board';
import type { Key } from '../../../lib/model/key-settings';
import { html } from '../../editor/dom';
import { keyGrid } from '../../editor/key-grid';
import { t } from '../../editor/red';
import { chipPath, request } from '../../editor/request';
import type { ChipView } from '../../shared/admin-api';

/** The chip misses a press shorter than its scan, and a release is noticed only after a poll and two slow scans. */
const SHORTEST_PRESS_MS = 60;
const SHORTEST_GAP_MS = 160;

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

function keyButton(
  chipId: string,
  key: Key,
  title: string,
  onError: (error: unknown) => void,
): HTMLButtonElement {
  const element = html('button', { type: 'button', class: 'red-ui-button', title }, key.name);
  let isDown = false;
  let isLatched = false;
  let sent: Promise<unknown> = Promise.resolve();
  const set = (down: boolean): void => {
    if (down === isDown) return;
    isDown = down;
    element.setAttribute('aria-pressed', String(down));
    sent = sent
      .then(() => request(chipPath(chipId, 'keys'), { key: key.number, down }))
      .then(() => pause(down ? SHORTEST_PRESS_MS : SHORTEST_GAP_MS), onError);
  };
  element.addEventListener('pointerdown', (event) => {
    element.setPointerCapture(event.pointerId);
    isLatched = event.shiftKey && !isDown;
    set(true);
  });
  for (const type of ['pointerup', 'pointercancel', 'blur'])
    element.addEventListener(type, () => isLatched || set(false));
  for (const type of ['keydown', 'keyup'] as const) {
    element.addEventListener(
      type,
      (event) => [' ', 'Enter'].includes(event.key) && set(type === 'keydown'),
    );
  }
  return element;
}

/** The simulated key matrix. A shift-click latches a key, for chords. */
export function keyPad(
  chip: ChipView,
  board: Board | undefined,
  onError: (error: unknown) => void,
): HTMLElement {
  const titleOf = ({ name, row, column }: Key): string =>
    board ? name : `${name}: KS${row} × KI${column}`;
  const grid = keyGrid(chip.keys, board, (key) => keyButton(chip.id, key, titleOf(key), onError));
  grid.setAttribute('role', 'group');
  grid.setAttribute('aria-label', t('keysOfChip', { name: chip.name }));
  return grid;
}
