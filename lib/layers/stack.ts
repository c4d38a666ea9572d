import type { KeyChange } from '../model/key-settings';
import type { KeyTaker, PressHandler } from '../keys/router';
import { Signal } from '../base/signal';
import { type Content, type Contents, textOf } from './content';
import { type Dialog, Dialogs } from './dialogs';
import type { KeyOwner, Layer, LayerEntry, LayerHost, Surface } from './layer';
import { Notices } from './notices';
import { Pages } from './pages';
import { PassingValues } from './passing';
import { Values } from './values';

/** Contents are covered if a higher layer has one of their text fields or, with no text, any of their fields. */
function isCoveredBy(cover: ReadonlyMap<string, Content>, contents: Contents): boolean {
  const values = contents.filter(({ isDecoration }) => !isDecoration);
  const texts = values.filter(({ field }) => field.type === 'text');
  return (texts.length > 0 ? texts : values).some(({ field }) => cover.has(field.name));
}

/** A glass's layers, from the top. It decides what each field shows, and who gets a key. */
export class LayerStack implements LayerHost, KeyTaker {
  /** Fires when what a layer above the ordinary values holds may have changed. */
  readonly changed = new Signal();
  /** Fires with a field's name when its `showFor` has ended or its value has gone stale. */
  readonly timeUp = new Signal<string>();
  readonly cleared = new Signal();
  readonly notices: Notices;
  readonly dialogs: Dialogs;
  readonly passing: PassingValues;
  readonly pages: Pages;
  readonly values: Values;
  /** Whether its panel has closed. */
  isStopped = false;
  private readonly layers: readonly Layer[];
  /** What the layers above the ordinary values have put on each field. */
  private cover = new Map<string, Content>();
  private isUpdating = false;
  private isBehind = false;

  constructor(readonly surface: Surface) {
    const tellTimeUp = (field: string): void => this.timeUp.emit(field);
    this.notices = new Notices(this);
    this.dialogs = new Dialogs(this, (name) =>
      this.notices.urgent.contents().some(({ field }) => field.name === name),
    );
    this.passing = new PassingValues(this, tellTimeUp);
    this.pages = new Pages(this);
    this.values = new Values(surface.clock, (field) => this.repaintValue(field), tellTimeUp);
    this.layers = [
      this.notices.urgent,
      this.dialogs,
      this.notices.normal,
      this.passing,
      this.pages,
    ];
  }

  /** A layer may call this from within it, when being covered or uncovered changes what it wants. */
  update(): void {
    this.isBehind = true;
    if (this.isUpdating || this.isStopped) return;
    this.isUpdating = true;
    try {
      while (this.isBehind) this.compose();
    } finally {
      this.isUpdating = false;
    }
    this.changed.emit();
  }

  contentOn(field: string): Content | undefined {
    return this.cover.get(field) ?? this.values.byField.get(field);
  }

  isShowing(content: Content): boolean {
    return this.contentOn(content.field.name) === content;
  }

  /** A closed dialog comes after the notices, so that `ok` answers one and does not open a menu. */
  takeKey(down: KeyChange): PressHandler | undefined {
    const { name } = down.key;
    const dialog = this.dialogForKey(name);
    if (dialog && down.isDark && !dialog.worksCovered) {
      // Nobody could read the item that this press would act on.
      this.surface.wake();
      return undefined;
    }
    if (dialog) return this.dialogs.press(dialog, name, down.madeAtMs);
    return this.notices.takeKey(down) ?? this.pages.takeKey(down);
  }

  ownerOfKey(name: string): KeyOwner | undefined {
    const dialog = this.dialogForKey(name);
    if (dialog) return { kind: dialog.kind, owner: dialog.owner };
    return this.notices.ownerOfKey(name) ?? this.pages.ownerOfKey(name);
  }

  /** Drops the contents that fail the test, from every layer at once. */
  keepOnly(isKept: (content: Content) => boolean): void {
    const wasUpdating = this.isUpdating;
    this.isUpdating = true;
    for (const layer of this.layers) layer.keepOnly(isKept);
    this.values.keepOnly(isKept);
    this.isUpdating = wasUpdating;
    this.update();
  }

  /** Leaves an open dialog alone, since someone is standing at it. */
  clear(): void {
    this.notices.end(() => true, 'withdrawn');
    this.passing.keepOnly(() => false);
    this.pages.empty();
    this.values.keepOnly(() => false);
    this.cleared.emit();
  }

  entries(): LayerEntry[] {
    const values = [...this.values.byField.values()].filter(
      ({ field, isDecoration }) => !isDecoration && this.surface.glass.fields.has(field.name),
    );
    const entryOf = (content: Content): LayerEntry => ({
      kind: 'value',
      owner: content.owner,
      text: textOf([content]),
      isShowing: this.isShowing(content),
    });
    return [...this.layers.flatMap((layer) => layer.entries()), ...values.map(entryOf)];
  }

  /** The glass keeps its last picture, and no timer runs on. */
  stop(): void {
    this.isStopped = true;
    this.notices.end(() => true, 'withdrawn');
    this.passing.keepOnly(() => false);
    for (const layer of [this.notices, this.pages, this.values]) layer.stop();
  }

  private dialogForKey(name: string): Dialog | undefined {
    const notice = this.notices.ownerOfKey(name);
    const user = this.dialogs.userOfKey(name);
    if (notice?.kind === 'urgent' && !user?.keepsKeys) return undefined;
    return user ?? (notice ? undefined : this.dialogs.openerOfKey(name));
  }

  private repaintValue(field: string): void {
    if (!this.cover.has(field) && !this.isStopped)
      this.surface.paint(field, this.values.byField.get(field));
  }

  private compose(): void {
    const before = this.cover;
    const cover = new Map<string, Content>();
    this.isBehind = false;
    const areUncovered = this.layers.map((layer) => {
      const contents = layer.contents();
      const isCovered = isCoveredBy(cover, contents);
      for (const content of contents) {
        const isLeftOut = cover.has(content.field.name) || (isCovered && content.isDecoration);
        if (!isLeftOut) cover.set(content.field.name, content);
      }
      return contents.length > 0 && !isCovered;
    });
    this.cover = cover;
    for (const field of new Set([...before.keys(), ...cover.keys()])) {
      if (cover.get(field) !== before.get(field)) this.surface.paint(field, this.contentOn(field));
    }
    this.layers.forEach((layer, index) =>
      layer.setVisible?.(areUncovered[index] && this.surface.isLit),
    );
  }
}
