import { toSwitch } from '../../lib/values/basic';
import { defaultForNew, type Option } from '../../lib/values/schema';
import { asText, type Choice, hint, html } from './dom';
import { isEnvReference } from './environment';
import type { Control, FormValues } from './form-spec';
import { drawInput, hasChoice, listOf } from './inputs';
import { t } from './red';

/** One control of a form, with its label and hint. */
export class FormRow {
  readonly element: HTMLElement;
  private readonly slot = html('span', { class: 'rohm-slot' });
  private readonly help = hint();
  private readonly defaultValue: unknown;
  private drawnFor: string | undefined;

  constructor(
    readonly control: Control,
    private readonly option: Option,
    private readonly form: FormValues,
    private readonly id: string,
  ) {
    this.defaultValue = defaultForNew(option);
    this.element = html(
      'div',
      { class: 'form-row', 'data-property': control.name },
      html('label', { for: id }, option.label),
      this.slot,
      this.help,
    );
    this.element.classList.toggle('rohm-half', control.isHalf === true);
  }

  private get choices(): readonly Choice[] | undefined {
    const { control, option, form } = this;
    return control.choices ? control.choices(form.values) : option.choices;
  }

  /** Its label and value, if the row is offered and differs from its default. */
  describeChange(): string | undefined {
    const value = this.describe(this.form.values[this.control.name]);
    if (this.element.hidden || value === this.describe(this.defaultValue)) return undefined;
    return t('foldSetting', { label: this.option.label, value });
  }

  private describe(value: unknown): string {
    const { option, defaultValue } = this;
    const text = asText(value);
    if (isEnvReference(value)) return text;
    if (typeof defaultValue === 'boolean')
      return t((toSwitch(value) ?? defaultValue) ? 'foldOn' : 'foldOff');
    if (option.isList) return listOf(value).join(', ') || t('none');
    const choice = this.choices?.find((each) => String(each.value) === text);
    // What follows a colon only explains the choice.
    if (choice) return choice.label.split(': ')[0];
    return text === '' ? t('foldEmpty') : `${text} ${option.unit ?? ''}`.trim();
  }

  /** Whether this value is allowed, given the form's other values. */
  allows(value: unknown): boolean {
    const { control, form } = this;
    if (isEnvReference(value)) return true;
    if (control.resetsWhenHidden && control.isOffered?.(form.values) === false)
      return asText(value) === asText(this.defaultValue);
    const { choices, option } = this;
    return (
      !choices || control.isOpen === true || option.isList === true || hasChoice(choices, value)
    );
  }

  /** What stands in for a value that is not allowed. */
  substituteFor(value: unknown): unknown {
    const { control, form, defaultValue } = this;
    const candidates = [
      control.nearestTo?.(value, form.values),
      defaultValue,
      this.choices?.at(0)?.value,
    ];
    return (
      candidates.find((candidate) => candidate !== undefined && this.allows(candidate)) ??
      defaultValue
    );
  }

  /** `revision` changes whenever the value was set by something other than this row's input. */
  update(revision: number, isWrong: boolean): void {
    const { control, option, form, id, defaultValue } = this;
    const hasFocus = this.element.contains(document.activeElement);
    if (control.isSettled?.(form.values) && !isWrong && !hasFocus) return this.withdraw();
    const { choices } = this;
    const now = JSON.stringify([choices, control.types?.(form.values), revision]);
    if (now !== this.drawnFor)
      drawInput({ control, option, form, id, defaultValue, choices }, this.slot);
    this.drawnFor = now;
    // A field that is wrong is shown even if it does not apply, or it could not be put right.
    this.element.hidden = control.isOffered?.(form.values) === false && !isWrong && !hasFocus;
    this.help.textContent = control.hint?.(form.values) ?? option.hint ?? '';
  }

  /** Node-RED would store what a hidden input holds, so there must be none. */
  private withdraw(): void {
    this.slot.replaceChildren();
    this.drawnFor = undefined;
    this.element.hidden = true;
  }
}
