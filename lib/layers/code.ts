import { Alarm } from '../clock';
import type { TextField } from '../glass/glass';
import { IGNORE_PRESS, type PressHandler } from '../keys/router';
import type { Memory } from '../memory';
import { isDigitName } from '../model/key-settings';
import { Signal } from '../signal';
import { CodeLock } from './code-lock';
import { type CodeOptions, matchingCode, MAX_CODE_DIGITS } from './code-options';
import type { Contents } from './content';
import type { Dialog } from './dialogs';
import { asWords } from './menu-items';
import { showableContent } from './menu-view';
import type { LayerStack } from './stack';

export type CodeResult =
  /** `user` is the code's name, if it has one. */
  | { event: 'right'; user: string }
  /** With no codes to check against. */
  | { event: 'entered'; digits: string }
  | { event: 'wrong' | 'locked' | 'timeout' };

export interface CodeSetUp extends CodeOptions {
  field: TextField;
  /** `request` is what was given to `begin`, for an entry that began so. */
  onResult(result: CodeResult, request: object | undefined): void;
}

const VERDICT_MS = 1500;

/** Takes a code from the digit keys. Its digits leave it only as the result of an entry with no codes to check. */
export class CodeEntry implements Dialog {
  readonly kind = 'code';
  readonly worksCovered = true;
  readonly lock: CodeLock;
  /** Fires when an entry has opened, taken a key or ended. */
  readonly changed = new Signal();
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
    private setUp: CodeSetUp,
  ) {
    this.lock = new CodeLock(layers.surface.clock, memory, `code ${owner}`);
    this.deadline = new Alarm(layers.surface.clock);
    this.reconfigure(setUp);
  }

  get isOpen(): boolean {
    return this.digits !== undefined;
  }

  get givesWay(): boolean {
    return !this.isOpen;
  }

  get fieldName(): string {
    return this.setUp.field.name;
  }

  get endsAtMs(): number | undefined {
    return this.deadline.dueMs;
  }

  reconfigure(setUp: CodeSetUp): void {
    this.setUp = setUp;
    this.layers.dialogs.enlist(this);
  }

  /** Asks for a code. An earlier request that is still open times out. */
  begin(request: object): void {
    this.abandon();
    this.layers.surface.wake();
    this.request = request;
    if (this.lock.leftMs > 0) this.finish({ event: 'locked' });
    else this.showEntry('');
  }

  opensOn(key: string): boolean {
    return isDigitName(key);
  }

  usesKey(key: string): boolean {
    const isControl = key === this.setUp.enterKey || key === this.setUp.clearKey;
    return isDigitName(key) || (isControl && this.digits !== undefined);
  }

  press(key: string): PressHandler {
    const { digits = '' } = this;
    // One digit over the limit is kept, so that an entry that is too long can never match.
    if (isDigitName(key)) this.showEntry((digits + key.trim()).slice(0, MAX_CODE_DIGITS + 1));
    else if (key === this.setUp.clearKey) this.clear(digits);
    else if (digits !== '') this.finish(this.judge(digits));
    return IGNORE_PRESS;
  }

  contents(): Contents {
    return this.shown;
  }

  abandon(): void {
    if (this.digits === undefined) this.close();
    else this.finish({ event: 'timeout' });
  }

  stop(): void {
    this.abandon();
    this.layers.dialogs.remove(this);
  }

  /** An entry that a message asked for stays open for another try, and is given up by a second press. */
  private clear(digits: string): void {
    if (!this.request) return this.close();
    if (digits === '') this.abandon();
    else this.showEntry('');
  }

  private judge(digits: string): CodeResult {
    const { lock, setUp } = this;
    if (lock.leftMs > 0) return { event: 'locked' };
    if (setUp.codes.length === 0)
      return digits.length > MAX_CODE_DIGITS ? { event: 'wrong' } : { event: 'entered', digits };
    const code = matchingCode(setUp.codes, digits);
    if (code) lock.noteRight();
    else lock.noteWrong(setUp);
    return code ? { event: 'right', user: code.user } : { event: 'wrong' };
  }

  private showEntry(digits: string): void {
    const { timeoutSeconds, field } = this.setUp;
    const dashes = '-'.repeat(Math.min(digits.length, field.cells.length));
    this.digits = digits;
    if (timeoutSeconds > 0) this.deadline.set(timeoutSeconds * 1000, () => this.abandon());
    else this.deadline.cancel();
    this.show(this.lock.leftMs > 0 ? 'LOC' : dashes || 'COdE');
  }

  private finish(result: CodeResult): void {
    const { request } = this;
    this.latestEvent = result.event;
    this.close();
    if (result.event === 'wrong' || result.event === 'locked') {
      this.deadline.set(VERDICT_MS, () => this.close());
      this.show(this.lock.leftMs > 0 ? 'LOC' : 'Err');
    }
    this.setUp.onResult(result, request);
  }

  private show(text: string): void {
    const { field } = this.setUp;
    this.shown = [showableContent(field, asWords(text.slice(0, field.cells.length)), this.owner)];
    this.layers.dialogs.show(this);
    this.changed.emit();
  }

  private close(): void {
    this.digits = undefined;
    this.request = undefined;
    this.deadline.cancel();
    this.layers.dialogs.hide(this);
    this.changed.emit();
  }
}
