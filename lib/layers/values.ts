import { Alarm, type Clock } from '../base/clock';
import { argumentError, type LcdError, quote, refusal } from '../base/errors';
import type { Field } from '../glass/glass';
import { Signal } from '../base/signal';
import { type Content, type Contents, staleContent } from './content';

export function clockInTheWay({ field }: Content, value: unknown): LcdError {
  return argumentError('BAD_PAYLOAD', (prefix) => {
    const allowed = `only a value with ${prefix}showFor, since a clock runs there`;
    return refusal('BAD_PAYLOAD', `The value for ${quote(field.name)}`, value, allowed).message;
  });
}

/** The lowest layer: each field's latest ordinary value. */
export class Values {
  /** Fires with the name of a field whose value has changed. */
  readonly changed = new Signal<string>();
  readonly byField = new Map<string, Content>();
  private readonly staleAlarms = new Map<string, Alarm>();
  private readonly clockFields = new Set<string>();

  /** `onStale` is told after a value has turned to dashes. */
  constructor(
    private readonly clock: Clock,
    private readonly repaint: (field: string) => void,
    private readonly onStale: (field: string) => void,
  ) {}

  /** Keeps other values off a running clock's field. Returns the function that ends that. */
  reserveForClock({ name }: Field): () => void {
    this.clockFields.add(name);
    return () => void this.clockFields.delete(name);
  }

  checkNoClockOn(contents: Contents): void {
    if (this.clockFields.size === 0) return;
    const blocked = contents.find(({ field }) => this.clockFields.has(field.name));
    if (blocked) throw clockInTheWay(blocked, blocked.value);
  }

  set(content: Content): void {
    const { name } = content.field;
    const { staleSeconds } = content.options;
    if (staleSeconds > 0) this.goStaleAfter(name, staleSeconds);
    else this.staleAlarms.get(name)?.cancel();
    this.replace(name, content);
  }

  setBlinking(name: string, blinks: boolean): void {
    const content = this.byField.get(name);
    if (content) this.replace(name, { ...content, blinks });
  }

  keepOnly(isKept: (content: Content) => boolean): void {
    for (const [name, content] of this.byField) {
      if (isKept(content)) continue;
      this.staleAlarms.get(name)?.cancel();
      this.replace(name, undefined);
    }
  }

  stop(): void {
    for (const alarm of this.staleAlarms.values()) alarm.cancel();
  }

  private goStaleAfter(name: string, seconds: number): void {
    const alarm = this.staleAlarms.get(name) ?? new Alarm(this.clock);
    this.staleAlarms.set(name, alarm);
    alarm.set(seconds * 1000, () => {
      const content = this.byField.get(name);
      this.replace(name, content && staleContent(content));
      this.onStale(name);
    });
  }

  private replace(name: string, content: Content | undefined): void {
    if (content) this.byField.set(name, content);
    else this.byField.delete(name);
    this.repaint(name);
    this.changed.emit(name);
  }
}
