import { BUS_DEFAULTS } from '../../../lib/bus/settings';
import { isBlank, isRecord, type Stored } from '../../../lib/values/basic';
import { asText } from '../../editor/dom';
import { isEnvReference } from '../../editor/environment';
import {
  addConfigNode,
  additionOf,
  chooseConfigNode,
  editNode,
  joinSaveStep,
} from '../../editor/flow-edits';
import { configNodes, type EditorNode } from '../../editor/red';

// Which bus a chip will be on once its form is saved. Until then no bus is touched, so Cancel cancels.

export const CHIP_TYPE = 'rohm-lcd-chip';
export const BUS_TYPE = 'rohm-lcd-bus';
export const BUS_SELECTOR = '#node-config-input-bus';
export const SIMULATOR = { transport: 'simulator' };

/** The enabled buses that belong to no one tab or subflow. */
const globalBuses = (): EditorNode[] => configNodes(BUS_TYPE).filter((bus) => !bus.z && !bus.d);

/** A bus on which one more chip is in no other's way: a simulated one, or one with no chips. */
export function spareBus(): EditorNode | undefined {
  return globalBuses().find(
    (bus) => hasWiring(bus, SIMULATOR) || otherChipsOn(bus, {}).length === 0,
  );
}

export function otherChipsOn(bus: Stored | undefined, chip: Stored): EditorNode[] {
  if (bus?.id === undefined) return [];
  return configNodes(CHIP_TYPE).filter((other) => other.bus === bus.id && other.id !== chip.id);
}

export function hasWiring(bus: Stored, wiring: Stored): boolean {
  const defaults: Stored = BUS_DEFAULTS;
  return Object.entries(wiring).every(
    ([name, value]) => asText(isBlank(bus[name]) ? defaults[name] : bus[name]) === asText(value),
  );
}

/** The form's value that asks for a bus with these properties. It is not stored with the node. */
export function busRequest(wiring: Stored, { bus, board }: Stored): Stored {
  return { busRequest: { wiring, bus, board } };
}

/** A request ends when another bus or board is chosen. */
export function requestedWiring({ busRequest: request, bus, board }: Stored): Stored | undefined {
  const stillHolds = isRecord(request) && request.bus === bus && request.board === board;
  return stillHolds ? (request.wiring as Stored) : undefined;
}

/**
 * The bus that has this wiring, or that will be given it. Undefined if it takes a new one, because
 * a bus that other chips are on is never changed.
 */
export function busFor(wiring: Stored, values: Stored): EditorNode | undefined {
  const own = RED.nodes.node(values.bus);
  if (own && hasWiring(own, wiring)) return own;
  const isFree = own && otherChipsOn(own, values).length === 0;
  const match = globalBuses().find((bus) => hasWiring(bus, wiring));
  // Two buses cannot have the same wires, but there can be any number of simulators.
  const mustShare = match && wiring.transport !== 'simulator';
  return isFree && !mustShare ? own : match;
}

/** The properties of a chip's bus, as they will be once the chip's form is saved. */
export function busOf(values: Stored): Stored | undefined {
  const wiring = requestedWiring(values);
  if (wiring) return { ...busFor(wiring, values), ...wiring };
  return RED.nodes.node(values.bus) ?? undefined;
}

function provideBus(wiring: Stored, values: Stored): EditorNode {
  const existing = busFor(wiring, values);
  const bus = existing ?? addConfigNode(BUS_TYPE, wiring);
  if (!existing) joinSaveStep(additionOf(bus));
  else if (!hasWiring(bus, wiring)) joinSaveStep(editNode(bus, wiring));
  return bus;
}

function isBusChosen(bus: unknown): boolean {
  return Boolean(RED.nodes.node(bus)) || isEnvReference(bus);
}

/** With no bus chosen and none asked for, the chip goes on a spare one, or on a new simulated one. */
export function saveBus(values: Stored): void {
  const wiring = requestedWiring(values);
  if (!wiring && isBusChosen($(BUS_SELECTOR).val())) return;
  const bus = wiring ? provideBus(wiring, values) : (spareBus() ?? addConfigNode(BUS_TYPE, {}));
  chooseConfigNode(BUS_SELECTOR, bus);
}
