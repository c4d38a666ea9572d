import type { Stored } from '../../lib/values/basic';
import { isStringKey, translator } from '../shared/strings';

// The part of Node-RED's editor API that this package uses.

export type EditorNode = Record<string, unknown> & { id: string; type: string };

interface TrayButton {
  id?: string;
  text: string;
  class?: string;
  click(): void;
}

export interface HistoryEvent {
  t: string;
  /** Whether there was anything to deploy before it. */
  dirty?: boolean;
  /** For an edit: the node, its earlier values, and whether it was marked as changed. */
  node?: EditorNode;
  changes?: Stored;
  changed?: unknown;
  nodes?: unknown[];
  events?: HistoryEvent[];
}

interface EditorApi {
  _(id: string): string;
  nodes: {
    id(): string;
    dirty(isDirty?: boolean): boolean;
    add(node: Stored): EditorNode;
    updateConfigNodeUsers(node: EditorNode, options?: { action: 'remove' }): void;
    /** The node, and all that wires lead to from it in either direction. */
    getAllFlowNodes(node: EditorNode): EditorNode[];
    eachNode(visit: (node: EditorNode) => void): void;
    node(id: unknown): EditorNode | null | undefined;
    getNodeLinks(id: string, portType: number): { sourcePort: number; target: EditorNode }[];
    workspace(id: unknown): { disabled?: boolean } | undefined;
    eachConfig(visit: (node: EditorNode) => void): void;
    getType(type: string): { defaults: Record<string, { value: unknown }>; _: unknown };
  };
  utils: {
    normalisePropertyExpression(path: string): unknown[];
    getNodeLabel(node: EditorNode, otherwise: string): string;
    /** True, or the reason why not. */
    validateTypedProperty(value: string, type: string, options: object): true | string;
  };
  view: { redraw(): void; reveal(id: string): void; selection(): { nodes?: EditorNode[] } };
  history: { peek(): HistoryEvent | undefined; push(event: HistoryEvent): void };
  editor: {
    validateNode(node: EditorNode): void;
    editConfig(property: string, type: string, id: string): void;
  };
  workspaces: { active(): string };
  comms: {
    subscribe<Data>(topic: string, receive: (topic: string, data: Data) => void): void;
    on(event: 'connect', action: () => void): void;
  };
  events: {
    on(event: string, action: (node: EditorNode) => void): void;
    emit(event: string, node: EditorNode): void;
  };
  sidebar: {
    addTab(tab: {
      id: string;
      label: string;
      name: string;
      iconClass: string;
      content: HTMLElement;
      enableOnEdit: boolean;
    }): void;
    removeTab(id: string): void;
    show(id: string): void;
  };
  tray: {
    show(options: {
      title: string;
      width: number;
      buttons: TrayButton[];
      focusElement: false;
      open(tray: JQuery): void;
    }): void;
    close(): void;
  };
}

declare global {
  const RED: EditorApi;

  interface JQuery {
    typedInput(options: object): void;
    typedInput(question: 'type' | 'value'): string;
    editableList(options: object): void;
    editableList(question: 'items'): JQuery;
    editableList(action: 'addItem' | 'removeItem', data: object): void;
  }
}

export const t = translator((id) => RED._(id));

/** Empty if the locale file has no such string. */
export function optionalText(key: string): string {
  return isStringKey(key) ? t(key) : '';
}

/** Adds `companions` to the undo step that added a node, so that one undo removes them all. */
export function joinUndoStep(added: EditorNode, companions: readonly EditorNode[]): void {
  const flatten = (event: HistoryEvent): HistoryEvent[] =>
    event.events?.flatMap(flatten) ?? [event];
  const latest = RED.history.peek();
  const step =
    latest && flatten(latest).find((event) => event.t === 'add' && event.nodes?.includes(added.id));
  // A redo adds them in this order, and a node must find its config node there already.
  step?.nodes?.unshift(...companions.map(({ id }) => id));
}

/** For a change that a dialog makes to another node as it is saved, so that one undo takes back both. */
export function joinSaveStep(change: HistoryEvent): void {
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

/** Returns the step that undoes it. */
export function editConfigNode(node: EditorNode, properties: Stored): HistoryEvent {
  const changes = Object.fromEntries(Object.keys(properties).map((name) => [name, node[name]]));
  const step = { t: 'edit', node, changes, changed: node.changed };
  Object.assign(node, properties, { changed: true });
  RED.editor.validateNode(node);
  RED.events.emit('nodes:change', node);
  return step;
}

/** The node on the canvas for a running one. One in a subflow runs under its instance's id, a dash and its own. */
export function nodeBehind(runningId: string): EditorNode | undefined {
  const parts = runningId.split('-');
  const tails = parts.map((_, start) => parts.slice(start).join('-'));
  return tails.map((id) => RED.nodes.node(id)).find(Boolean) ?? undefined;
}

export function configNodes(type: string): EditorNode[] {
  const nodes: EditorNode[] = [];
  RED.nodes.eachConfig((node) => {
    if (node.type === type) nodes.push(node);
  });
  return nodes;
}

export function addConfigNode(type: string, properties: Stored): EditorNode {
  const definition = RED.nodes.getType(type);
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
  RED.editor.validateNode(node);
  return node;
}
