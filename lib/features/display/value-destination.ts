import type { Contents } from '../../layers/content';
import type { Destination, DisplayContext } from './destination';

/** Puts a display's values on their fields as the ordinary values. */
export class ValueDestination implements Destination {
  readonly actions = [];
  private latest: Contents = [];

  constructor(private readonly display: DisplayContext) {}

  /** What those fields hold now, which may be dashes, or another display's value. */
  get contents(): Contents {
    return this.latest.flatMap(
      ({ field }) => this.display.layers.values.byField.get(field.name) ?? [],
    );
  }

  reconfigure(): void {
    this.display.setWatched(true);
  }

  put(contents: Contents): void {
    this.latest = contents;
    for (const content of contents) this.display.layers.values.set(content);
  }

  refresh(contents: Contents): void {
    const blinks = this.contents.at(0)?.blinks;
    this.put(blinks === undefined ? contents : contents.with(0, { ...contents[0], blinks }));
  }

  setBlinking(field: string, blinks: boolean): void {
    this.display.layers.values.setBlinking(field, blinks);
  }

  act(): void {
    // It has no actions of its own.
  }

  empty(): void {
    this.display.layers.values.keepOnly(({ owner }) => owner !== this.display.id);
  }

  stop(): void {
    this.empty();
  }
}
