import { badArgument } from '../../base/errors';
import { isBlank, isShortText } from '../../base/values';
import { type Contents, mergeContents } from '../../layers/content';
import { readShowFor, type ShowModifiers } from './options';
import type { Notice, NoticeEvent, Notices } from '../../layers/notices';
import { iconsOf, type Destination, type DisplayContext } from './destination';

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

  reconfigure(): void {
    this.display.setWatched(this.latest !== undefined);
  }

  put(contents: Contents, message: ShowModifiers): void {
    const { display } = this;
    const isCountdown = display.settings.formatting.format === 'countdown';
    const seconds = isCountdown ? 0 : readShowFor(message, display.settings.noticeSeconds);
    const notice: Notice = {
      owner: display.id,
      topic: isCountdown ? '' : topicOf(message),
      isUrgent: display.settings.isUrgent,
      contents: mergeContents(iconsOf(display), contents),
      leftMs: seconds * 1000 || Infinity,
      onEnd: (event, answeredAtMs) => {
        this.forget(notice);
        this.report(event, answeredAtMs, message);
        display.onChange();
      },
    };
    const earlier = this.latest;
    this.latest = notice;
    try {
      this.notices.post(notice);
    } catch (error) {
      this.latest = earlier;
      throw error;
    }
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
