import { toSwitch } from '../../lib/values/basic';
import { asList, type Option } from '../../lib/values/schema';
import { asText, checkbox, type Choice, html, plainChoices, select, textInput } from './dom';
import { isEnvReference } from './environment';
import type { Control, FormValues, TypedChoice } from './form-spec';
import { nameTypedInput } from './names';
import { t } from './red';

// The input that a control gets: a text box, a check box, a list, several check boxes or a typedInput.

export interface InputContext {
  control: Control;
  option: Option;
  form: FormValues;
  id: string;
  defaultValue: unknown;
  choices: readonly Choice[] | undefined;
}

/** No stored value can be this. */
const OTHER = '\0other';

export function hasChoice(choices: readonly Choice[], value: unknown): boolean {
  return choices.some((choice) => String(choice.value) === asText(value));
}

/** A list, or its items in one comma-separated text. */
export function listOf(value: unknown): string[] {
  return asList(value, 'The list').map(asText);
}

function textBox({ option: { name, placeholder }, form, id }: InputContext): HTMLElement {
  const onInput = (value: string): void => form.set(name, value, true);
  return textInput(asText(form.values[name]), onInput, { id, placeholder });
}

function dropDown(context: InputContext, choices: readonly Choice[]): HTMLElement {
  const { control, form, id } = context;
  const current = asText(form.values[control.name]);
  const all = [...choices];
  if (!hasChoice(choices, current)) all.push({ value: current, label: current });
  if (control.isOpen) all.push({ value: OTHER, label: t('other') });
  const onChange = (value: string): void => {
    if (value !== OTHER) return form.set(control.name, value);
    const box = textBox(context);
    list.replaceWith(box);
    box.focus();
  };
  const list = select(all, current, onChange, { id });
  return list;
}

function checkBoxes(
  { option: { name, label }, form }: InputContext,
  choices: readonly Choice[],
): HTMLElement {
  const isChosen = (value: unknown): boolean => listOf(form.values[name]).includes(asText(value));
  // A stored item that is no longer a choice is shown too, so that it can be taken off.
  const strays = listOf(form.values[name]).filter((value) => !hasChoice(choices, value));
  const all = [...choices, ...plainChoices(strays)];
  const toggle = (toggled: Choice, isOn: boolean): void => {
    const chosen = all.filter((choice) => (choice === toggled ? isOn : isChosen(choice.value)));
    const values = chosen.map(({ value }) => value);
    form.set(name, values);
  };
  const boxOf = (choice: Choice): HTMLElement =>
    checkbox(isChosen(choice.value), (isOn) => toggle(choice, isOn), { value: choice.value });
  const boxes = all.map((choice) => html('label', {}, boxOf(choice), choice.label));
  return html('span', { class: 'rohm-checks', role: 'group', 'aria-label': label }, ...boxes);
}

function typeLabelOf({ value, label }: TypedChoice): string {
  return label ?? RED._(`typedInput.type.${value}`);
}

function typedInput(
  { option: { name, label }, form, id }: InputContext,
  types: readonly TypedChoice[],
  slot: HTMLElement,
): void {
  const typeName = `${name}Type`;
  const value = asText(form.values[name]);
  const storedTypeOf = (type: TypedChoice): string => type.storedAs ?? type.value;
  const fits = (type: TypedChoice): boolean =>
    storedTypeOf(type) === form.values[typeName] &&
    (!type.options || hasChoice(type.options, value));
  const input = html('input', { type: 'text', id, value });
  slot.replaceChildren(input);
  const widget = $(input);
  widget.typedInput({
    default: (types.find(fits) ?? types[0]).value,
    types: types.map((type) => (type.label === undefined ? type.value : type)),
  });
  const chosenType = (): TypedChoice =>
    types.find((type) => type.value === widget.typedInput('type')) ?? types[0];
  const nameParts = (): void => nameTypedInput(slot, label, typeLabelOf(chosenType()));
  const store = (): void => {
    const chosen = chosenType();
    const typed = widget.typedInput('value');
    if (storedTypeOf(chosen) !== form.values[typeName])
      form.set(typeName, storedTypeOf(chosen), true);
    if (typed !== asText(form.values[name])) form.set(name, typed, true);
  };
  nameParts();
  widget.on('change', nameParts);
  widget.on('change', store);
  // The widget fires `change` only when it loses the focus.
  widget.next().on('input', store);
}

function plainInput(context: InputContext): HTMLElement {
  const { control, option, form, id, defaultValue, choices } = context;
  const value = form.values[control.name];
  if (isEnvReference(value)) return textBox(context);
  if (typeof defaultValue === 'boolean')
    return checkbox(toSwitch(value) ?? defaultValue, (isOn) => form.set(control.name, isOn), {
      id,
    });
  if (!choices) return textBox(context);
  return option.isList ? checkBoxes(context, choices) : dropDown(context, choices);
}

export function drawInput(context: InputContext, slot: HTMLElement): void {
  const { control, option, form } = context;
  if (control.types) typedInput(context, control.types(form.values), slot);
  else slot.replaceChildren(plainInput(context), option.unit ?? '');
}
