import { asText, hint, html } from './dom';
import { isEnvReference } from './environment';
import type { Control, FormValues } from './form-spec';
import { drawInput, hasChoice } from './inputs';
import { optionalText } from './red';

/** One control of a form, with its label and hint. */
export class FormRow {
  readonly element: HTMLElement;
  private readonly label: HTMLElement;
  private readonly slot = html('span', { class: 'rohm-slot' });
  private readonly help = hint();
  private drawnFor: string | undefined;

  constructor(
    readonly control: Control,
    private readonly form: FormValues,
    private readonly id: string,
    private readonly defaultValue: unknown,
  ) {
    this.label = html('label', { for: id });
    this.element = html(
      'div',
      { class: 'form-row', 'data-property': control.name },
      this.label,
      this.slot,
      this.help,
    );
  }

  get labelText(): string {
    return this.control.label?.(this.form.values) ?? optionalText(`label_${this.control.name}`);
  }

  /** Whether this value is allowed, given the form's other values. */
  allows(value: unknown): boolean {
    const { control, form } = this;
    if (isEnvReference(value)) return true;
    if (control.resetsWhenHidden && control.isOffered?.(form.values) === false)
      return asText(value) === asText(this.defaultValue);
    const choices = control.choices?.(form.values);
    return (
      !choices || control.isOpen === true || control.isList === true || hasChoice(choices, value)
    );
  }

  /** What stands in for a value that is not allowed. */
  substituteFor(value: unknown): unknown {
    const { control, form, defaultValue } = this;
    const candidates = [
      control.nearestTo?.(value, form.values),
      defaultValue,
      control.choices?.(form.values)?.at(0)?.value,
    ];
    return (
      candidates.find((candidate) => candidate !== undefined && this.allows(candidate)) ??
      defaultValue
    );
  }

  /** `revision` changes whenever the value was set by something other than this row's input. */
  update(revision: number, isWrong: boolean): void {
    const { control, form, id, defaultValue } = this;
    const hasFocus = this.element.contains(document.activeElement);
    if (control.isSettled?.(form.values) && !isWrong && !hasFocus) return this.withdraw();
    const choices = control.choices?.(form.values);
    const now = JSON.stringify([choices, control.types?.(form.values), revision]);
    if (now !== this.drawnFor) drawInput({ control, form, id, defaultValue, choices }, this.slot);
    this.drawnFor = now;
    // A field that is wrong is shown even if it does not apply, or it could not be put right.
    this.element.hidden = control.isOffered?.(form.values) === false && !isWrong && !hasFocus;
    this.label.textContent = this.labelText;
    this.help.textContent = control.hint?.(form.values) ?? optionalText(`hint_${control.name}`);
  }

  /** Node-RED would store what a hidden input holds, so there must be none. */
  private withdraw(): void {
    this.slot.replaceChildren();
    this.drawnFor = undefined;
    this.element.hidden = true;
  }
}
