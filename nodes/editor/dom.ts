type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

function fill<Target extends Element>(
  element: Target,
  attributes: Attributes,
  children: readonly Child[],
): Target {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false)
      element.setAttribute(name, value === true ? '' : String(value));
  }
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/** Builds an element. Strings become text nodes, so nothing that a user typed is ever parsed as markup. */
export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function button(
  label: string,
  onClick: () => void,
  attributes: Attributes = {},
): HTMLButtonElement {
  const element = html('button', { type: 'button', class: 'red-ui-button', ...attributes }, label);
  element.addEventListener('click', onClick);
  return element;
}

export interface Choice {
  value: string | number;
  label: string;
}

export const plainChoices = (values: readonly (string | number)[]): Choice[] =>
  values.map((value) => ({ value, label: String(value) }));

export function select(
  choices: readonly Choice[],
  current: unknown,
  onChange: (value: string) => void,
  attributes: Attributes = {},
): HTMLSelectElement {
  const options = choices.map(({ value, label }) =>
    html('option', { value, selected: String(value) === String(current) }, label),
  );
  const element = html('select', attributes, ...options);
  element.addEventListener('change', () => onChange(element.value));
  return element;
}

export function textInput(
  current: string,
  onInput: (value: string) => void,
  attributes: Attributes = {},
): HTMLInputElement {
  const element = html('input', {
    type: 'text',
    value: current,
    autocomplete: 'off',
    ...attributes,
  });
  element.addEventListener('input', () => onInput(element.value));
  return element;
}

/** A text box that reports its value when the user leaves it or presses Enter. */
export function commitInput(
  current: string,
  onCommit: (value: string) => void,
  attributes: Attributes = {},
): HTMLInputElement {
  const element = textInput(current, () => undefined, attributes);
  // Later, because a redraw must wait until the focus has arrived where it is going.
  element.addEventListener('change', () => setTimeout(() => onCommit(element.value)), {
    once: true,
  });
  return element;
}

export function checkbox(
  isChecked: boolean,
  onChange: (isChecked: boolean) => void,
  attributes: Attributes = {},
): HTMLInputElement {
  const element = html('input', { type: 'checkbox', checked: isChecked, ...attributes });
  element.addEventListener('change', () => onChange(element.checked));
  return element;
}

export const labelled = (label: string, control: HTMLElement): HTMLLabelElement =>
  html('label', {}, label, control);
export const labelledSelect = (label: string, ...list: Parameters<typeof select>): HTMLElement =>
  labelled(label, select(...list));
export const labelledCheckbox = (label: string, ...box: Parameters<typeof checkbox>): HTMLElement =>
  labelled(label, checkbox(...box));
export const warning = (text: string): HTMLElement => html('div', { class: 'rohm-warning' }, text);
export const row = (...children: Child[]): HTMLDivElement =>
  html('div', { class: 'rohm-row' }, ...children);
export const hint = (text = ''): HTMLDivElement => html('div', { class: 'rohm-hint' }, text);
/** Hidden while it is empty. */
export const problemBox = (): HTMLDivElement =>
  html('div', { class: 'rohm-problem', role: 'alert' });

/** A part that folds away under its title. */
export function foldable(
  title: Child,
  attributes: Attributes,
  ...children: Child[]
): HTMLDetailsElement {
  return html('details', attributes, html('summary', {}, title), ...children);
}

/** A stored value as a form shows it. */
export function asText(value: unknown): string {
  if (Array.isArray(value)) return value.join(', ');
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
    ? String(value)
    : '';
}
