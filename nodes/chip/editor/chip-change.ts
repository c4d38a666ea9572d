import { carryKeyNames, carryPorts } from '../../../lib/chips/carry-over';
import { CHIP_DEFAULTS, CHIP_SCHEMA, defaultCommons } from '../../../lib/chips/settings';
import type { Board } from '../../../lib/model/board';
import type { ChipModel } from '../../../lib/model/chip';
import { isBlank, isRecord, type Stored } from '../../../lib/values/basic';
import type { Schema } from '../../../lib/values/schema';
import { asText } from '../../editor/dom';
import type { Adjuster, Follower } from '../../editor/form-spec';
import { textsNaming } from '../../editor/red';
import {
  glassOffBoard,
  keyNamesOnBoard,
  keysOffBoard,
  portsOffBoard,
  portsOnBoard,
} from './board-carry';
import { boardOf, inEffect, modelOf, settingsOf } from './context';
import { storable } from './glass-tools/tool';
import { portsInEffect } from './ports-widget';

// Flows know keys, ports and fields by name. This keeps the names when Board or Model changes.

/** What a board settles. They are stored blank, so that the board is their only source. */
const SETTLED = ['model', 'commons', 'vdd', 'glass', 'keyRows', 'keyDiodes'];
const BLANKS = Object.fromEntries(SETTLED.map((name) => [name, '']));
const CIRCUIT = [...SETTLED, 'keyNames', 'ports'];

/** Values for the form. The `carryWarnings` name what found no place, and are not stored. */
type Change = Stored & { carryWarnings: string[] };

function pick(values: Stored, names: readonly string[]): Stored {
  return Object.fromEntries(names.map((name) => [name, values[name]]));
}

/** What a property that a stored chip lacks stands for, where that depends on its board or its model. */
export function chipDefaultsFor(node: Stored): Stored {
  return isBlank(node.board) ? { commons: defaultCommons(modelOf(node)) } : BLANKS;
}

function portsOnModel(from: Stored, model: ChipModel): Change {
  const isSameFamily = modelOf(from).family === model.family;
  if (isSameFamily || !Array.isArray(from.ports)) return { ports: from.ports, carryWarnings: [] };
  const { value, lost, undimmed } = carryPorts(portsInEffect(from.ports, modelOf(from)), model);
  const carryWarnings = textsNaming({ carryPortsLost: lost, carryPortsUndimmed: undimmed });
  return { ports: value, carryWarnings };
}

function keyNamesOnModel(from: Stored, model: ChipModel): Change {
  if (!isRecord(from.keyNames)) return { keyNames: from.keyNames, carryWarnings: [] };
  const { value, lost } = carryKeyNames(from.keyNames, modelOf(from), model);
  return { keyNames: value, carryWarnings: textsNaming({ carryKeysLost: lost }) };
}

function boardWarnings(lostPorts: string[], lostKeys: string[]): string[] {
  return textsNaming({ carryBoardPortsLost: lostPorts, carryBoardKeysLost: lostKeys });
}

function ontoBoard(from: Stored, board: Board): Change {
  const ports = portsOnBoard(from, modelOf({ board: board.name }));
  const keyNames = keyNamesOnBoard(from, board);
  const carryWarnings = boardWarnings(ports.lost, keyNames.lost);
  return { ...BLANKS, ports: ports.value, keyNames: keyNames.value, carryWarnings };
}

/** Goes back to `ownCircuit` if the form has had one, and otherwise to the default chip with the board's fields. */
function offBoard(from: Stored, ownCircuit: Stored | undefined): Change {
  const circuit = pick(ownCircuit ?? CHIP_DEFAULTS, SETTLED);
  const ports = portsOffBoard(from, modelOf(circuit));
  const keys = keysOffBoard(from, modelOf(circuit));
  const carryWarnings = boardWarnings(ports.lost, keys.lost);
  const change = { ...circuit, ...keys.value, ports: ports.value, carryWarnings };
  const space = ownCircuit ? undefined : settingsOf(change)?.space;
  const glass = space && glassOffBoard(inEffect(from).glass, space);
  return glass ? { ...change, glass: storable(glass) } : change;
}

/**
 * Works out each change from the form as it was when the user last edited one of `properties`,
 * and not from the change before. So trying other boards or models and coming back loses nothing.
 */
function fromLastEdit(
  ...properties: string[]
): (values: Stored, changeOf: (from: Stored) => Change) => Change {
  const asJson = (values: Stored): string => JSON.stringify(pick(values, properties));
  let lastEdited: Stored = {};
  let lastWritten: string | undefined;
  return (values, changeOf) => {
    if (asJson(values) !== lastWritten) lastEdited = { ...values };
    const change = changeOf(lastEdited);
    lastWritten = asJson(change);
    return change;
  };
}

export function createChipFollower(): Follower {
  const changeCircuit = fromLastEdit(...CIRCUIT);
  const changePorts = fromLastEdit('ports');
  const changeKeyNames = fromLastEdit('keyNames');
  let ownCircuit: Stored | undefined;

  function followBoard(name: unknown, values: Stored): Change | undefined {
    const board = boardOf({ board: name });
    // A board that comes from the environment could be any.
    if (!board && !isBlank(name)) return undefined;
    if (isBlank(values.board)) ownCircuit = { ...values };
    return changeCircuit(values, (from) => {
      if (from.board === name) return { ...pick(from, CIRCUIT), carryWarnings: [] };
      return board ? ontoBoard(from, board) : offBoard(from, ownCircuit);
    });
  }

  function followModel(name: unknown, values: Stored): Change | undefined {
    const model = modelOf({ ...values, model: name });
    if (model === modelOf(values)) return undefined;
    const ports = changePorts(values, (from) => portsOnModel(from, model));
    const keys = changeKeyNames(values, (from) => keyNamesOnModel(from, model));
    return { ...ports, ...keys, carryWarnings: [...ports.carryWarnings, ...keys.carryWarnings] };
  }

  return (property, value, values) => {
    if (property === 'board') return followBoard(value, values);
    return property === 'model' ? followModel(value, values) : undefined;
  };
}

/** Puts the labels of the settings that the model has ruled out among the form's values. */
export const noteSetAside: Adjuster = (values, setAside) => {
  const schema: Schema = CHIP_SCHEMA;
  values.setAsideLabels = [...setAside]
    .filter(([name, value]) => asText(value) !== asText(schema[name].default))
    .map(([name]) => schema[name].label);
};

/** Empty until Board or Model has changed. */
export function changeWarnings(values: Stored): string[] {
  const { carryWarnings, setAsideLabels } = values as Record<string, string[]>;
  if (!carryWarnings) return [];
  return [...carryWarnings, ...textsNaming({ carrySettings: setAsideLabels })];
}
