/** A typed list of listeners that also works in the browser bundle. */
export class Signal<T = void> {
  private listeners: readonly ((value: T) => void)[] = [];

  /** Returns the function that stops listening. */
  listen(listener: (value: T) => void): () => void {
    this.listeners = [...this.listeners, listener];
    return () => {
      this.listeners = this.listeners.filter((other) => other !== listener);
    };
  }

  emit(value: T): void {
    for (const listener of this.listeners) listener(value);
  }
}
