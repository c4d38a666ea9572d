import { Alarm } from '../../base/clock';
import { forArgument } from '../../base/errors';
import { checkChoice, toWord } from '../../values/basic';
import type { PressHandler } from '../../keys/router';
import { Signal } from '../../base/signal';
import type { Contents } from '../../layers/content';
import type { Dialog } from '../../layers/dialogs';
import { itemFor, type ItemValue, type MenuItem, readItemValue, stepValue } from './items';
import {
  MENU_ACTIONS,
  MENU_KEYS,
  type MenuFields,
  type MenuKey,
  type MenuSettings,
} from './options';
import { type MenuListener, MenuSender } from './sender';
import { deadlineOf, repeatTimer } from './timing';
import type { MenuValues } from './values';
import { menuContents, type MenuMode } from './view';
import type { LayerStack } from '../../layers/stack';

export type { MenuChange, MenuListener } from './sender';

/** How long a value stays lit after a key. */
const MOVING_MS = 700;

/** A set point or a list of settings, worked with up, down, ok and back. */
export class Menu implements Dialog {
  readonly kind = 'menu';
  readonly worksCovered = false;
  readonly givesWay = true;
  /** Fires when its mode, its item or a value has changed. */
  readonly changed = new Signal();
  mode: MenuMode = 'closed';
  private index = 0;
  /** The value in an edit. Null until a key moves one that is unavailable. */
  private draft: ItemValue | null = null;
  /** An item that was only looked at is not sent, even if its true value has moved meanwhile. */
  private isDraftMoved = false;
  private keysDown = 0;
  private shown: Contents = [];
  /** Leaves the present mode when no key comes. */
  private readonly deadline: Alarm;
  private readonly moving: Alarm;
  private readonly sender: MenuSender;

  constructor(
    readonly owner: string,
    private readonly layers: LayerStack,
    readonly values: MenuValues,
    public settings: MenuSettings & MenuFields,
    public listener: MenuListener,
    /** Wakes the panel, and returns whether it could be read before. */
    private readonly wake: () => boolean,
  ) {
    const { clock } = layers.surface;
    this.sender = new MenuSender(this, layers.surface, (topic) => this.showNoEcho(topic));
    this.deadline = new Alarm(clock);
    this.moving = new Alarm(clock);
    this.reconfigure(settings, listener);
  }

  get item(): MenuItem {
    return this.settings.items[this.index];
  }

  get fieldName(): string {
    return this.settings.field.name;
  }

  get endsAtMs(): number | undefined {
    return this.deadline.dueMs;
  }

  /** An edit in progress carries on, unless the items have changed under it. */
  reconfigure(settings: MenuSettings & MenuFields, listener: MenuListener): void {
    const hasSameItems = JSON.stringify(settings.items) === JSON.stringify(this.settings.items);
    if (!hasSameItems) this.abandon();
    this.settings = settings;
    this.listener = listener;
    this.values.reconfigure(settings.items, settings.remember);
    this.draw();
    this.layers.dialogs.add(this);
  }

  sendStartValues(): void {
    this.sender.sendStartValues();
  }

  /** Sets the value that the device reports. It sends nothing, and leaves an edit in progress alone. */
  setTrueValue(topic: unknown, payload: unknown): void {
    const item = itemFor(this.settings.items, topic);
    if (item.type === 'action') return;
    this.values.setTrue(item, readItemValue(item, payload));
    if (this.mode === 'sent' && !this.values.isPending(this.item)) this.leaveItem();
    else this.draw();
  }

  /** Sends a change that was made elsewhere, as if it had been made on the keys. */
  change(item: MenuItem, value: ItemValue, madeAtMs = this.nowMs): void {
    if (item.type === 'action') this.sender.trigger(item, madeAtMs);
    else this.sender.send(item, value);
    this.draw();
  }

  /** Takes one of MENU_ACTIONS, in upper or lower case. Throws for anything else. */
  act(name: unknown, madeAtMs = this.nowMs): void {
    const action = forArgument(() =>
      checkChoice('BAD_PAYLOAD', 'action', toWord(name), MENU_ACTIONS),
    );
    if (action === 'close') return this.abandon();
    const wasReadable = this.wake();
    // In the dark an `ok` only wakes the panel.
    const sendsAgain = action === 'ok' && wasReadable && this.takesBareOk();
    if (sendsAgain) return this.sender.sendAgain(this.item, madeAtMs);
    if (action === 'open') return this.open();
    if (this.mode === 'closed' && !this.opensOnAction(action)) return;
    this.moving.set(MOVING_MS, () => this.draw());
    if (action === 'ok') this.confirm(madeAtMs);
    else if (action === 'back') this.goBack();
    else this.move(action === 'up' ? 1 : -1);
  }

  opensOn(key: string): boolean {
    return this.settings.openKeys.includes(key);
  }

  usesKey(key: string): boolean {
    return MENU_KEYS.some((each) => each === key);
  }

  press(key: string, madeAtMs: number): PressHandler {
    const opens = this.mode === 'closed' && !this.settings.isSetPoint;
    const action = opens ? 'open' : (key as MenuKey);
    const isRepeatDue = repeatTimer();
    let repeats = action === 'up' || action === 'down';
    this.keysDown++;
    this.act(action, madeAtMs);
    const { mode } = this;
    return ({ type, heldMs }) => {
      if (type !== 'held') {
        this.keysDown--;
        return this.restartTime();
      }
      // A held key stops repeating once the mode has changed.
      if (this.mode !== mode) repeats = false;
      if (repeats && isRepeatDue(heldMs)) this.act(action);
    };
  }

  contents(): Contents {
    return this.shown;
  }

  abandon(): void {
    this.index = 0;
    this.enter('closed');
  }

  stop(): void {
    this.abandon();
    this.values.stop();
    this.layers.dialogs.remove(this);
  }

  private get nowMs(): number {
    return this.layers.surface.clock.monotonicMs();
  }

  private get isDraftChanged(): boolean {
    return this.isDraftMoved && this.draft !== this.values.shownValueOf(this.item);
  }

  /** A rotary encoder has only up, down and ok to open it with. */
  private opensOnAction(key: MenuKey): boolean {
    return this.settings.isSetPoint ? key === 'up' || key === 'down' : key === 'ok';
  }

  /** Under a notice an `ok` is meant as the answer. */
  private takesBareOk(): boolean {
    if (this.mode !== 'closed' || !this.settings.sendsWhileClosed) return false;
    return !this.layers.notices.ownerOfKey('ok');
  }

  private open(): void {
    if (this.mode !== 'closed') return this.restartTime();
    if (this.settings.isSetPoint) this.beginEdit();
    else this.enter('list');
  }

  private beginEdit(): void {
    this.draft = this.values.shownValueOf(this.item);
    this.isDraftMoved = false;
    this.enter('edit');
  }

  private move(direction: 1 | -1): void {
    const { items, isSetPoint } = this.settings;
    if (this.mode !== 'edit' && !isSetPoint) {
      // Down moves on through the list, as it would on a page.
      this.index = (this.index - direction + items.length) % items.length;
      return this.enter('list');
    }
    const before = this.mode === 'edit' ? this.draft : this.values.shownValueOf(this.item);
    this.draft = stepValue(this.item, before ?? this.values.lastKnown(this.item), direction);
    this.isDraftMoved = true;
    this.enter('edit');
  }

  private confirm(madeAtMs: number): void {
    if (this.mode === 'closed') return this.open();
    if (this.item.type === 'action') {
      this.sender.trigger(this.item, madeAtMs);
      return this.leaveItem();
    }
    const isRepeat = this.mode === 'edit' && this.settings.resend && !this.isDraftChanged;
    if (isRepeat) this.sender.sendAgain(this.item, madeAtMs);
    if (this.mode === 'edit') return this.commit();
    if (this.settings.isSetPoint) this.abandon();
    else this.beginEdit();
  }

  private goBack(): void {
    if (this.mode === 'list') this.abandon();
    else this.leaveItem();
  }

  private commit(): void {
    if (this.isDraftMoved && this.draft !== null && this.item.type !== 'action') {
      this.sender.send(this.item, this.draft);
      this.values.save();
    }
    if (this.values.isPending(this.item)) this.enter('sent');
    else this.leaveItem();
  }

  private leaveItem(): void {
    this.enter(this.settings.isSetPoint ? 'closed' : 'list');
  }

  private showNoEcho(topic: string): void {
    const { open } = this.layers.dialogs;
    const isGlassFree = open === undefined || (open === this && this.mode !== 'edit');
    if (!isGlassFree) return;
    const index = this.settings.items.findIndex((item) => item.topic === topic);
    this.index = Math.max(0, index);
    this.enter('failed');
  }

  private enter(mode: MenuMode): void {
    this.mode = mode;
    if (mode === 'closed') this.moving.cancel();
    this.startDeadline();
    this.draw();
  }

  /** The glass stays as it is, but the sidebar shows the time left. */
  private restartTime(): void {
    this.startDeadline();
    this.layers.changed.emit();
  }

  private startDeadline(): void {
    const next = deadlineOf(this.mode, this.isDraftMoved, this.settings);
    if (!next || this.keysDown > 0) return this.deadline.cancel();
    const steps = {
      list: () => this.enter('list'),
      commit: () => this.commit(),
      close: () => this.abandon(),
    };
    this.deadline.set(next.afterMs, steps[next.then]);
  }

  private draw(): void {
    const { mode, item, values, settings } = this;
    const { dialogs } = this.layers;
    const value = mode === 'edit' ? this.draft : values.shownValueOf(item);
    const picture = {
      mode,
      item,
      value,
      isSetPoint: settings.isSetPoint,
      isPending: values.isPending(item),
      isMoving: this.moving.isSet,
    };
    this.shown = menuContents(picture, settings, this.owner);
    if (mode === 'closed') dialogs.hide(this);
    else dialogs.show(this);
    this.changed.emit();
  }
}
