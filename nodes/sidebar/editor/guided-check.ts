import { boardNamed } from '../../../lib/boards/boards';
import type { AddressMap } from '../../../lib/model/address';
import type { Key } from '../../../lib/model/key-settings';
import { button, foldable, hint, html, row } from '../../editor/dom';
import { printedName } from '../../editor/key-grid';
import { ProbeSession } from '../../editor/probe-session';
import { t } from '../../editor/red';
import { chipPath, request } from '../../editor/request';
import type { ChipView } from '../../shared/admin-api';
import { boardStepsFor } from './board-steps';
import { type CheckStep, checkStepsFor } from './check-steps';

/** Walks through the wiring one part at a time. A port moves only when its button is pressed. */
export class GuidedCheck {
  private readonly body = html('div');
  readonly element = foldable(t('checkTitle'), { class: 'rohm-check' }, this.body);
  private readonly heard = hint();
  private session: ProbeSession | undefined;
  private failed = new Set<string>();

  constructor(
    private readonly chip: ChipView,
    private readonly addresses: AddressMap,
    private readonly onError: (error: unknown) => void,
  ) {
    this.element.addEventListener('toggle', () => this.element.open || this.end(''));
    this.end('');
  }

  end(summary: string): void {
    this.session?.end();
    this.session = undefined;
    this.body.replaceChildren(
      hint(summary || t(this.chip.board ? 'checkBoardIntro' : 'checkIntro')),
      row(button(t('start'), () => this.start())),
    );
  }

  private start(): void {
    this.failed = new Set();
    this.session = new ProbeSession(this.chip.id, ({ key, fault }) => {
      if (fault !== undefined) this.onError(fault);
      if (key) this.heard.textContent = this.describe(key);
    });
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

  private show(steps: readonly CheckStep[], index: number): void {
    const step = steps.at(index);
    if (!step)
      return this.end(
        this.failed.size > 0
          ? t('checkFailed', { names: [...this.failed].join(', ') })
          : t('checkPassed'),
      );
    const advice = html('div', { class: 'rohm-problem' });
    const next = (): void => this.show(steps, index + 1);
    let adviceCount = 0;
    const fail = (): void => {
      const at = adviceCount % step.advice.length;
      adviceCount++;
      this.failed.add(step.name);
      advice.textContent = t('adviceStep', {
        text: step.advice[at],
        number: at + 1,
        count: step.advice.length,
      });
    };
    const pass = (): void => {
      this.failed.delete(step.name);
      next();
    };
    const skip = (): void => {
      this.failed.add(step.name);
      next();
    };
    const flip = (): void =>
      void request(chipPath(this.chip.id, 'probe/port'), { port: step.port }).catch(this.onError);
    this.session?.light(step.lit.map((segment) => this.addresses.format(segment)));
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
    );
  }
}
