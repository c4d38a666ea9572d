import type { NodeMessage } from 'node-red';
import { orUndefined } from '../../lib/base/errors';
import { Signal } from '../../lib/base/signal';
import { isBlank, isRecord } from '../../lib/values/basic';
import type { Display } from '../../lib/features/display/display';
import { storableMessage } from '../../lib/features/display/memory';
import type {
  DisplayEvent,
  DisplaySettings,
  ShowModifiers,
} from '../../lib/features/display/options';
import { NOTICE_EVENTS, type NoticeEvent } from '../../lib/layers/notices';
import type { Memory } from '../../lib/memory/memory';
import type { NamedValue, Offer, Settable } from '../../lib/panel/named-values';
import type { KeptAcrossDeploys } from '../runtime/deploy/kept';

/** The way into a display node. */
export interface Inlet {
  /** A message in which the node will find this text as its value. */
  messageFor(text: string): NodeMessage;
  receive(message: NodeMessage): void;
}

interface Answer {
  event: NoticeEvent;
  /** The text that Home Assistant gave. Undefined for a notice of the flow's own. */
  question: string | undefined;
}

export const offeredKeyOf = (nodeId: string): string => `offered ${nodeId}`;

/** It must differ from the name of the field's own entity. */
function titleOf({ label, field, layer }: DisplaySettings): string {
  if (label !== '') return label;
  return `${typeof field === 'string' && field !== '' ? field : 'display'} ${layer}`;
}

/** A display node that Home Assistant may set. It remembers the last value that it was given. */
export class OfferedDisplay implements KeptAcrossDeploys {
  /** Fires when what it shows may have changed. */
  private readonly changed = new Signal();
  /** Fires when one of its notices has ended. */
  private readonly answered = new Signal<Answer>();
  /** The latest message from Home Assistant, until its notice has ended. */
  private question: object | undefined;
  /** The text in each message that came from Home Assistant. */
  private readonly givenTexts = new WeakMap<object, string>();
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
      display.changed.listen(() => this.changed.emit()),
      display.reported.listen(({ event, message }) => this.noteEvent(event, message)),
    ];
  }

  /** A text, or else a notice with an event for its answer. */
  get offer(): Offer {
    const { id, settings } = this.display;
    const offered: Settable & Pick<NamedValue, 'name' | 'label'> = {
      name: 'offered',
      label: '',
      set: (text, { mayBeOld }) => this.give(text, mayBeOld),
      // A flow may switch something when a countdown ends, so a reconnect must not start one.
      switchesOn: () => settings.formatting.format === 'countdown',
    };
    const answer: NamedValue = {
      type: 'event',
      name: 'answer',
      label: 'answer',
      events: NOTICE_EVENTS,
      watch: (listener) =>
        this.answered.listen(({ event, question }) => listener(event, { question })),
    };
    const values: NamedValue[] =
      settings.layer === 'notice'
        ? [{ type: 'notice', ...offered }, answer]
        : [{ type: 'text', ...offered, get: () => this.shownText, changed: this.changed }];
    return { owner: id, title: titleOf(settings), values };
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
    this.givenTexts.set(message, text);
    this.inlet.receive(message);
  }

  /** Call it for each value that the node has shown, whoever sent it. */
  noteShown(message: ShowModifiers, value: unknown): void {
    const isLasting = value !== undefined && isBlank(message.showFor);
    if (this.givenTexts.has(message)) this.remember(value, message.retain === true);
    // Otherwise a restart would bring the older value back over this one.
    else if (isLasting) this.forget();
    this.changed.emit();
  }

  /**
   * Shows the remembered value again, unless it no longer suits the settings. The time that
   * Node-RED was stopped counts towards Stale after.
   */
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

  /** The end of another notice is not reported while Home Assistant's question waits, or it would be taken for the answer. */
  private noteEvent(event: DisplayEvent, message: ShowModifiers): void {
    const { id, layers } = this.display;
    if (event === 'finished') return;
    if (message === this.question) this.question = undefined;
    const isWaiting = this.question !== undefined && layers.notices.find(id, '') !== undefined;
    if (!isWaiting) this.answered.emit({ event, question: this.givenTexts.get(message) });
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
