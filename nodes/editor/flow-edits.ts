import type { Stored } from '../../lib/values/basic';
import { html } from './dom';
import { type EditorNode, labelOf, registeredType, type UndoStep } from './red';

// Changes the user's flow from code, as Node-RED's own dialogs would. None of this is a documented API.

/** Brings a node's error marker up to date, the next time that the canvas is drawn. */
function revalidate(node: EditorNode): void {
  RED.editor.validateNode(node);
  node.dirty = true;
}

export function revalidateAndRedraw(nodes: readonly EditorNode[]): void {
  nodes.forEach(revalidate);
  RED.view.redraw();
}

export function addConfigNode(type: string, properties: Stored): EditorNode {
  const definition = registeredType(type);
  const defaults = Object.entries(definition.defaults).map(
    ([name, { value }]) => [name, structuredClone(value)] as const,
  );
  const id = RED.nodes.id();
  RED.nodes.add({
    ...Object.fromEntries(defaults),
    ...properties,
    id,
    type,
    _def: definition,
    _: definition._,
    users: [],
    changed: true,
  });
  const node = RED.nodes.node(id) as EditorNode;
  revalidate(node);
  return node;
}

/** The step that undoes the adding of these nodes. */
export function additionOf(...nodes: EditorNode[]): UndoStep {
  return { t: 'add', nodes: nodes.map(({ id }) => id) };
}

/** Returns the step that undoes it. */
export function editNode(node: EditorNode, properties: Stored): UndoStep {
  const changes = Object.fromEntries(Object.keys(properties).map((name) => [name, node[name]]));
  const step = { t: 'edit', node, changes, changed: node.changed };
  RED.nodes.updateConfigNodeUsers(node, { action: 'remove' });
  Object.assign(node, properties, { changed: true });
  RED.nodes.updateConfigNodeUsers(node);
  revalidate(node);
  RED.events.emit('nodes:change', node);
  return step;
}

/** Lets one undo take back all these steps, and lights the Deploy button. */
export function recordForUndo(...steps: UndoStep[]): void {
  const dirty = RED.nodes.dirty();
  RED.history.push({ t: 'multi', events: steps.map((step) => ({ ...step, dirty })), dirty });
  RED.nodes.dirty(true);
}

/** For a change that a dialog makes to another node as it is saved, so that one undo takes back both. */
export function joinSaveStep(change: UndoStep): void {
  const stepBefore = RED.history.peek();
  const event = { ...change, dirty: RED.nodes.dirty() };
  // Node-RED has yet to record the dialog's own changes, and records none if there are none.
  queueMicrotask(() => {
    const step = RED.history.peek();
    if (!step || step === stepBefore) RED.history.push(event);
    else Object.assign(step, { t: 'multi', events: [event, { ...step }] });
    RED.nodes.dirty(true);
  });
}

/** For the config nodes that a node's `onadd` has added, so that one undo removes them with it. */
export function joinDropStep(droppedId: string, configs: readonly EditorNode[]): void {
  const flatten = (step: UndoStep): UndoStep[] => step.events?.flatMap(flatten) ?? [step];
  // Node-RED has yet to add the node itself, and to record that for undo.
  queueMicrotask(() => {
    const dropped = RED.nodes.node(droppedId);
    const latest = RED.history.peek();
    if (!dropped) return;
    RED.nodes.updateConfigNodeUsers(dropped);
    revalidate(dropped);
    const addition =
      latest && flatten(latest).find(({ t, nodes }) => t === 'add' && nodes?.includes(droppedId));
    // A redo adds them in this order, and a node must find its config node there already.
    addition?.nodes?.unshift(...configs.map(({ id }) => id));
  });
}

/** Chooses a config node in the open dialog, even one that was added after its list was filled. */
export function chooseConfigNode(selector: string, node: EditorNode): void {
  const list = $(selector);
  const isListed = list.find('option').is((_, option) => option.value === node.id);
  if (!isListed) list.prepend(html('option', { value: node.id }, labelOf(node)));
  list.val(node.id).trigger('change');
}
