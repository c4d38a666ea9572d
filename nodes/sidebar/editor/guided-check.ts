import { modelNamed } from '../../../lib/chips/models';
import type { AddressMap } from '../../../lib/model/address';
import { portsOf } from '../../../lib/model/facts';
import { range } from '../../../lib/values';
import { button, hint, html, row } from '../../editor/dom';
import { ProbeSession } from '../../editor/probe-session';
import { t } from '../../editor/red';
import { chipPath, request } from '../../editor/request';
import type { ChipView } from '../../shared/admin-api';

interface Step {
  name: string;
  question: string;
  /** What to look at when the answer is no. */
  advice: string;
  lit: number[];
  port?: string;
  waitsForKey?: boolean;
}

function stepsFor(chip: ChipView, addresses: AddressMap): Step[] {
  const all = addresses.indexesOf(chip.freePins);
  const commons = chip.commons > 1 ? range(0, chip.commons - 1) : [];
  return [
    {
      name: t('checkAllName'),
      question: t('checkAll'),
      advice: t(
        modelNamed(chip.model).protocol.suitsChipSelect
          ? 'checkAllAdviceCommands'
          : 'checkAllAdviceFrames',
      ),
      lit: all,
    },
    ...commons.map((common) => {
      const name = addresses.commonName(common);
      return {
        name,
        question: t('checkCommon', { name }),
        advice: t('checkCommonAdvice', { name }),
        lit: chip.freePins.map((pin) => addresses.indexOf(pin, common)),
      };
    }),
    ...chip.ports
      .filter(({ mode }) => mode !== 'external-pwm')
      .map(({ name, port }) => ({
        name,
        port,
        lit: [],
        question: t('checkPort', { name }),
        advice: t(
          portsOf(addresses.model).find((spec) => spec.name === port)?.isOpenDrain
            ? 'checkLedAdvice'
            : 'checkPortAdvice',
          { port },
        ),
      })),
    ...(chip.keys.length > 0
      ? [
          {
            name: t('checkKeyName'),
            question: t('checkKey'),
            advice: t('checkKeyAdvice', { row: chip.keys[0].row }),
            lit: [],
            waitsForKey: true,
          },
        ]
      : []),
  ];
}

/** Walks through the wiring one part at a time. A port moves only when its button is pressed. */
export class GuidedCheck {
  readonly element = html('details', { class: 'rohm-check' });
  private readonly body = html('div');
  private readonly heard = hint();
  private session: ProbeSession | undefined;
  private failed = new Set<string>();

  constructor(
    private readonly chip: ChipView,
    private readonly addresses: AddressMap,
    private readonly onError: (error: unknown) => void,
  ) {
    this.element.append(html('summary', {}, t('checkTitle')), this.body);
    this.element.addEventListener('toggle', () => this.element.open || this.end(''));
    this.end('');
  }

  end(summary: string): void {
    this.session?.end();
    this.session = undefined;
    this.body.replaceChildren(
      hint(summary || t('checkIntro')),
      row(button(t('start'), () => this.start())),
    );
  }

  private start(): void {
    this.failed = new Set();
    this.session = new ProbeSession(this.chip.id, ({ key, fault }) => {
      if (fault !== undefined) this.onError(fault);
      if (key) this.heard.textContent = t('checkKeyHeard', { ...key });
    });
    this.show(stepsFor(this.chip, this.addresses), 0);
  }

  private show(steps: readonly Step[], index: number): void {
    const step = steps.at(index);
    if (!step)
      return this.end(
        this.failed.size > 0
          ? t('checkFailed', { names: [...this.failed].join(', ') })
          : t('checkPassed'),
      );
    const advice = html('div', { class: 'rohm-problem' });
    const next = (): void => this.show(steps, index + 1);
    const fail = (): void => {
      this.failed.add(step.name);
      advice.textContent = step.advice;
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
