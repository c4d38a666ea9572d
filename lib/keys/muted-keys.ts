import type { KeyChange } from './reader';

/** Hides whole presses, from going down to coming up. */
export class MutedKeys {
  private readonly numbers = new Set<number>();

  mute({ key }: KeyChange): void {
    this.numbers.add(key.number);
  }

  admit({ type, key }: KeyChange): boolean {
    return !(type === 'up' || type === 'lost'
      ? this.numbers.delete(key.number)
      : this.numbers.has(key.number));
  }
}
