import { modelNamed } from '../../../lib/chips/models';
import { CHIP_DEFAULTS, defaultCommons } from '../../../lib/chips/settings';
import type { Board } from '../../../lib/model/board';
import { isBlank, type Stored } from '../../../lib/values/basic';
import {
  glassOffBoard,
  keyNamesOnBoard,
  keysOffBoard,
  portsOffBoard,
  portsOnBoard,
} from './board-carry';
import { boardOf, inEffect, modelOf, settingsOf } from './context';
import { storable } from './glass-tools/tool';
import { BOARD_NOTES, listed } from './model-change';

/** What a board settles. They are stored blank, so that the board is their only source. */
const SETTLED = ['model', 'commons', 'vdd', 'glass', 'keyRows', 'keyDiodes'];
const NAMES = ['keyNames', 'ports'];
const BLANKS = Object.fromEntries(SETTLED.map((name) => [name, '']));

function pick(values: Stored, names: readonly string[]): Stored {
  return Object.fromEntries(names.map((name) => [name, values[name]]));
}

function notesOn(lostPorts: readonly string[], lostKeys: readonly string[]): Stored {
  const ports = listed('carryBoardPortsLost', lostPorts);
  return { [BOARD_NOTES]: [...ports, ...listed('carryBoardKeysLost', lostKeys)] };
}

/** What a property that a stored chip lacks stands for, where that depends on its board or its model. */
export function chipDefaultsFor(node: Stored): Stored {
  return isBlank(node.board) ? { commons: defaultCommons(modelOf(node)) } : BLANKS;
}

function ontoBoard(from: Stored, board: Board): Stored {
  const ports = portsOnBoard(from, modelNamed(board.settings().model));
  const keyNames = keyNamesOnBoard(from, board);
  const notes = notesOn(ports.lost, keyNames.lost);
  return { ...BLANKS, ports: ports.value, keyNames: keyNames.value, ...notes };
}

/** `circuit` is the user's own, if the form has had one. Otherwise it is the default chip with the board's fields. */
function offBoard(from: Stored, circuit: Stored | undefined): Stored {
  const base = pick(circuit ?? CHIP_DEFAULTS, SETTLED);
  const ports = portsOffBoard(from, modelOf(base));
  const keys = keysOffBoard(from, modelOf(base));
  const moved = { ...base, ...keys.value, ports: ports.value, ...notesOn(ports.lost, keys.lost) };
  const space = circuit ? undefined : settingsOf(moved)?.space;
  const glass = space && glassOffBoard(inEffect(from).glass, space);
  return glass ? { ...moved, glass: storable(glass) } : moved;
}

/**
 * What changes in the chip form along with its board. That is always worked out from where the
 * user last edited, so looking at other boards and coming back loses nothing.
 */
export class BoardChange {
  private origin: Stored = {};
  private ownCircuit: Stored | undefined;
  /** What this class last wrote. Anything else in the form means that the user has edited it. */
  private written: Stored | undefined;

  /** Undefined while the name is no board's, as when it comes from the environment. */
  to(name: unknown, values: Stored): Stored | undefined {
    const board = boardOf({ board: name });
    if (!board && !isBlank(name)) return undefined;
    if (this.isEdited(values)) this.origin = { ...values };
    if (isBlank(values.board)) this.ownCircuit = { ...values };
    this.written = this.valuesFor(name, board);
    return this.written;
  }

  private isEdited(values: Stored): boolean {
    const asJson = (each: Stored): string => JSON.stringify(pick(each, [...SETTLED, ...NAMES]));
    return !this.written || asJson(values) !== asJson(this.written);
  }

  private valuesFor(name: unknown, board: Board | undefined): Stored {
    const { origin } = this;
    if (origin.board === name)
      return { ...pick(origin, [...SETTLED, ...NAMES]), ...notesOn([], []) };
    return board ? ontoBoard(origin, board) : offBoard(origin, this.ownCircuit);
  }
}
