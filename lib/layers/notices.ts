import { Alarm } from '../base/clock';
import { argumentError } from '../base/errors';
import type { KeyChange } from '../model/key-settings';
import { IGNORE_PRESS, type PressHandler } from '../keys/router';
import { type Contents, scrollPassMs, textOf } from './content';
import type { KeyOwner, Layer, LayerEntry, LayerHost } from './layer';

export const NOTICE_EVENTS = ['ok', 'back', 'expired', 'withdrawn'] as const;
export type NoticeEvent = (typeof NOTICE_EVENTS)[number];

const MAX_WAITING = 16;

export interface Notice {
  readonly owner: string;
  readonly topic: string;
  readonly isUrgent: boolean;
  /** If not, `ok` and `back` go to whoever would get them without it. */
  isAnswerable(): boolean;
  contents: Contents;
  /** The time that it has yet to spend on the glass. Infinity stays until it is answered. */
  leftMs: number;
  /** Called exactly once. An answer comes with the earliest moment at which it may have been given. */
  onEnd(event: NoticeEvent, answeredAtMs?: number): void;
}

const isAnswer = (name: string): name is 'ok' | 'back' => name === 'ok' || name === 'back';

/** A chip's notices. The first in line is on the glass, as one of two layers by its priority. */
export class Notices {
  readonly urgent = this.layerOf(true);
  readonly normal = this.layerOf(false);
  /** Urgent ones first, and otherwise in the order in which they came. */
  private line: readonly Notice[] = [];
  /** The one that can be seen now, and whose time is running. */
  private visible: Notice | undefined;
  private readonly expiry: Alarm;

  constructor(private readonly host: LayerHost) {
    this.expiry = new Alarm(host.surface.clock);
  }

  find(owner: string, topic: string): Notice | undefined {
    return this.line.find((notice) => notice.owner === owner && notice.topic === topic);
  }

  countOf(owner: string): number {
    return this.line.filter((notice) => notice.owner === owner).length;
  }

  /** Throws TOO_MANY_NOTICES, and then changes nothing. */
  post(notice: Notice): void {
    const twin = this.find(notice.owner, notice.topic);
    const displaced = twin ?? this.makeRoomFor(notice);
    const line = twin
      ? this.line.with(this.line.indexOf(twin), notice)
      : [...this.line.filter((other) => other !== displaced), notice];
    // The sort keeps the order of those with the same priority.
    this.line = line.sort((left, right) => Number(right.isUrgent) - Number(left.isUrgent));
    this.host.surface.wake();
    this.host.update();
    displaced?.onEnd('withdrawn');
  }

  end(isEnded: (notice: Notice) => boolean, event: NoticeEvent, answeredAtMs?: number): void {
    const ended = this.line.filter(isEnded);
    const first = this.line.at(0);
    if (ended.length === 0) return;
    this.line = this.line.filter((notice) => !ended.includes(notice));
    if (this.line.length > 0 && this.line[0] !== first) this.host.surface.wake();
    this.host.update();
    for (const notice of ended) notice.onEnd(event, answeredAtMs);
  }

  /** Only a notice that can be seen is answered. */
  ownerOfKey(name: string): KeyOwner | undefined {
    const { visible } = this;
    if (!visible?.isAnswerable() || !isAnswer(name)) return undefined;
    return { kind: visible.isUrgent ? 'urgent' : 'notice', owner: visible.owner };
  }

  takeKey({ key: { name }, isDark, madeAtMs }: KeyChange): PressHandler | undefined {
    const { visible } = this;
    if (!visible?.isAnswerable() || !isAnswer(name)) return undefined;
    // The press that woke the glass was made before anyone could read the question.
    if (!isDark) this.end((notice) => notice === visible, name, madeAtMs);
    return IGNORE_PRESS;
  }

  stop(): void {
    this.expiry.cancel();
  }

  /** The notice that has to go for this one, if any. */
  private makeRoomFor({ isUrgent }: Notice): Notice | undefined {
    if (this.line.length <= MAX_WAITING) return undefined;
    const oldestNormal = this.line.find((notice) => !notice.isUrgent);
    if (isUrgent && oldestNormal) return oldestNormal;
    throw argumentError(
      'TOO_MANY_NOTICES',
      (prefix) =>
        `${MAX_WAITING} notices are waiting already. Give repeats the same ${prefix}topic, so that each replaces the last.`,
    );
  }

  private setVisible(notice: Notice | undefined): void {
    if (notice === this.visible) return;
    if (this.visible) this.visible.leftMs = this.expiry.leftMs ?? this.visible.leftMs;
    this.expiry.cancel();
    this.visible = notice;
    if (!notice || notice.leftMs === Infinity) return;
    // A text starts its scroll afresh each time it is uncovered.
    this.expiry.set(Math.max(notice.leftMs, scrollPassMs(notice.contents)), () =>
      this.end((other) => other === notice, 'expired'),
    );
  }

  private entryOf(notice: Notice): LayerEntry {
    const { owner, isUrgent, contents, leftMs } = notice;
    const isShowing = notice === this.visible;
    const time = isShowing ? { endsAtMs: this.expiry.dueMs } : { leftMs };
    return {
      kind: isUrgent ? 'urgent' : 'notice',
      owner,
      text: textOf(contents),
      isShowing,
      ...(leftMs < Infinity && time),
    };
  }

  private layerOf(isUrgent: boolean): Layer {
    const own = (): Notice[] => this.line.filter((notice) => notice.isUrgent === isUrgent);
    const first = (): Notice | undefined =>
      this.line.at(0)?.isUrgent === isUrgent ? this.line[0] : undefined;
    return {
      contents: () => first()?.contents ?? [],
      setVisible: (isVisible) => {
        if (first() || this.line.length === 0) this.setVisible(isVisible ? first() : undefined);
      },
      keepOnly: (isKept) => {
        for (const notice of own()) notice.contents = notice.contents.filter(isKept);
        this.end(({ contents }) => contents.every(({ isDecoration }) => isDecoration), 'withdrawn');
      },
      entries: () => own().map((notice) => this.entryOf(notice)),
    };
  }
}
