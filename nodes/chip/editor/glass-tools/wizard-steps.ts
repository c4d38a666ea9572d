import { Cell } from '../../../../lib/glass/cell';
import type { Mapping, Question, Spot } from '../../../../lib/glass/mapping';
import { STROKE_MASKS } from '../../../../lib/glass/strokes';
import { button, hint, html, row, textInput } from '../../../editor/dom';
import { ProbeSession } from '../../../editor/probe-session';
import { t } from '../../../editor/red';
import type { StringKey } from '../../../shared/strings';
import { Template } from './template';
import type { ToolContext } from './tool';

/** Shown to try the result. Two swapped strokes spoil at least one of these characters, but not a digit with all strokes lit. */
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
  /** Pins on which the user has seen something light. */
  private readonly livePins = new Set<number>();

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

  focus(): void {
    this.controls.querySelector<HTMLElement>('.rohm-confirm, input')?.focus();
  }

  private answer(action: () => void): void {
    this.context.attempt(action);
    this.ask();
  }

  private pick(spot: Spot, isOneOfSeveral: boolean): void {
    if (this.controls.dataset.question !== 'segment') return;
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
    const found = template.spots.filter((spot) => mapping.indexOf(spot) !== undefined);
    template.mark('lit', found);
    template.mark('guess', []);
    const icons = Object.entries(mapping.glass().fields)
      .filter(([, { type }]) => type === 'icon')
      .map(([name]) => name);
    const hasOnlyIconsLeft = question !== undefined && mapping.areDigitsComplete;
    this.controls.dataset.question = question?.kind ?? 'none';
    this.controls.replaceChildren(
      html('p', { class: 'rohm-warning', hidden: !hasOnlyIconsLeft }, t('wizardDigitsComplete')),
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
    this.focus();
  }

  private controlsFor(question: Question | undefined): Node[] {
    if (!question) return this.sayDone();
    if (question.kind === 'digit') return this.askDigit(question);
    const whole = question.guess ? undefined : this.mapping.untouchedPinOf(question.index);
    return whole && !this.livePins.has(whole.pin)
      ? this.askPin(whole.pin, whole.indexes)
      : this.askSegment(question);
  }

  private yesOrNo(onAnswer: (isYes: boolean) => void): HTMLElement {
    const answer = (isYes: boolean): void => this.answer(() => onAnswer(isYes));
    const buttons = row(
      button(t('yes'), () => answer(true), { class: 'red-ui-button rohm-confirm' }),
      button(t('no'), () => answer(false)),
      hint(t('wizardYesNoKeys')),
    );
    buttons.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
      if (/^[yn]$/i.test(key) && !ctrlKey && !metaKey)
        setTimeout(() => answer(key.toLowerCase() === 'y'));
    });
    return buttons;
  }

  /** All its segments are lit together, so that a dark pin takes one answer. */
  private askPin(pin: number, indexes: readonly number[]): Node[] {
    const { mapping } = this;
    const name = mapping.addresses.pinName(pin);
    this.controls.dataset.question = 'pin';
    this.session.light(indexes.map((index) => mapping.addresses.format(index)));
    return [
      html('p', { 'data-pin': name }, t('wizardPin', { name })),
      this.yesOrNo((isLit) => (isLit ? this.livePins.add(pin) : mapping.skipPin())),
    ];
  }

  /** Takes strokes like "2g", or "1b 1c". Nothing at all means that nothing is lit. */
  private answerTyped(text: string): void {
    const spots = (text.toLowerCase().match(/[^\s,]+/g) ?? []).map((name) => {
      const spot = this.template.spots.find(({ cell, stroke }) => `${cell + 1}${stroke}` === name);
      if (!spot) throw new Error(t('wizardNoSuchStroke', { name }));
      return spot;
    });
    if (spots.length > 0) this.mapping.answerStrokes(spots);
    else this.mapping.answerNothing();
  }

  private answerBox(label: StringKey, onAnswer: (text: string) => void): HTMLInputElement {
    const box = textInput('', () => undefined, { placeholder: t(label), 'aria-label': t(label) });
    box.addEventListener('keydown', ({ key }) => {
      // Not at once: Node-RED's own key handler fails on a box that has gone.
      if (key === 'Enter') setTimeout(() => this.answer(() => onAnswer(box.value.trim())));
    });
    return box;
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
    const name = this.answerBox('iconName', (text) => mapping.answerIcon(text));
    const nameIcon = (): void => this.answer(() => mapping.answerIcon(name.value.trim()));
    return [
      html('p', { 'data-address': address }, t('wizardSegment', { address })),
      row(
        guess &&
          button(t('wizardGuess'), () => this.answer(() => mapping.answerStrokes([guess])), {
            class: 'red-ui-button rohm-confirm',
          }),
        this.answerBox('wizardStrokeBox', (text) => this.answerTyped(text)),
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
      const spots = lit.map(([stroke]) => ({ cell, stroke }));
      this.template.mark('guess', spots);
      this.session.light(lit.map(([, index]) => mapping.addresses.format(index)));
    };
    showNext();
    this.trial = setInterval(showNext, TRIAL_STEP_MS);
    return [
      html('p', { 'data-digit': cell }, t('wizardDigit', { digit: cell + 1 })),
      this.yesOrNo((isRight) => mapping.answerDigit(isRight)),
    ];
  }
}
