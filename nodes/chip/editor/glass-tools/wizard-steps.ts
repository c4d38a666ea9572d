import { Cell } from '../../../../lib/glass/cell';
import type { Mapping, Question, Spot } from '../../../../lib/glass/mapping';
import { STROKE_MASKS } from '../../../../lib/glass/strokes';
import { button, hint, html, row, textInput } from '../../../editor/dom';
import { ProbeSession } from '../../../editor/probe-session';
import { t } from '../../../editor/red';
import { Template } from './template';
import type { ToolContext } from './tool';

/** Between them these tell every stroke from every other, which an all-on digit would not. */
const TRIAL_CHARACTERS = { 7: '8234567', 14: '8234567XKMNTVY', 16: '8234567XKMNTVYbcf]' };
const TRIAL_STEP_MS = 700;

/** The question-and-answer part of the wizard. It lights the real glass for as long as it is open. */
export class WizardSteps {
  readonly element: HTMLElement;
  private readonly template: Template;
  private readonly session: ProbeSession;
  private readonly controls = html('div');
  private readonly fault = hint();
  private trial: ReturnType<typeof setInterval> | undefined;
  /** Strokes shift-clicked so far, for a segment that lights several. */
  private together: Spot[] = [];

  constructor(
    private readonly mapping: Mapping,
    chipId: string,
    private readonly context: ToolContext,
  ) {
    this.template = new Template(mapping.cellCount, mapping.kind, (spot, event) =>
      this.pick(spot, event.shiftKey),
    );
    this.session = new ProbeSession(chipId, ({ fault }) => {
      this.fault.textContent = fault ?? '';
    });
    this.fault.className = 'rohm-problem';
    this.element = html('div', {}, this.fault, this.template.element, this.controls);
    this.ask();
  }

  close(): void {
    clearInterval(this.trial);
    this.session.end();
  }

  private answer(action: () => void): void {
    this.context.attempt(action);
    this.ask();
  }

  private pick(spot: Spot, isOneOfSeveral: boolean): void {
    if (this.mapping.question?.kind !== 'segment') return;
    const spots = [...this.together, spot];
    this.together = spots;
    if (isOneOfSeveral) this.template.mark('guess', spots);
    else this.answer(() => this.mapping.answerStrokes(spots));
  }

  private ask(): void {
    const { mapping, template } = this;
    const { question, progress } = mapping;
    clearInterval(this.trial);
    this.together = [];
    template.mark(
      'lit',
      template.spots.filter((spot) => mapping.indexOf(spot) !== undefined),
    );
    template.mark('guess', []);
    const icons = Object.entries(mapping.glass().fields)
      .filter(([, { type }]) => type === 'icon')
      .map(([name]) => name);
    this.controls.dataset.question = question?.kind ?? 'none';
    this.controls.replaceChildren(
      ...this.controlsFor(question),
      row(
        button(t('undo'), () => this.answer(() => mapping.undo()), {
          disabled: progress.answered === 0,
        }),
        html('progress', { max: progress.total, value: progress.answered }),
        t('wizardProgress', progress),
      ),
      hint(icons.length > 0 ? t('iconsFound', { names: icons.join(', ') }) : ''),
    );
    this.controls.querySelector<HTMLElement>('.rohm-confirm')?.focus();
  }

  private controlsFor(question: Question | undefined): Node[] {
    if (!question) return this.sayDone();
    return question.kind === 'digit' ? this.askDigit(question) : this.askSegment(question);
  }

  private sayDone(): Node[] {
    this.session.light([]);
    return [html('p', {}, t('wizardDone'))];
  }

  private askSegment({ index, guess }: Extract<Question, { kind: 'segment' }>): Node[] {
    const { mapping } = this;
    const address = mapping.addresses.format(index);
    this.session.light([address]);
    this.template.mark('guess', guess ? [guess] : []);
    const name = textInput('', () => undefined, {
      placeholder: t('iconName'),
      'aria-label': t('iconName'),
    });
    const nameIcon = (): void => this.answer(() => mapping.answerIcon(name.value.trim()));
    // Not at once: Node-RED's own key handler fails on a box that has gone.
    name.addEventListener('keydown', ({ key }) => key === 'Enter' && setTimeout(nameIcon));
    return [
      html('p', { 'data-address': address }, t('wizardSegment', { address })),
      row(
        guess &&
          button(t('wizardGuess'), () => this.answer(() => mapping.answerStrokes([guess])), {
            class: 'red-ui-button rohm-confirm',
          }),
        button(t('nothingLit'), () => this.answer(() => mapping.answerNothing())),
        button(t('skipPin'), () => this.answer(() => mapping.skipPin())),
        name,
        button(t('itIsAnIcon'), nameIcon),
      ),
      hint(t('wizardHint')),
    ];
  }

  private askDigit({ cell, indexes }: Extract<Question, { kind: 'digit' }>): Node[] {
    const { mapping } = this;
    const digit = new Cell(indexes, new Map());
    const characters = TRIAL_CHARACTERS[mapping.kind];
    let step = 0;
    const showNext = (): void => {
      const glyph = digit.glyph(characters[step % characters.length]);
      step++;
      const lit = [...indexes].filter(([stroke]) => glyph & (STROKE_MASKS.get(stroke) ?? 0));
      this.template.mark(
        'guess',
        lit.map(([stroke]) => ({ cell, stroke })),
      );
      this.session.light(lit.map(([, index]) => mapping.addresses.format(index)));
    };
    showNext();
    this.trial = setInterval(showNext, TRIAL_STEP_MS);
    return [
      html('p', { 'data-digit': cell }, t('wizardDigit', { digit: cell + 1 })),
      row(
        button(t('yes'), () => this.answer(() => mapping.answerDigit(true)), {
          class: 'red-ui-button rohm-confirm',
        }),
        button(t('no'), () => this.answer(() => mapping.answerDigit(false))),
      ),
    ];
  }
}
