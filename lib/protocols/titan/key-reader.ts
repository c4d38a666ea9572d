import { Alarm, type Clock } from '../../base/clock';
import { LcdError } from '../../base/errors';
import { Presses } from '../../keys/presses';
import type {
  KeyChannel,
  KeyListener,
  KeyReader,
  KeyReadingSettings,
} from '../../model/key-reading';
import type { Key } from '../../model/key-settings';
import { isFromChip, keyBitsOf, keyMask, readKeyReply } from './strobe-wires';

/** The chip does not keep a press, so a slower poll would miss a quick one. */
const LONGEST_POLL_MS = 20;
/** A change counts if it is still there after this long, which is two of the chip's scans. */
const DEBOUNCE_MS = 10;

function noAnswer(): LcdError {
  return new LcdError(
    'NO_ANSWER',
    "The chip does not answer. Check the board's supply and ground, and that STB, CLK and DIO are not swapped; the driver keeps trying.",
  );
}

/** Polls the keys, and believes what two reads in a row agree on. */
export class PollingReader implements KeyReader {
  private readonly presses: Presses;
  private readonly nextPoll: Alarm;
  private source: { channel: KeyChannel; settings: KeyReadingSettings } | undefined;
  /** Undefined until the first read after a stop. */
  private lastBits: number | undefined;
  /** When the keys were last known. Any new press was made since. */
  private knownMs = 0;
  private isMissing = false;

  constructor(
    private readonly clock: Clock,
    private readonly listener: KeyListener,
  ) {
    this.presses = new Presses(
      () => clock.monotonicMs(),
      (change) => listener.onChange(change),
    );
    this.nextPoll = new Alarm(clock);
  }

  start(channel: KeyChannel, settings: KeyReadingSettings): void {
    this.source = { channel, settings };
    // Two reads with no time between them would agree on a bounce.
    if (this.lastBits === undefined) this.poll();
    else this.nextPoll.set(DEBOUNCE_MS, this.poll);
  }

  suspend(): void {
    this.source = undefined;
    this.nextPoll.cancel();
  }

  stop(): void {
    this.suspend();
    this.lastBits = undefined;
    this.isMissing = false;
    this.presses.loseAll();
  }

  private readonly poll = (): void => {
    if (!this.source) return;
    const { channel, settings } = this.source;
    const readMs = this.clock.monotonicMs();
    let reply: Uint8Array;
    try {
      reply = readKeyReply(channel.link, channel.timing);
    } catch (error) {
      return this.listener.onBusError(error);
    }
    const bits = keyBitsOf(reply);
    const isFirst = this.lastBits === undefined;
    const isSteady = bits === this.lastBits;
    const pollMs = Math.min(settings.keyPollMs, LONGEST_POLL_MS);
    this.lastBits = bits;
    this.nextPoll.set(isSteady ? pollMs : DEBOUNCE_MS, this.poll);
    if (!isSteady) channel.noteRead(reply);

    if (!isFromChip(bits)) this.noteMissing();
    else if (isFirst || (isSteady && this.isMissing)) this.begin(keysIn(bits, settings), readMs);
    else if (isSteady) this.take(bits, settings, readMs);
  };

  private noteMissing(): void {
    if (this.isMissing) return;
    this.isMissing = true;
    this.listener.onKeyFault(noAnswer());
    this.presses.loseAll();
  }

  /** A key that is down already may have been so for hours. */
  private begin(down: readonly Key[], readMs: number): void {
    this.knownMs = readMs;
    this.presses.ignoreUntilUp(down);
    if (!this.isMissing) return;
    this.isMissing = false;
    this.listener.onKeyFault(undefined);
  }

  private take(bits: number, settings: KeyReadingSettings, readMs: number): void {
    const madeAtMs = this.knownMs;
    this.knownMs = readMs;
    if (bits === 0 && !this.presses.isAnyDown) return;
    const scan = { keys: keysIn(bits, settings), standby: false, scannedMs: readMs, madeAtMs };
    this.presses.take(scan, settings.keyDiodes, LONGEST_POLL_MS + DEBOUNCE_MS);
  }
}

function keysIn(bits: number, { keys }: KeyReadingSettings): Key[] {
  return keys.filter((key) => bits & keyMask(key));
}
