import { Alarm } from '../../base/clock';
import type { LcdError } from '../../base/errors';
import type { TextField } from '../../glass/glass';
import { IGNORE_PRESS, type PressHandler } from '../../keys/router';
import type { Memory } from '../../memory/memory';
import { isDigitName } from '../../model/key-settings';
import { Signal } from '../../base/signal';
import { matchingCode, MAX_CODE_DIGITS } from './list';
import { CodeLock } from './lock';
import type { CodeSettings } from './options';
import type { Contents } from '../../layers/content';
import type { Dialog } from '../../layers/dialogs';
import { asWords, showableContent } from '../../layers/dialog-parts';
import type { LayerStack } from '../../layers/stack';

/** `user` is the code's name, if it has one. */
export type CodeVerdict =
  { event: 'right'; user: string } | { event: 'wrong' } | { event: 'locked' };

export type CodeResult =
  | CodeVerdict
  /** For another system to check. */
  | { event: 'entered'; digits: string }
  | { event: 'timeout' };

export interface CodeEntrySettings extends CodeSettings {
  field: TextField;
  /** Why the keypad refuses every entry, if it should have codes and has none. */
  whyShut: () => LcdError | undefined;
  /** `request` is what was given to `begin`, if the entry began that way. */
  onResult(result: CodeResult, request: object | undefined): void;
}

const VERDICT_MS = 1500;

/** Takes a code from the digit keys. The digits are passed on only if there are no codes to check. */
export class CodeEntry implements Dialog {
  readonly kind = 'code';
  readonly worksCovered = true;
  readonly lock: CodeLock;
  /** Fires when an entry has opened, taken a key or ended. */
  readonly changed = new Signal();
  /** Fires for each entry that has been checked here. It never has the digits. */
  readonly judged = new Signal<CodeVerdict>();
  /** How the last entry ended. */
  latestEvent: CodeResult['event'] | undefined;
  /** Undefined while no entry is open. */
  private digits: string | undefined;
  private request: object | undefined;
  private shown: Contents = [];
  private readonly deadline: Alarm;

  constructor(
    readonly owner: string,
    private readonly layers: LayerStack,
    memory: Memory,
    public settings: CodeEntrySettings,
  ) {
    this.lock = new CodeLock(layers.surface.clock, memory, owner);
    this.deadline = new Alarm(layers.surface.clock);
    this.reconfigure(settings);
  }

  get isOpen(): boolean {
    return this.digits !== undefined;
  }

  get givesWay(): boolean {
    return !this.isOpen;
  }

  get keepsKeys(): boolean {
    return Boolean(this.digits) || this.expectsSpareEnter;
  }

  get fieldName(): string {
    return this.settings.field.name;
  }

  get endsAtMs(): number | undefined {
    return this.deadline.dueMs;
  }

  reconfigure(settings: CodeEntrySettings): void {
    this.settings = settings;
    if (settings.codes.length > 0) this.lock.noteHasCodes();
    this.layers.dialogs.add(this);
  }

  /** Asks for a code. An earlier request that is still open times out, and the digits typed so far stay. */
  begin(request: object): void {
    const earlier = this.request;
    this.layers.surface.wake();
    this.request = request;
    if (earlier) this.report({ event: 'timeout' }, earlier);
    if (this.lock.leftMs > 0) this.refuse('locked');
    else this.showEntry(this.digits ?? '');
  }

  opensOn(key: string): boolean {
    return isDigitName(key);
  }

  usesKey(key: string): boolean {
    const isControl = key === this.settings.enterKey || key === this.settings.clearKey;
    return isDigitName(key) || (isControl && (this.isOpen || this.expectsSpareEnter));
  }

  press(key: string, madeAtMs: number): PressHandler {
    const { digits = '' } = this;
    if (isDigitName(key)) this.type(digits + key.trim(), madeAtMs);
    else if (key === this.settings.clearKey) this.clear(digits);
    else if (digits !== '') this.judge(digits, madeAtMs);
    return IGNORE_PRESS;
  }

  contents(): Contents {
    return this.shown;
  }

  abandon(): void {
    if (this.digits === undefined) this.close();
    else this.report({ event: 'timeout' }, this.close());
  }

  stop(): void {
    this.abandon();
    this.lock.stop();
    this.layers.dialogs.remove(this);
  }

  /** Whether an entry may leave as digits, for another system to check. */
  private get mayPassOn(): boolean {
    return this.settings.codes.length === 0 && !this.settings.whyShut();
  }

  /** With a length no enter key is needed, but people press it anyway. It must not answer a question. */
  private get expectsSpareEnter(): boolean {
    return this.settings.length > 0 && !this.isOpen && this.deadline.isSet;
  }

  private type(digits: string, madeAtMs: number): void {
    const { length } = this.settings;
    if (length > 0 && digits.length >= length) this.judge(digits, madeAtMs);
    // One digit over the limit is kept, so that an entry that is too long can never match.
    else this.showEntry(digits.slice(0, MAX_CODE_DIGITS + 1));
  }

  /** An entry that a message asked for stays open for another try, and is given up by a second press. */
  private clear(digits: string): void {
    if (!this.request) this.close();
    else if (digits === '') this.abandon();
    else this.showEntry('');
  }

  private judge(digits: string, madeAtMs: number): void {
    const { lock, settings } = this;
    if (lock.leftMs > 0) return this.refuse('locked');
    if (settings.codes.length === 0) return this.passOn(digits, madeAtMs);
    const code = matchingCode(settings.codes, digits);
    if (code) {
      lock.noteRight();
      this.accept({ event: 'right', user: code.user }, madeAtMs);
    } else {
      lock.noteWrong(settings);
      this.refuse('wrong');
    }
  }

  private passOn(digits: string, madeAtMs: number): void {
    if (digits.length > MAX_CODE_DIGITS || !this.mayPassOn) this.refuse('wrong');
    else this.accept({ event: 'entered', digits }, madeAtMs);
  }

  private showEntry(digits: string): void {
    const { timeoutSeconds, field } = this.settings;
    const dashes = '-'.repeat(Math.min(digits.length, field.cells.length));
    this.digits = digits;
    if (timeoutSeconds > 0) this.deadline.set(timeoutSeconds * 1000, () => this.abandon());
    else this.deadline.cancel();
    this.show(this.lock.leftMs > 0 ? 'LOC' : dashes || 'COdE');
  }

  /** A code that was held up must not open a door that nobody is standing at. */
  private accept(result: CodeResult, madeAtMs: number): void {
    const request = this.close();
    this.layers.surface.requests.send({
      madeAtMs,
      deliver: () => {
        // An edit may have shut the keypad while the entry waited.
        const isShut = result.event === 'entered' && !this.mayPassOn;
        this.report(isShut ? { event: 'wrong' } : result, request);
      },
      drop: () => this.report({ event: 'timeout' }, request),
    });
  }

  private refuse(event: 'wrong' | 'locked'): void {
    const request = this.close();
    this.deadline.set(VERDICT_MS, () => this.close());
    this.show(this.lock.leftMs > 0 ? 'LOC' : 'Err');
    this.report({ event }, request);
  }

  private report(result: CodeResult, request: object | undefined): void {
    this.latestEvent = result.event;
    this.changed.emit();
    if (result.event !== 'entered' && result.event !== 'timeout') this.judged.emit(result);
    this.settings.onResult(result, request);
  }

  private show(text: string): void {
    const { field } = this.settings;
    this.shown = [showableContent(field, asWords(text.slice(0, field.cells.length)), this.owner)];
    this.layers.dialogs.show(this);
    this.changed.emit();
  }

  /** Returns the request that is still to be answered, if any. */
  private close(): object | undefined {
    const { request } = this;
    this.digits = undefined;
    this.request = undefined;
    this.deadline.cancel();
    this.layers.dialogs.hide(this);
    this.changed.emit();
    return request;
  }
}
