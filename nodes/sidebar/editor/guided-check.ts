import { boardNamed } from '../../../lib/boards/boards';
import type { AddressMap } from '../../../lib/model/address';
import type { Key } from '../../../lib/model/key-settings';
import { button, foldable, hint, html, row } from '../../editor/dom';
import { printedName } from '../../editor/key-grid';
import { ProbeSession, UNATTENDED_MINUTES } from '../../editor/probe-session';
import { t } from '../../editor/red';
import { chipPath, request } from '../../editor/request';
import type { ChipView } from '../../shared/admin-api';
import { boardStepsFor } from './board-steps';
import type { CheckStep } from './check-step';
import { checkStepsFor } from './check-steps';
import { remedyOffer } from './remedies';
import type { Answer, Report } from './report';

/** The glass blinks much faster than it is refreshed, so that a refresh cannot be mistaken for a write that works. */
const BLINK_PHASE_MS = 500;

/** Walks through the wiring one part at a time. A port moves only when its button is pressed. */
export class GuidedCheck {
  private readonly body = html('div');
  readonly element = foldable(t('checkTitle'), { class: 'rohm-check' }, this.body);
  private readonly heard = hint();
  private session: ProbeSession | undefined;
  private answers = new Map<CheckStep, Answer>();
  private blinker: ReturnType<typeof setInterval> | undefined;

  constructor(
    private readonly chip: ChipView,
    private readonly addresses: AddressMap,
    private readonly report: Report,
    private readonly onError: (error: unknown) => void,
    /** Called as the check starts. It must stop the self-test, which uses the glass too. */
    private readonly onStart: () => void,
  ) {
    this.element.addEventListener('toggle', () => this.element.open || this.end(''));
    this.end('');
  }

  end(summary: string): void {
    clearInterval(this.blinker);
    if (this.session)
      this.report.noteAnswers([...this.answers].map(([{ id }, answer]) => [id, answer]));
    this.session?.end();
    this.session = undefined;
    this.body.replaceChildren(
      hint(summary || t(this.chip.board ? 'checkBoardIntro' : 'checkIntro')),
      row(button(t('start'), () => this.start())),
    );
  }

  private start(): void {
    this.onStart();
    this.answers = new Map();
    this.session = new ProbeSession(this.chip.id, ({ key, fault }) => {
      if (fault !== undefined) this.onError(fault);
      if (key) this.heard.textContent = this.describe(key);
    });
    this.session.whenUnattended(this.element, () =>
      this.end(t('checkUnattended', { minutes: UNATTENDED_MINUTES })),
    );
    const board = boardNamed(this.chip.board);
    this.show(
      board ? boardStepsFor(this.chip, board) : checkStepsFor(this.chip, this.addresses),
      0,
    );
  }

  private describe(key: Key): string {
    if (!this.chip.board) return t('checkKeyHeard', { ...key });
    return t('checkBoardKeyHeard', { name: key.name, printed: printedName(key) });
  }

  private summary(): string {
    const unconfirmed = [...this.answers].filter(([, answer]) => !answer.startsWith('yes'));
    if (unconfirmed.length === 0) return t('checkPassed');
    return t('checkFailed', { names: unconfirmed.map(([{ name }]) => name).join(', ') });
  }

  private light({ lit, blinks }: CheckStep): void {
    const addresses = lit.map((segment) => this.addresses.format(segment));
    clearInterval(this.blinker);
    this.session?.light(addresses);
    if (!blinks) return;
    let isLit = true;
    this.blinker = setInterval(() => {
      isLit = !isLit;
      this.session?.light(isLit ? addresses : []);
    }, BLINK_PHASE_MS);
  }

  private offersFor({ remedies = [] }: CheckStep): HTMLElement[] {
    return remedies
      .filter(({ correction }) => !this.report.rulesOut(correction))
      .map((remedy) => remedyOffer(this.chip, remedy));
  }

  private show(steps: readonly CheckStep[], index: number): void {
    const step = steps.at(index);
    if (!step) return this.end(this.summary());
    const advice = html('div', { class: 'rohm-problem' });
    const offers = html('div');
    let noCount = 0;
    const fail = (): void => {
      const at = noCount % step.advice.length;
      noCount++;
      this.answers.set(step, 'no');
      advice.textContent = t('adviceStep', {
        text: step.advice[at],
        number: at + 1,
        count: step.advice.length,
      });
      if (noCount === step.advice.length) offers.append(...this.offersFor(step));
    };
    const leaveWith = (answer: Answer): void => {
      this.answers.set(step, answer);
      this.show(steps, index + 1);
    };
    const pass = (): void => leaveWith(noCount > 0 ? 'yes, after no' : 'yes');
    const skip = (): void => leaveWith(noCount > 0 ? 'no' : 'skipped');
    const flip = (): void =>
      void request(chipPath(this.chip.id, 'probe/port'), { port: step.port }).catch(this.onError);
    this.light(step);
    this.heard.textContent = '';
    this.body.replaceChildren(
      html('p', {}, `${index + 1}/${steps.length}. ${step.question}`),
      step.waitsForKey ? this.heard : '',
      step.port === undefined ? '' : row(button(t('checkFlip', { name: step.name }), flip)),
      row(
        button(t('yes'), pass),
        button(t('no'), fail),
        button(t('checkSkip'), skip),
        button(t('checkStop'), () => this.end('')),
      ),
      advice,
      offers,
    );
  }
}
