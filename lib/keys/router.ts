import type { KeyChange } from '../model/key-settings';

/** Gets every later change of a press that it has taken, up to its release. */
export type PressHandler = (change: KeyChange) => void;

export const IGNORE_PRESS: PressHandler = () => undefined;

export interface KeyTaker {
  /** Offered each key as it goes down. Returns undefined to leave it to the next in line. */
  takeKey(down: KeyChange): PressHandler | undefined;
}

/** Offers each press to its takers in turn. Whoever takes it has it until it is released. */
export class KeyRouter {
  /** By key number. */
  private readonly owners = new Map<number, PressHandler>();

  constructor(private readonly takers: readonly KeyTaker[]) {}

  route(change: KeyChange): void {
    const { number } = change.key;
    if (change.type === 'down') return this.offer(change);
    const owner = this.owners.get(number);
    if (change.type !== 'held') this.owners.delete(number);
    owner?.(change);
  }

  private offer(down: KeyChange): void {
    for (const taker of this.takers) {
      const handler = taker.takeKey(down);
      if (!handler) continue;
      this.owners.set(down.key.number, handler);
      return;
    }
  }
}
