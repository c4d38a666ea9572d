import { toSwitch } from '../../lib/values/basic';
import { asText, hint, html } from './dom';
import { isEnvReference } from './environment';
import type { Control, FormValues } from './form-spec';
import { drawInput, hasChoice, listOf } from './inputs';
import { optionalText, t } from './red';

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
    this.element.classList.toggle('rohm-half', control.isHalf === true);
  }

  get labelText(): string {
    return this.control.label?.(this.form.values) ?? optionalText(`label_${this.control.name}`);
  }

  /** Its label and value, if the row is offered and differs from its default. */
  describeChange(): string | undefined {
    const value = this.describe(this.form.values[this.control.name]);
    if (this.element.hidden || value === this.describe(this.defaultValue)) return undefined;
    return t('foldSetting', { label: this.labelText, value });
  }

  private describe(value: unknown): string {
    const { control, form, defaultValue } = this;
    const text = asText(value);
    if (isEnvReference(value)) return text;
    if (typeof defaultValue === 'boolean')
      return t((toSwitch(value) ?? defaultValue) ? 'foldOn' : 'foldOff');
    if (control.isList) return listOf(value).join(', ') || t('none');
    const choice = control.choices?.(form.values)?.find((each) => String(each.value) === text);
    // What follows a colon only explains the choice.
    if (choice) return choice.label.split(': ')[0];
    return text === '' ? t('foldEmpty') : `${text} ${control.unit ?? ''}`.trim();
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
    const label = this.labelText;
    if (now !== this.drawnFor)
      drawInput({ control, form, id, label, defaultValue, choices }, this.slot);
    this.drawnFor = now;
    // A field that is wrong is shown even if it does not apply, or it could not be put right.
    this.element.hidden = control.isOffered?.(form.values) === false && !isWrong && !hasFocus;
    this.label.textContent = label;
    this.help.textContent = control.hint?.(form.values) ?? optionalText(`hint_${control.name}`);
  }

  /** Node-RED would store what a hidden input holds, so there must be none. */
  private withdraw(): void {
    this.slot.replaceChildren();
    this.drawnFor = undefined;
    this.element.hidden = true;
  }
}
