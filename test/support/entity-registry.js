/**
 * What Home Assistant makes of a device's announcements. An entity that it removes loses what its
 * user had set, and a new one whose name is taken gets an id that ends in `_2`.
 */
class EntityRegistry {
  /** Home Assistant's own ids, by `unique_id`. They outlive its restarts. */
  entityIds = new Map();
  /** The entity ids that it has removed. */
  removed = [];
  /** By id in the announcement. Only these can be removed. */
  discovered = new Map();
  isRunning = true;
  retained = '';

  hear(text) {
    this.retained = text;
    if (!this.isRunning) return;
    if (text === '') return [...this.discovered.keys()].forEach((id) => this.remove(id));
    const components = Object.entries(JSON.parse(text).components);
    // It works on all of one message's components at once, so a removal frees no name for them.
    for (const [id, component] of components) if (component.unique_id) this.add(id, component);
    for (const [id, component] of components) if (!component.unique_id) this.remove(id);
  }

  stop() {
    this.isRunning = false;
    this.discovered.clear();
  }

  start() {
    this.isRunning = true;
    this.hear(this.retained);
  }

  matching(pattern) {
    return [...this.entityIds.values()].filter((id) => pattern.test(id)).sort();
  }

  add(id, component) {
    const { platform, name, unique_id: uniqueId } = component;
    const wanted = `${platform}.${name}`;
    const isTaken = [...this.entityIds.values()].includes(wanted);
    this.discovered.set(id, component);
    if (!this.entityIds.has(uniqueId))
      this.entityIds.set(uniqueId, isTaken ? `${wanted}_2` : wanted);
  }

  remove(id) {
    if (!this.discovered.has(id)) return;
    const uniqueId = this.discovered.get(id).unique_id;
    this.removed.push(this.entityIds.get(uniqueId));
    this.entityIds.delete(uniqueId);
    this.discovered.delete(id);
  }
}

module.exports = { EntityRegistry };
