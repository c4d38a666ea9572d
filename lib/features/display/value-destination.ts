import type { Contents } from '../../layers/content';
import type { Destination, DestinationOwner } from './destination';

/** Puts a display node's values on their fields as the ordinary values. */
export class ValueDestination implements Destination {
  readonly actions = [];
  private latest: Contents = [];

  constructor(private readonly owner: DestinationOwner) {}

  /** What those fields hold now, which may be dashes, or another node's value. */
  get contents(): Contents {
    return this.latest.flatMap(
      ({ field }) => this.owner.layers.values.byField.get(field.name) ?? [],
    );
  }

  reconfigure(): void {
    this.owner.setWatched(true);
  }

  put(contents: Contents): void {
    this.latest = contents;
    for (const content of contents) this.owner.layers.values.set(content);
  }

  refresh(contents: Contents): void {
    const blinks = this.contents.at(0)?.blinks;
    this.put(blinks === undefined ? contents : contents.with(0, { ...contents[0], blinks }));
  }

  setBlinking(field: string, blinks: boolean): void {
    this.owner.layers.values.setBlinking(field, blinks);
  }

  act(): void {
    // It has no actions of its own.
  }

  empty(): void {
    this.owner.layers.values.keepOnly(({ owner }) => owner !== this.owner.id);
  }

  stop(): void {
    this.empty();
  }
}
