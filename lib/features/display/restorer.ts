import { orUndefined } from '../../base/errors';
import type { Contents, Style } from '../../layers/content';
import type { Memory } from '../../memory/memory';
import type { Countdown, CountdownTime } from './countdown';
import { type DisplayContext, styleOf } from './destination';
import {
  type CountdownRecord,
  DisplayMemory,
  type DisplayRecord,
  NOTHING,
  type NoticeRecord,
  storableMessage,
  valueIn,
} from './memory';
import type { NoticeDestination } from './notice-destination';
import { readBlink, type ShowModifiers } from './options';

/** What the restorer needs of its display. */
export interface Restorable extends DisplayContext {
  readonly countdown: Countdown;
  readonly countdownMessage: ShowModifiers;
  readonly notices: NoticeDestination | undefined;
  runCountdown(time: CountdownTime, message: ShowModifiers): void;
  contentsFor(target: unknown, value: unknown, style: Style): Contents;
}

/** Carries a display's countdown, and its notices that stay, through a restart. */
export class Restorer {
  /** A countdown that ended while nothing ran, until it has been reported. */
  private lateFinish: { endMs: number; message: ShowModifiers } | undefined;
  /** Nothing is written before that, since it would replace what has yet to come back. */
  private hasRestored = false;
  private readonly memory: DisplayMemory;

  constructor(
    private readonly display: Restorable,
    memory: Memory,
  ) {
    this.memory = new DisplayMemory(memory, display.id);
  }

  get hasLateFinish(): boolean {
    return this.lateFinish !== undefined;
  }

  /** What no longer suits the settings or the glass is dropped. */
  restore(): void {
    const { remember, formatting } = this.display.settings;
    const stored = this.memory.read();
    const { countdown, notices } = remember ? stored : NOTHING;
    if (formatting.format !== 'countdown')
      for (const notice of notices) orUndefined(() => this.restoreNotice(notice));
    else if (countdown) orUndefined(() => this.restoreCountdown(countdown));
    this.hasRestored = true;
    this.remember();
  }

  remember(): void {
    this.write(this.display.settings.remember ? this.record : NOTHING);
  }

  forget(): void {
    this.write(NOTHING);
  }

  /** The message for a late `finished`. It is forgotten first, so that no restart can report it again. */
  takeLateFinish(): ShowModifiers | undefined {
    if (!this.lateFinish) return undefined;
    const { endMs, message } = this.lateFinish;
    this.lateFinish = undefined;
    this.remember();
    const lateMs = this.display.layers.surface.clock.epochMs() - endMs;
    return { ...message, lateSeconds: Math.ceil(lateMs / 1000) };
  }

  private get record(): DisplayRecord {
    const { countdown, countdownMessage, notices } = this.display;
    const { position } = countdown;
    return {
      countdown: position
        ? { ...position, message: storableMessage(countdownMessage) }
        : this.lateFinish,
      notices: notices?.records ?? [],
    };
  }

  /** A panel that closes withdraws its notices, and the next start must still find them. */
  private write(record: DisplayRecord): void {
    if (this.hasRestored && !this.display.layers.isStopped) this.memory.write(record);
  }

  private restoreCountdown({ endMs, leftMs = 0, message }: CountdownRecord): void {
    const { display } = this;
    if (endMs === undefined) return display.runCountdown({ pausedMs: leftMs }, message);
    display.runCountdown({ endMs }, message);
    if (display.countdown.state === 'over') this.lateFinish = { endMs, message };
  }

  private restoreNotice({ topic, fields, message }: NoticeRecord): void {
    const { display } = this;
    const style = styleOf(display, readBlink(message, display.settings.blink));
    const contents = fields.flatMap((each) =>
      display.contentsFor(each.field, valueIn(each), style),
    );
    display.notices?.put(contents, topic === '' ? message : { topic, ...message });
  }
}
