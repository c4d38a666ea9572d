import { refusal } from '../../base/errors';
import { isBlank, isShortText } from '../../base/values';
import { type Contents, mergeContents } from '../../layers/content';
import { readShowFor, type ShowModifiers } from './options';
import type { Notice, NoticeEvent, Notices } from '../../layers/notices';
import { iconsOf, type Destination, type DestinationOwner } from './destination';

function topicOf({ topic }: ShowModifiers): string {
  if (isBlank(topic)) return '';
  if (isShortText(topic) || typeof topic === 'number') return String(topic);
  throw refusal('BAD_PAYLOAD', 'msg.topic', topic, 'a short text or a number');
}

/** A display node's notices, each known by its topic. */
export class NoticeDestination implements Destination {
  readonly actions = ['withdraw'];
  private readonly notices: Notices;
  private latest: Notice | undefined;

  /** `onEnd` is told of each notice's end, whether or not the node sends that event. */
  constructor(
    private readonly owner: DestinationOwner,
    private readonly onEnd: () => void,
  ) {
    this.notices = owner.layers.notices;
  }

  get contents(): Contents {
    return this.latest?.contents ?? [];
  }

  reconfigure(): void {
    this.owner.setWatched(this.latest !== undefined);
  }

  put(contents: Contents, message: ShowModifiers): void {
    const { owner } = this;
    const isCountdown = owner.settings.options.format === 'countdown';
    const seconds = isCountdown ? 0 : readShowFor(message, owner.settings.noticeSeconds);
    const notice: Notice = {
      owner: owner.id,
      topic: isCountdown ? '' : topicOf(message),
      isUrgent: owner.settings.isUrgent,
      contents: mergeContents(iconsOf(owner), contents),
      leftMs: seconds * 1000 || Infinity,
      onEnd: (event, answeredAtMs) => {
        this.forget(notice);
        this.report(event, answeredAtMs, message);
        owner.onChange();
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
    owner.setWatched(true);
  }

  refresh(contents: Contents): void {
    if (!this.latest) return;
    this.latest.contents = mergeContents(this.latest.contents, contents);
    this.owner.layers.update();
  }

  setBlinking(name: string, blinks: boolean): void {
    this.refresh(
      this.contents
        .filter(({ field }) => field.name === name)
        .map((content) => ({ ...content, blinks })),
    );
  }

  act(_withdraw: string, message: ShowModifiers): void {
    const withdrawn = this.notices.find(this.owner.id, topicOf(message));
    this.notices.end((notice) => notice === withdrawn, 'withdrawn');
  }

  empty(event: NoticeEvent): void {
    this.notices.end(({ owner }) => owner === this.owner.id, event);
  }

  stop(): void {
    this.empty('withdrawn');
  }

  private forget(notice: Notice): void {
    if (notice !== this.latest) return;
    this.latest = undefined;
    this.owner.setWatched(false);
    this.onEnd();
  }

  private report(
    event: NoticeEvent,
    answeredAtMs: number | undefined,
    message: ShowModifiers,
  ): void {
    const { owner } = this;
    if (answeredAtMs === undefined) return owner.report(event, message);
    owner.layers.surface.requests.send({
      madeAtMs: answeredAtMs,
      deliver: () => owner.report(event, message),
      drop: () => owner.report('expired', message),
    });
  }
}
