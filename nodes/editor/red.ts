import type { Stored } from '../../lib/values';
import { translator } from '../strings';

// The part of Node-RED's editor API that this package uses.

export type EditorNode = Record<string, unknown> & { id: string; type: string };

interface TrayButton {
  id?: string;
  text: string;
  class?: string;
  click(): void;
}

interface EditorApi {
  _(id: string): string;
  nodes: {
    id(): string;
    add(node: Stored): EditorNode;
    node(id: unknown): EditorNode | null | undefined;
    eachConfig(visit: (node: EditorNode) => void): void;
    getType(type: string): { defaults: Record<string, { value: unknown }>; _: unknown };
  };
  editor: { validateNode(node: EditorNode): void };
  comms: {
    subscribe<Data>(topic: string, receive: (topic: string, data: Data) => void): void;
    on(event: 'connect', action: () => void): void;
  };
  events: { on(event: string, action: (node: EditorNode) => void): void };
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
      open(tray: JQuery): void;
    }): void;
    close(): void;
  };
}

declare global {
  const RED: EditorApi;
}

export const t = translator((id) => RED._(id));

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
