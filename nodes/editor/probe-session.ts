import { messageOf } from '../../lib/base/errors';
import type { ProbeAnswer } from '../shared/admin-api';
import { chipPath, request } from './request';

/** Well within the time after which the runtime takes the glass back, and quick enough for a key press to feel answered. */
const HEARTBEAT_MS = 300;
/** A session ends after this long without a click, since a door's keypad does not work while it lasts. */
export const UNATTENDED_MINUTES = 3;

/** Holds a deployed chip's glass and keys for as long as this page keeps asking. */
export class ProbeSession {
  private lit: readonly string[] = [];
  private isBusy = false;
  private mustSendAgain = false;
  private isEnded = false;
  private unattended: ReturnType<typeof setTimeout> | undefined;
  private readonly listening = new AbortController();
  private readonly heartbeat = setInterval(() => void this.send(), HEARTBEAT_MS);

  constructor(
    private readonly chipId: string,
    private readonly onAnswer: (answer: ProbeAnswer) => void,
  ) {}

  light(addresses: readonly string[]): void {
    this.lit = addresses;
    void this.send();
  }

  /** Calls `giveUp`, which must end this session, once nothing in `element` has been clicked for a while. */
  whenUnattended(element: HTMLElement, giveUp: () => void): void {
    const restart = (): void => {
      clearTimeout(this.unattended);
      this.unattended = setTimeout(giveUp, UNATTENDED_MINUTES * 60_000);
    };
    element.addEventListener('click', restart, { signal: this.listening.signal });
    restart();
  }

  end(): void {
    this.listening.abort();
    clearTimeout(this.unattended);
    this.isEnded = true;
    clearInterval(this.heartbeat);
    void this.send();
  }

  /** One request at a time, so that the last thing asked for is the last that the chip hears. */
  private async send(): Promise<void> {
    this.mustSendAgain = this.isBusy;
    if (this.isBusy) return;
    this.isBusy = true;
    const answer = await request<ProbeAnswer>(
      chipPath(this.chipId, this.isEnded ? 'probe/end' : 'probe'),
      { lit: this.lit },
    ).catch((error: unknown) => ({ fault: messageOf(error) }));
    this.isBusy = false;
    if (!this.isEnded) this.onAnswer(answer);
    if (this.mustSendAgain) await this.send();
  }
}
