import { foldable, html } from './dom';
import type { FormRow } from './form-row';
import type { FormValues, Section } from './form-spec';
import { t } from './red';

/** A part of a form. One with a title folds away, and then says what is set or wrong inside it. */
export class FormSection {
  readonly element: HTMLElement;
  private readonly note = html('span', { class: 'rohm-fold-note' });
  private wasWantedOpen = false;
  private hadProblem = false;

  /** `rows` are those of the `items` that are controls. */
  constructor(
    private readonly section: Section,
    private readonly form: FormValues,
    private readonly items: readonly HTMLElement[],
    private readonly rows: readonly FormRow[],
  ) {
    const { title } = section;
    const body = html('div', { class: 'rohm-rows' }, ...items);
    this.element = title
      ? foldable(html('span', {}, t(title), ' ', this.note), { 'data-section': title }, body)
      : body;
  }

  /** Call it after the rows' own update. */
  update(wrongProperty: string | undefined): void {
    const { section, form, items, element } = this;
    const hasProblem =
      wrongProperty !== undefined &&
      items.some(({ dataset }) => dataset.property === wrongProperty);
    const isOffered = section.isOffered?.(form.values) !== false;
    const isEmpty = items.every(({ hidden }) => hidden);
    element.hidden = (!isOffered || isEmpty) && !hasProblem;
    if (section.title) this.updateFold(hasProblem);
  }

  /** It opens when a reason to arises. Only the user closes it. */
  private updateFold(hasProblem: boolean): void {
    const isWantedOpen = !this.section.isCollapsed?.(this.form.values);
    const hasNewReason = (isWantedOpen && !this.wasWantedOpen) || (hasProblem && !this.hadProblem);
    if (hasNewReason) this.element.setAttribute('open', '');
    this.wasWantedOpen = isWantedOpen;
    this.hadProblem = hasProblem;

    const changes = this.rows.flatMap((row) => row.describeChange() ?? []);
    const text = hasProblem ? t('foldHasProblem') : changes.join(' · ');
    this.note.textContent = text;
    this.note.title = text;
    this.note.classList.toggle('rohm-fold-problem', hasProblem);
  }
}
