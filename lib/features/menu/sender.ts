import { LcdError, quote } from '../../base/errors';
import { tooLateError } from '../../base/freshness';
import type { Surface } from '../../layers/layer';
import type { ItemValue, MenuItem } from './items';
import type { MenuSettings } from './options';
import { isOff, type MenuValues } from './values';

export interface MenuChange {
  topic: string;
  payload: ItemValue;
  /** Null if the value was unavailable. An action has none. */
  previous?: ItemValue | null;
  event: 'change' | 'start';
}

export interface MenuListener {
  onChange(change: MenuChange): void;
  onError(error: LcdError, topic: string): void;
}

/** A deploy replaces the settings and the listener, so they are looked up each time. */
interface SendingMenu {
  readonly settings: MenuSettings;
  readonly listener: MenuListener;
  readonly values: MenuValues;
}

/** Everything that leaves a menu: changes, actions, repeats and start values. */
export class MenuSender {
  constructor(
    private readonly menu: SendingMenu,
    private readonly surface: Surface,
    private readonly showNoEcho: (topic: string) => void,
  ) {}

  sendStartValues(): void {
    const { values, settings, listener } = this.menu;
    values.switchOffIfInDoubt(settings.items);
    for (const item of settings.items) {
      const payload = values.startValueOf(item);
      if (payload !== null) listener.onChange({ topic: item.topic, payload, event: 'start' });
    }
  }

  send(item: MenuItem, payload: ItemValue): void {
    const { values, settings, listener } = this.menu;
    const { confirmSeconds } = settings;
    const { topic } = item;
    const previous = values.shownValueOf(item);
    if (payload === previous) return;
    if (confirmSeconds > 0)
      values.awaitEcho(item, payload, confirmSeconds, () => this.reportNoEcho(topic, payload));
    else values.setTrue(item, payload);
    listener.onChange({ topic, payload, previous, event: 'change' });
  }

  trigger({ topic }: MenuItem, madeAtMs: number): void {
    this.request('The action', { topic, payload: true, event: 'change' }, madeAtMs);
  }

  /** It awaits no echo, since many devices report only changes. */
  sendAgain(item: MenuItem, madeAtMs: number): void {
    const payload = this.menu.values.shownValueOf(item);
    if (payload === null) return;
    const change: MenuChange = { topic: item.topic, payload, previous: payload, event: 'change' };
    if (isOff(payload)) this.menu.listener.onChange(change);
    else this.request('The repeat of', change, madeAtMs);
  }

  /** An action or a repeat is dropped if it comes late, unlike a change of a value. */
  private request(what: string, change: MenuChange, madeAtMs: number): void {
    const { topic } = change;
    this.surface.requests.send({
      madeAtMs,
      deliver: () => this.menu.listener.onChange(change),
      drop: () => this.menu.listener.onError(tooLateError(`${what} ${quote(topic)}`), topic),
    });
  }

  private reportNoEcho(topic: string, value: ItemValue): void {
    const { settings, listener } = this.menu;
    const text = `${quote(value)} was sent for ${quote(topic)}, and did not come back within ${settings.confirmSeconds} s.`;
    this.showNoEcho(topic);
    listener.onError(new LcdError('NOT_CONFIRMED', text), topic);
  }
}
