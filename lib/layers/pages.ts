import { Alarm } from '../base/clock';
import { readPayload } from '../values/basic';
import type { KeyChange } from '../model/key-settings';
import { IGNORE_PRESS, type PressHandler } from '../keys/router';
import { type Content, type Contents, mergeContents, scrollPassMs, textOf } from './content';
import type { KeyOwner, Layer, LayerEntry, LayerHost } from './layer';

/** One page, as its display keeps it. Call `Pages.pageChanged` after changing it. */
export interface Page {
  readonly owner: string;
  /** Pages are sorted by the first of these numbers that differs. */
  place: readonly number[];
  /** 0 stays until a key or a message turns it. */
  seconds: number;
  label: Contents;
  labelSeconds: number;
  icons: Contents;
  /** Empty until it has a value. */
  contents: Contents;
  isHidden: boolean;
  /** Told when its turn begins and ends, so that a clock need not tick unseen. */
  onTurn(isCurrent: boolean): void;
}

const hasValue = ({ value, isDecoration }: Content): boolean =>
  !isDecoration && readPayload(value) !== '';

const isAvailable = ({ contents, isHidden }: Page): boolean => contents.some(hasValue) && !isHidden;

function comparePages(left: Page, right: Page): number {
  const at = left.place.findIndex((number, index) => number !== right.place[index]);
  return at < 0 ? left.owner.localeCompare(right.owner) : left.place[at] - right.place[at];
}

/** A chip's pages, which take turns. Their time stands still while they cannot be seen. */
export class Pages implements Layer {
  current: Page | undefined;
  private readonly all: Page[] = [];
  private isSorted = true;
  /** The current page's values as they are on the glass. A text in mid-scroll may be behind the page's. */
  private shown: Contents = [];
  private showsLabel = false;
  private isVisible = false;
  /** The turn is over, but a text has yet to finish its pass. */
  private isDue = false;
  /** The first page has been picked, and has not reached the glass yet. */
  private isFirstPickOpen = false;
  private readonly turnAlarm: Alarm;
  private readonly passAlarm: Alarm;

  constructor(private readonly host: LayerHost) {
    this.turnAlarm = new Alarm(host.surface.clock);
    this.passAlarm = new Alarm(host.surface.clock);
  }

  add(page: Page): void {
    this.all.push(page);
    this.isSorted = false;
  }

  remove(page: Page): void {
    page.contents = [];
    this.pageChanged(page);
    this.all.splice(this.all.indexOf(page), 1);
  }

  /** After an edit of its place, its times, its label or its icons. */
  pageEdited(page: Page): void {
    this.isSorted = false;
    if (page === this.current) this.restartTimers();
    this.pageChanged(page);
  }

  /** After a change of its contents, or of whether it is hidden. */
  pageChanged(page: Page): void {
    const { current } = this;
    if (page === current) return isAvailable(page) ? this.adoptContents(page) : this.turn(1);
    if (!isAvailable(page)) return;
    if (!current) return this.pickFirst(page);
    if (this.isFirstPickOpen && comparePages(page, current) < 0) return this.begin(page);
    if (!this.turnAlarm.isSet && !this.isDue) this.startTurnTimer();
  }

  turn(direction: 1 | -1): void {
    const next = this.neighbour(direction);
    if (next !== this.current) return this.begin(next);
    this.isDue = false;
    if (next) this.adoptContents(next);
  }

  jumpTo(page: Page): void {
    page.isHidden = false;
    if (isAvailable(page)) this.begin(page);
  }

  empty(): void {
    for (const page of this.all) page.contents = [];
    this.begin(undefined);
  }

  ownerOfKey(name: string): KeyOwner | undefined {
    if (name !== 'next' || this.all.length === 0) return undefined;
    return { kind: 'page', owner: (this.current ?? this.all[0]).owner };
  }

  takeKey({ key }: KeyChange): PressHandler | undefined {
    if (!this.ownerOfKey(key.name)) return undefined;
    this.turn(1);
    return IGNORE_PRESS;
  }

  contents(): Contents {
    const { current } = this;
    if (!current) return [];
    return mergeContents(
      current.icons,
      this.showsLabel ? mergeContents(this.shown, current.label) : this.shown,
    );
  }

  setVisible(isVisible: boolean): void {
    if (isVisible === this.isVisible) return;
    this.isVisible = isVisible;
    this.restartTimers();
    this.host.update();
  }

  keepOnly(isKept: (content: Content) => boolean): void {
    for (const page of this.all) {
      page.contents = page.contents.filter(isKept);
      page.label = page.label.filter(isKept);
      page.icons = page.icons.filter(isKept);
    }
    this.passAlarm.cancel();
    if (this.current) this.pageChanged(this.current);
  }

  entries(): LayerEntry[] {
    const { current } = this;
    if (!current) return [];
    const endsAtMs = this.showsLabel ? undefined : (this.turnAlarm.dueMs ?? this.passAlarm.dueMs);
    return [
      {
        kind: 'page',
        owner: current.owner,
        text: textOf(this.shown),
        isShowing: this.isVisible,
        endsAtMs,
      },
    ];
  }

  stop(): void {
    this.setVisible(false);
  }

  /** The next page that has something to show. That may be the current one, or none. */
  private neighbour(direction: 1 | -1): Page | undefined {
    const { all, current } = this;
    if (!this.isSorted) all.sort(comparePages);
    this.isSorted = true;
    const from = current ? all.indexOf(current) : -1;
    for (let step = 1; step <= all.length; step++) {
      const page = all.at((from + direction * step) % all.length);
      if (page && isAvailable(page)) return page;
    }
    return undefined;
  }

  /** Of the values that come together at start, the page that is first in order wins. */
  private pickFirst(page: Page): void {
    this.isFirstPickOpen = true;
    this.host.surface.clock.soon(() => {
      this.isFirstPickOpen = false;
    });
    this.begin(page);
  }

  private begin(page: Page | undefined): void {
    const before = this.current;
    this.current = page;
    this.shown = page?.contents ?? [];
    this.showsLabel = page !== undefined && page.label.length > 0;
    this.restartTimers();
    before?.onTurn(false);
    page?.onTurn(true);
    this.host.update();
  }

  /** A text that keeps changing would never finish its pass, so a new long one waits for that. */
  private adoptContents(page: Page): void {
    const scrolls = scrollPassMs(page.contents) > 0;
    const isNewText = scrolls && textOf(page.contents) !== textOf(this.shown);
    if (isNewText && this.passAlarm.isSet) return;
    this.shown = page.contents;
    if (isNewText || !scrolls) this.startPassTimer();
    if (this.isDue && !this.passAlarm.isSet) this.turn(1);
    this.host.update();
  }

  private restartTimers(): void {
    const { current } = this;
    this.isDue = false;
    this.turnAlarm.cancel();
    this.passAlarm.cancel();
    if (!current || !this.isVisible) return;
    this.shown = current.contents;
    if (this.showsLabel) return this.startLabelTimer(current);
    this.startTurnTimer();
    this.startPassTimer();
  }

  private startLabelTimer({ label, labelSeconds }: Page): void {
    this.turnAlarm.set(Math.max(labelSeconds * 1000, scrollPassMs(label)), () => {
      this.showsLabel = false;
      this.restartTimers();
      this.host.update();
    });
  }

  /** The only page with something to show needs no timer. */
  private startTurnTimer(): void {
    const { current } = this;
    if (!current || current.seconds === 0 || !this.isVisible || this.neighbour(1) === current)
      return;
    this.turnAlarm.set(current.seconds * 1000, () => {
      this.isDue = true;
      if (!this.passAlarm.isSet) this.turn(1);
    });
  }

  private startPassTimer(): void {
    const passMs = scrollPassMs(this.shown);
    if (passMs === 0 || !this.isVisible || this.showsLabel) return this.passAlarm.cancel();
    this.passAlarm.set(passMs, () => {
      if (this.isDue) this.turn(1);
      else if (this.current) this.adoptContents(this.current);
    });
  }
}
