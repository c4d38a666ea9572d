import { modelNamed } from '../../../lib/chips/models';
import { messageOf } from '../../../lib/base/errors';
import type { SelfTestResult } from '../../../lib/model/self-test';
import { button, foldable, hint, html, problemBox, row, warning } from '../../editor/dom';
import { ProbeSession, UNATTENDED_MINUTES } from '../../editor/probe-session';
import { t } from '../../editor/red';
import { chipPath, request } from '../../editor/request';
import type { ChipView } from '../../shared/admin-api';
import type { Report } from './report';
import { drawSelfTestResult, reportSelfTest } from './self-test-result';

/** A chip can answer only by reporting a key. */
export function hasSelfTest({ model, keys }: ChipView): boolean {
  return keys.length > 0 && modelNamed(model).protocol.selfTest !== undefined;
}

/** Has the user disconnect loads and hold a key, and then asks the chip what it understood. */
export class SelfTestView {
  private readonly body = html('div');
  readonly element = foldable(t('selfTestTitle'), { class: 'rohm-self-test' }, this.body);
  /** Takes the keys before the user is told to hold one, so that no flow hears the press. */
  private session: ProbeSession | undefined;

  /** `onStart` must stop the wiring check, which uses the glass too. */
  constructor(
    private readonly chip: ChipView,
    private readonly report: Report,
    private readonly onStart: () => void,
  ) {
    this.element.addEventListener('toggle', () => this.element.open || this.end());
    this.end();
  }

  /** Gives the glass and the keys back, and shows the first page with `outcome` on it. */
  private end(outcome: HTMLElement = hint(t('selfTestIntro'))): void {
    this.session?.end();
    this.session = undefined;
    this.body.replaceChildren(
      outcome,
      warning(t('selfTestLoads')),
      row(button(t('selfTestReady'), () => this.askForKey())),
    );
  }

  /** Ends a test that is under way. The result of a finished one stays in view. */
  stop(): void {
    if (this.session) this.end();
  }

  private askForKey(): void {
    this.onStart();
    this.session = new ProbeSession(this.chip.id, () => undefined);
    this.session.light([]);
    this.session.whenUnattended(this.element, () =>
      this.end(hint(t('checkUnattended', { minutes: UNATTENDED_MINUTES }))),
    );
    this.body.replaceChildren(
      html('p', {}, t(this.chip.isSimulated ? 'selfTestHoldSimulated' : 'selfTestHold')),
      row(
        button(t('selfTestRun'), () => void this.run()),
        button(t('checkStop'), () => this.end()),
      ),
    );
  }

  private async run(): Promise<void> {
    const { session } = this;
    this.body.replaceChildren(html('p', { role: 'status' }, t('selfTestRunning')));
    const outcome = await this.ask();
    // The user may have folded this away and begun again meanwhile.
    if (this.session === session) this.end(outcome);
  }

  private async ask(): Promise<HTMLElement> {
    try {
      const result = await request<SelfTestResult>(chipPath(this.chip.id, 'self-test'), {});
      reportSelfTest(this.report, result);
      return drawSelfTestResult(this.chip, result);
    } catch (error) {
      const problem = problemBox();
      problem.textContent = messageOf(error);
      return problem;
    }
  }
}
