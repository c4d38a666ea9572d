import { BUS_DEFAULTS } from '../../../lib/bus/settings';
import { isBlank, isRecord, type Stored } from '../../../lib/values/basic';
import { asText, html } from '../../editor/dom';
import {
  addConfigNode,
  configNodes,
  editConfigNode,
  type EditorNode,
  joinSaveStep,
} from '../../editor/red';

// Which bus a chip will be on once its form is saved. Until then no bus is touched, so Cancel cancels.

export const CHIP_TYPE = 'rohm-lcd-chip';
export const BUS_TYPE = 'rohm-lcd-bus';

/** The form's value that holds a `BusWish`. It is not stored with the node. */
export const BUS_WISH = 'busWish';

/** The bus properties that the user has asked for. It lapses when another bus or board is chosen. */
export interface BusWish {
  wiring: Stored;
  bus: unknown;
  board: unknown;
}

export type BusPlan =
  | { action: 'use'; bus: EditorNode }
  | { action: 'edit'; bus: EditorNode; wiring: Stored }
  | { action: 'add'; wiring: Stored };

export const SIMULATOR = { transport: 'simulator' };

/** A bus on which one more chip is in no other's way: a simulated one, or one with no chips. */
export function spareBus(): EditorNode | undefined {
  return configNodes(BUS_TYPE)
    .filter((bus) => !bus.z && !bus.d)
    .find((bus) => hasWiring(bus, SIMULATOR) || otherChipsOn(bus, {}).length === 0);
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

function wishedWiring(values: Stored): Stored | undefined {
  const wish = values[BUS_WISH];
  if (!isRecord(wish) || wish.bus !== values.bus || wish.board !== values.board) return undefined;
  return wish.wiring as Stored;
}

/** Undefined if the user has asked for nothing. A bus that other chips are on is never changed. */
export function busPlanOf(values: Stored): BusPlan | undefined {
  const wiring = wishedWiring(values);
  if (!wiring) return undefined;
  const own = RED.nodes.node(values.bus);
  if (own && hasWiring(own, wiring)) return { action: 'use', bus: own };
  const isFree = own && otherChipsOn(own, values).length === 0;
  const match = configNodes(BUS_TYPE).find((bus) => !bus.z && !bus.d && hasWiring(bus, wiring));
  // Two buses cannot have the same wires, but there can be any number of simulators.
  const mustShare = match && wiring.transport !== 'simulator';
  if (isFree && !mustShare) return { action: 'edit', bus: own, wiring };
  return match ? { action: 'use', bus: match } : { action: 'add', wiring };
}

/** The properties of a chip's bus, as they will be once the chip's form is saved. */
export function busOf(values: Stored): Stored | undefined {
  const plan = busPlanOf(values);
  if (!plan) return RED.nodes.node(values.bus) ?? undefined;
  if (plan.action === 'use') return plan.bus;
  return plan.action === 'edit' ? { ...plan.bus, ...plan.wiring } : plan.wiring;
}

function carryOut(plan: BusPlan): EditorNode {
  if (plan.action === 'add') {
    const bus = addConfigNode(BUS_TYPE, plan.wiring);
    joinSaveStep({ t: 'add', nodes: [bus.id] });
    return bus;
  }
  if (plan.action === 'edit') joinSaveStep(editConfigNode(plan.bus, plan.wiring));
  return plan.bus;
}

/** With no bus chosen and none asked for, the chip goes on a spare one, or on a new simulated one. */
export function saveBus(values: Stored): void {
  const selector = document.getElementById('node-config-input-bus') as HTMLSelectElement;
  const plan = busPlanOf(values);
  const isChosen = selector.value !== '' && selector.value !== '_ADD_';
  if (isChosen && !plan) return;
  const { id } = plan ? carryOut(plan) : (spareBus() ?? addConfigNode(BUS_TYPE, {}));
  selector.append(html('option', { value: id }));
  selector.value = id;
}
