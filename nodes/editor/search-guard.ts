import type { EditorNode } from './red';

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
