import type { Stored } from '../../lib/values/basic';
import { isStringKey, type StringKey, translator } from '../shared/strings';
import { storedNodesBehind } from '../shared/subflow-ids';

// The part of Node-RED's editor API that this package uses. Whatever of it is not documented
// needs a row in docs/maintainers/node-red-internals.md.

export type EditorNode = Record<string, unknown> & { id: string; type: string };

interface TrayButton {
  id?: string;
  text: string;
  class?: string;
  click(): void;
}

/** An entry of the editor's history. */
export interface UndoStep {
  /** Its type. */
  t: string;
  /** Whether there was anything to deploy before it. */
  dirty?: boolean;
  /** For an edit: the node, its earlier values, and whether it was marked as changed. */
  node?: EditorNode;
  changes?: Stored;
  changed?: unknown;
  nodes?: unknown[];
  events?: UndoStep[];
}

interface RegisteredType {
  defaults: Record<string, { value: unknown }>;
  /** Looks up the type's strings. */
  _: unknown;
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
    getType(type: string): RegisteredType;
  };
  utils: {
    normalisePropertyExpression(path: string): unknown[];
    getNodeLabel(node: EditorNode, otherwise: string): string;
    /** It also strips scripts from the result. */
    renderMarkdown(markdown: string): string;
    /** True, or the reason why not. */
    validateTypedProperty(value: string, type: string, options: object): true | string;
  };
  view: { redraw(): void; reveal(id: string): void; selection(): { nodes?: EditorNode[] } };
  history: { peek(): UndoStep | undefined; push(event: UndoStep): void };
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

/** For each list that is not empty, its string with the list in place of `{names}`. */
export function textsNaming(lists: Partial<Record<StringKey, readonly string[]>>): string[] {
  return Object.entries(lists)
    .filter(([, names]) => names.length > 0)
    .map(([key, names]) => t(key as StringKey, { names: names.join(', ') }));
}

export function labelOf(node: EditorNode): string {
  return RED.utils.getNodeLabel(node, node.type);
}

/** The node on the canvas for a running one, which has another id if it is in a subflow. */
export function nodeBehind(runningId: string): EditorNode | undefined {
  return storedNodesBehind(runningId, (id) => RED.nodes.node(id)).at(-1);
}

export function registeredType(type: string): RegisteredType {
  return RED.nodes.getType(type);
}

export function configNodes(type: string): EditorNode[] {
  const nodes: EditorNode[] = [];
  RED.nodes.eachConfig((node) => {
    if (node.type === type) nodes.push(node);
  });
  return nodes;
}

/** The nodes on all tabs and in all subflows, in the order in which they were added. */
export function flowNodes(): EditorNode[] {
  const nodes: EditorNode[] = [];
  RED.nodes.eachNode((node) => {
    nodes.push(node);
  });
  return nodes;
}

/**
 * The editor's search indexes each stored text in a plain object. For a field, port or key named
 * `__proto__` that puts the node on Object.prototype, which breaks every dialog. This takes it off again.
 */
export function guardSearchIndex(): void {
  const repair = ({ id, type }: EditorNode): void => {
    if (
      type.startsWith('rohm-lcd-') &&
      Object.prototype.propertyIsEnumerable.call(Object.prototype, id)
    )
      Reflect.deleteProperty(Object.prototype, id);
  };
  for (const event of ['nodes:add', 'nodes:change']) RED.events.on(event, repair);
}
