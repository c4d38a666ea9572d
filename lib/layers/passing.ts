import { Alarm } from '../base/clock';
import { type Content, type Contents, textOf } from './content';
import type { Layer, LayerEntry, LayerHost } from './layer';

interface PassingValue {
  content: Content;
  expiry: Alarm;
}

/** Values that are shown only for a while, with `showFor`. Their time runs whether or not they can be seen. */
export class PassingValues implements Layer {
  private readonly byField = new Map<string, PassingValue>();

  constructor(
    private readonly host: LayerHost,
    private readonly onExpired: (field: string) => void,
  ) {}

  show(contents: Contents, seconds: number): void {
    for (const content of contents) {
      const { name } = content.field;
      const expiry = this.byField.get(name)?.expiry ?? new Alarm(this.host.surface.clock);
      this.byField.set(name, { content, expiry });
      expiry.set(seconds * 1000, () => {
        this.byField.delete(name);
        this.host.update();
        this.onExpired(name);
      });
    }
    this.host.update();
  }

  /** Returns false if the field has no passing value. */
  setBlinking(name: string, blinks: boolean): boolean {
    const passing = this.byField.get(name);
    if (!passing) return false;
    passing.content = { ...passing.content, blinks };
    this.host.update();
    return true;
  }

  contents(): Contents {
    return [...this.byField.values()].map(({ content }) => content);
  }

  keepOnly(isKept: (content: Content) => boolean): void {
    for (const [name, { content, expiry }] of this.byField) {
      if (isKept(content)) continue;
      expiry.cancel();
      this.byField.delete(name);
    }
    this.host.update();
  }

  entries(): LayerEntry[] {
    const values = [...this.byField.values()].filter(({ content }) => !content.isDecoration);
    return values.map(({ content, expiry }) => ({
      kind: 'showFor',
      owner: content.owner,
      text: textOf([content]),
      isShowing: this.host.isShowing(content),
      endsAtMs: expiry.dueMs,
    }));
  }
}
