import type { NodeMessage } from 'node-red';
import { orUndefined } from '../../lib/base/errors';
import { Signal } from '../../lib/base/signal';
import { isBlank, isRecord } from '../../lib/values/basic';
import type { Display } from '../../lib/features/display/display';
import { storableMessage } from '../../lib/features/display/memory';
import type { DisplayEvent, ShowModifiers } from '../../lib/features/display/options';
import type { NoticeEvent } from '../../lib/layers/notices';
import type { Memory } from '../../lib/memory/memory';
import type { KeptAcrossDeploys } from '../runtime/deploy/kept';

/** The way into a display node. */
export interface Inlet {
  /** A message in which the node will find this text as its value. */
  messageFor(text: string): NodeMessage;
  receive(message: NodeMessage): void;
}

export const offeredKeyOf = (nodeId: string): string => `offered ${nodeId}`;

/** A display node that Home Assistant may set. It remembers the last value that it was given. */
export class OfferedDisplay implements KeptAcrossDeploys {
  /** Fires when a message has changed what it shows. */
  readonly changed = new Signal();
  /** Fires when one of its notices has ended. */
  readonly answered = new Signal<NoticeEvent>();
  /** The latest message from Home Assistant, until its notice has ended. */
  private question: object | undefined;
  private readonly givenMessages = new WeakSet<object>();
  private readonly stoppers: (() => void)[];
  private hasRecord: boolean;

  constructor(
    readonly display: Display,
    private readonly memory: Memory,
    public inlet: Inlet,
  ) {
    this.hasRecord = memory.get(this.key) !== undefined;
    const { cleared, values } = display.layers;
    this.stoppers = [
      cleared.listen(() => {
        this.forget();
        this.changed.emit();
      }),
      values.changed.listen(() => this.forgetIfReplaced()),
      display.reported.listen(({ event, message }) => this.noteEvent(event, message)),
    ];
  }

  get shownText(): string {
    const contents = this.display.contents.filter(({ isDecoration }) => !isDecoration);
    return contents.map(({ rendering }) => rendering.text).join(', ');
  }

  /** An empty text takes a notice back. */
  give(text: string, isRetained: boolean): void {
    const { layer, textWhileOn } = this.display.settings;
    const withdraws = text === '' && layer === 'notice' && textWhileOn === undefined;
    const message = withdraws ? { action: 'withdraw' } : this.inlet.messageFor(text);
    if (isRetained) Object.assign(message, { retain: true });
    if (!withdraws) this.question = message;
    this.givenMessages.add(message);
    this.inlet.receive(message);
  }

  /** Call it for each value that the node has shown, whoever sent it. */
  noteShown(message: ShowModifiers, value: unknown): void {
    const isLasting = value !== undefined && isBlank(message.showFor);
    if (this.givenMessages.has(message)) this.remember(value, message.retain === true);
    // After a restart, the older value would pass for the latest.
    else if (isLasting) this.forget();
    this.changed.emit();
  }

  /** Its stale time has run on meanwhile. A value that no longer suits the settings is dropped. */
  restore(): void {
    const { display } = this;
    const stored = this.memory.get(this.key);
    if (!isRecord(stored) || !this.remembers || display.contents.length > 0) return;
    const { field, formatting } = display.settings;
    const ageSeconds = (this.nowMs - Number(stored.givenAtMs)) / 1000;
    // A clock that has gone back cannot tell the age.
    const isFresh = ageSeconds >= 0 && ageSeconds < formatting.staleSeconds;
    orUndefined(() => {
      if (formatting.staleSeconds === 0) return display.show(field, stored.value, {});
      const staleSeconds = isFresh ? formatting.staleSeconds - ageSeconds : 0;
      display.show(field, isFresh ? stored.value : null, {}, { ...formatting, staleSeconds });
    });
  }

  stop(): void {
    for (const stop of this.stoppers) stop();
  }

  private get key(): string {
    return offeredKeyOf(this.display.id);
  }

  private get nowMs(): number {
    return this.display.layers.surface.clock.epochMs();
  }

  /** Notices and countdowns have a Remember of their own. Given again, they would start afresh. */
  private get remembers(): boolean {
    const { layer, formatting } = this.display.settings;
    return layer !== 'notice' && formatting.format !== 'countdown';
  }

  /** While Home Assistant's question waits, the end of another notice would pass for its answer. */
  private noteEvent(event: DisplayEvent, message: ShowModifiers): void {
    const { id, layers } = this.display;
    if (event === 'finished') return;
    if (message === this.question) this.question = undefined;
    const isWaiting = this.question !== undefined && layers.notices.find(id, '') !== undefined;
    if (!isWaiting) this.answered.emit(event);
  }

  private remember(value: unknown, isRetained: boolean): void {
    const stored = this.memory.get(this.key);
    // A broker may repeat a value long after its sensor has died.
    const isRepeat = isRetained && isRecord(stored) && stored.value === value;
    if (!this.remembers || isRepeat) return;
    const record: object = { value, givenAtMs: this.nowMs };
    const isNoReading = this.display.contents.some(
      ({ rendering }) => rendering.remark === 'noValue',
    );
    // A power cut must not bring a dead sensor's last reading back.
    if (isNoReading) this.memory.save(this.key, { value: null });
    else this.memory.set(this.key, storableMessage(record));
    this.hasRecord = true;
  }

  /** Another node may write to the same field. */
  private forgetIfReplaced(): void {
    const { display } = this;
    if (this.hasRecord && display.contents.some(({ owner }) => owner !== display.id)) this.forget();
  }

  private forget(): void {
    if (!this.hasRecord) return;
    this.memory.save(this.key, undefined);
    this.hasRecord = false;
  }
}
