import { IGNORE_PRESS, type PressHandler } from '../keys/router';
import { Signal } from '../base/signal';
import { type Content, type Contents, textOf } from './content';
import type { Layer, LayerEntry, LayerHost } from './layer';

/** A menu or a code entry. At most one on a chip is open. */
export interface Dialog {
  readonly kind: 'menu' | 'code';
  readonly owner: string;
  /** Whether it takes keys while it is covered. A code must, to end the alarm that covers it. */
  readonly worksCovered: boolean;
  /** Whether another dialog's key may close it and open that one. */
  readonly givesWay: boolean;
  /** Whether it has its keys even under an urgent notice, which they would otherwise answer. */
  readonly keepsKeys?: boolean;
  /** The field on which it will be shown. */
  readonly fieldName: string;
  /** When it will close by itself, on the monotonic clock. */
  readonly endsAtMs: number | undefined;
  opensOn(key: string): boolean;
  /** While it is open. */
  usesKey(key: string): boolean;
  /** `madeAtMs` is the earliest moment at which the key may have gone down. */
  press(key: string, madeAtMs: number): PressHandler;
  contents(): Contents;
  /** Closes at once, and drops what was being entered. */
  abandon(): void;
}

/** The layer of a chip's menus and code entries. */
export class Dialogs implements Layer {
  /** Fires when a dialog has come, gone, or been edited. */
  readonly listChanged = new Signal();
  readonly all = new Set<Dialog>();
  open: Dialog | undefined;
  private isVisible = false;
  private expectedCodeCount = 0;

  /** `isCovered` says whether a layer above this one has a field. */
  constructor(
    private readonly host: LayerHost,
    private readonly isCovered: (field: string) => boolean,
  ) {}

  get hasCodeEntry(): boolean {
    return this.expectedCodeCount > 0 || [...this.all].some(({ kind }) => kind === 'code');
  }

  /** People type their codes even at an entry that could not start. Keeps digits secret until the returned function is called. */
  expectCodes(): () => void {
    this.expectedCodeCount++;
    this.listChanged.emit();
    return () => {
      this.expectedCodeCount--;
      this.listChanged.emit();
    };
  }

  add(dialog: Dialog): void {
    this.all.add(dialog);
    this.listChanged.emit();
    this.host.update();
  }

  remove(dialog: Dialog): void {
    this.hide(dialog);
    this.all.delete(dialog);
    this.listChanged.emit();
  }

  /** Opens the dialog if it is closed, and shows what it wants now. */
  show(dialog: Dialog): void {
    if (this.open !== dialog) this.open?.abandon();
    this.open = dialog;
    this.host.update();
  }

  hide(dialog: Dialog): void {
    if (this.open === dialog) this.open = undefined;
    this.host.update();
  }

  userOfKey(name: string): Dialog | undefined {
    return this.open?.usesKey(name) ? this.open : undefined;
  }

  openerOfKey(name: string): Dialog | undefined {
    return [...this.all].find((dialog) => dialog !== this.open && dialog.opensOn(name));
  }

  /** A key that belongs to a dialog is used up even when that cannot act on it. */
  press(dialog: Dialog, name: string, madeAtMs: number): PressHandler {
    const isBlind = (): boolean => !dialog.worksCovered && this.isCovered(dialog.fieldName);
    const isBlocked = this.open !== undefined && this.open !== dialog && !this.open.givesWay;
    if (isBlind() || isBlocked) return IGNORE_PRESS;
    const handler = dialog.press(name, madeAtMs);
    return (change) => {
      if (change.type !== 'held' || !isBlind()) handler(change);
    };
  }

  contents(): Contents {
    return this.open?.contents() ?? [];
  }

  setVisible(isVisible: boolean): void {
    this.isVisible = isVisible;
  }

  keepOnly(isKept: (content: Content) => boolean): void {
    if (!this.contents().every(isKept)) this.open?.abandon();
  }

  entries(): LayerEntry[] {
    const { open } = this;
    if (!open) return [];
    return [
      {
        kind: open.kind,
        owner: open.owner,
        text: textOf(open.contents()),
        isShowing: this.isVisible,
        endsAtMs: open.endsAtMs,
      },
    ];
  }
}
