import { LINE_PROPERTIES } from '../../../lib/model/wires';
import {
  addConfigNode,
  editConfigNode,
  type EditorNode,
  type HistoryEvent,
  t,
} from '../../editor/red';
import { BUS_TYPE, CHIP_TYPE, chipPropertiesOf } from './context';
import { labelOf, unusedChipName } from './new-chip';

const NO_GPIOS = Object.fromEntries(LINE_PROPERTIES.map((name) => [name, '']));

/** The copy has a simulated bus of its own and no GPIOs, so that it cannot drive what the original does. */
function addCopy(chip: EditorNode): { bus: EditorNode; copy: EditorNode } {
  const name = unusedChipName(labelOf(chip));
  const bus = addConfigNode(BUS_TYPE, { name: t('copyChipBusName', { name }), z: chip.z });
  const properties = structuredClone(chipPropertiesOf(chip));
  const copy = addConfigNode(CHIP_TYPE, {
    ...properties,
    ...NO_GPIOS,
    name,
    bus: bus.id,
    z: chip.z,
  });
  return { bus, copy };
}

/** Returns the step that undoes it. */
function moveTo(chip: EditorNode, node: EditorNode): HistoryEvent {
  RED.nodes.updateConfigNodeUsers(node, { action: 'remove' });
  const step = editConfigNode(node, { chip: chip.id });
  RED.nodes.updateConfigNodeUsers(node);
  return step;
}

/** Moves these nodes to a new copy of a chip, as one step for undo. Returns the copy. */
export function copyChipFor(nodes: readonly EditorNode[], chip: EditorNode): EditorNode {
  const dirty = RED.nodes.dirty();
  const { bus, copy } = addCopy(chip);
  const moves = nodes.map((node) => moveTo(copy, node));
  const events = [{ t: 'add', nodes: [bus.id, copy.id] }, ...moves];
  RED.history.push({ t: 'multi', events: events.map((event) => ({ ...event, dirty })), dirty });
  RED.nodes.dirty(true);
  // The nodes that stay were marked for the same clash.
  RED.nodes.eachNode((node) => {
    if (node.chip !== chip.id && node.chip !== copy.id) return;
    RED.editor.validateNode(node);
    node.dirty = true;
  });
  RED.view.redraw();
  return copy;
}
