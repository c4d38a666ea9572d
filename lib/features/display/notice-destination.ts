import { badArgument } from '../../base/errors';
import { isBlank, isShortText, readPayload, toWord } from '../../values/basic';
import type { Field } from '../../glass/glass';
import { render } from '../../glass/render';
import { type Contents, mergeContents } from '../../layers/content';
import { type DisplaySettings, readShowFor, type ShowModifiers } from './options';
import type { Notice, NoticeEvent, Notices } from '../../layers/notices';
import { iconsOf, type Destination, type DisplayContext } from './destination';
import { fieldRecordsOf, type NoticeRecord, storableMessage } from './memory';

/** Messages choose the topics, so there has to be a limit. Past it, the oldest may show again. */
const MAX_ANSWERED_TOPICS = 100;
/** A payload switches a notice with the same words and numbers that switch an icon. */
const PAYLOAD_AS_ICON: Field = { type: 'icon', name: 'payload', cells: [] };

function topicOf({ topic }: ShowModifiers): string {
  if (isBlank(topic)) return '';
  if (isShortText(topic) || typeof topic === 'number') return String(topic);
  throw badArgument('topic', topic, 'a short text or a number');
}

/** A display's notices, each known by its topic. */
export class NoticeDestination implements Destination {
  readonly actions = ['withdraw'];
  private readonly notices: Notices;
  private latest: Notice | undefined;
  /** The message that began each notice that stays. */
  private readonly staying = new Map<Notice, ShowModifiers>();
  /** The topics that have been answered, and are still on. */
  private answered: readonly string[] = [];

  /** `onEnd` is told of each notice's end, whether or not the listener wants that event. */
  constructor(
    private readonly display: DisplayContext,
    private readonly onEnd: () => void,
  ) {
    this.notices = display.layers.notices;
  }

  get contents(): Contents {
    return this.latest?.contents ?? [];
  }

  get records(): NoticeRecord[] {
    return [...this.staying].map(([{ topic, contents }, message]) => ({
      topic,
      fields: fieldRecordsOf(contents),
      message: storableMessage(message),
    }));
  }

  reconfigure(before: DisplaySettings): void {
    const showedWhileOn = before.textWhileOn !== undefined;
    // No off would end a notice from the other way of working.
    if (showedWhileOn !== this.showsWhileOn) {
      this.answered = [];
      this.empty('withdrawn');
    }
    this.display.setWatched(this.latest !== undefined);
  }

  /**
   * Withdraws the topic's notice if the payload is off. Returns true if it is on, and the notice is
   * neither waiting nor answered. With no reading, an alarm stays as it is.
   */
  switchBy(payload: unknown, message: ShowModifiers): boolean {
    const { text, remark } = render(PAYLOAD_AS_ICON, payload, this.display.settings.formatting);
    if (remark === 'noValue' || toWord(readPayload(payload)) === '') return false;
    const topic = this.topicFor(message);
    if (text === 'on')
      return !this.answered.includes(topic) && !this.notices.find(this.display.id, topic);
    this.answered = this.answered.filter((each) => each !== topic);
    this.act('withdraw', { topic });
    return false;
  }

  put(contents: Contents, message: ShowModifiers): void {
    const { display, isCountdown } = this;
    const isUntimed = isCountdown || this.showsWhileOn;
    const seconds = isUntimed ? 0 : readShowFor(message, display.settings.noticeSeconds);
    const notice: Notice = {
      owner: display.id,
      topic: this.topicFor(message),
      isAnswerable: () => display.settings.answerable,
      isUrgent: display.settings.priority === 'urgent',
      contents: mergeContents(iconsOf(display), contents),
      leftMs: seconds * 1000 || Infinity,
      onEnd: (event, answeredAtMs) => {
        if (this.showsWhileOn && event !== 'withdrawn')
          this.answered = [...this.answered, notice.topic].slice(-MAX_ANSWERED_TOPICS);
        if (this.staying.delete(notice)) display.remember();
        this.forget(notice);
        this.report(event, answeredAtMs, message);
        display.onChange();
      },
    };
    const earlier = this.latest;
    this.latest = notice;
    if (seconds === 0 && !isCountdown) this.staying.set(notice, message);
    try {
      this.notices.post(notice);
    } catch (error) {
      this.latest = earlier;
      this.staying.delete(notice);
      throw error;
    }
    if (this.staying.has(notice)) display.remember();
    display.setWatched(true);
  }

  refresh(contents: Contents): void {
    if (!this.latest) return;
    this.latest.contents = mergeContents(this.latest.contents, contents);
    this.display.layers.update();
  }

  setBlinking(name: string, blinks: boolean): void {
    this.refresh(
      this.contents
        .filter(({ field }) => field.name === name)
        .map((content) => ({ ...content, blinks })),
    );
  }

  act(_withdraw: string, message: ShowModifiers): void {
    const withdrawn = this.notices.find(this.display.id, topicOf(message));
    this.notices.end((notice) => notice === withdrawn, 'withdrawn');
  }

  empty(event: NoticeEvent): void {
    this.notices.end(({ owner }) => owner === this.display.id, event);
  }

  stop(): void {
    this.empty('withdrawn');
  }

  private get isCountdown(): boolean {
    return this.display.settings.formatting.format === 'countdown';
  }

  private get showsWhileOn(): boolean {
    return this.display.settings.textWhileOn !== undefined;
  }

  /** A display has only one countdown, whatever its topic. */
  private topicFor(message: ShowModifiers): string {
    return this.isCountdown ? '' : topicOf(message);
  }

  private forget(notice: Notice): void {
    if (notice !== this.latest) return;
    this.latest = undefined;
    this.display.setWatched(false);
    this.onEnd();
  }

  private report(
    event: NoticeEvent,
    answeredAtMs: number | undefined,
    message: ShowModifiers,
  ): void {
    const { display } = this;
    if (answeredAtMs === undefined) return display.report(event, message);
    display.layers.surface.requests.send({
      madeAtMs: answeredAtMs,
      deliver: () => display.report(event, message),
      drop: () => display.report('expired', message),
    });
  }
}
