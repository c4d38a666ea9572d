import { isBlank, type Stored, toSwitch } from '../../lib/values';
import { isStringKey, type StringKey } from '../strings';
import { asText, checkbox, type Choice, hint, html, problemBox, select, textInput } from './dom';
import { type EditorNode, t } from './red';
import { type Check, isEnvReference, problemOf } from './validation';

/** One property of a node. Its label is the string `label_<name>`, and its hint `hint_<name>` unless given here. */
export interface Control {
  name: string;
  /** Undefined makes it a text box, or a check box if its default is a boolean. */
  choices?: (values: Stored) => readonly Choice[] | undefined;
  /** Whether a value outside the choices may be typed. */
  isOpen?: boolean;
  isOffered?: (values: Stored) => boolean;
  /** For a value that would be an error, not just unused, while the control is not offered. */
  resetsWhenHidden?: boolean;
  hint?: (values: Stored) => string;
  unit?: string;
  placeholder?: StringKey;
}

/** A part of a form with an editor of its own. It redraws only when its `inputs` change, to keep the focus. */
export interface Widget {
  inputs: (values: Stored) => unknown;
  draw: (form: Form) => Node[];
}

export interface Section {
  title?: StringKey;
  isCollapsed?: boolean;
  isOffered?: (values: Stored) => boolean;
  items: readonly (Control | Widget)[];
}

export interface FormSpec {
  defaults: Stored;
  sections: readonly Section[];
  check: Check;
  /** The property that names its config node, whose selector Node-RED draws. */
  configProperty?: 'bus' | 'chip';
  /** Keeps values that follow from others in step. */
  adjust?: (values: Record<string, unknown>) => void;
}

const OTHER = '\0other';

export const choicesOf = (name: string, values: readonly (string | number)[]): Choice[] =>
  values.map((value) => {
    const key = `choice_${name}_${value}`;
    return { value, label: isStringKey(key) ? t(key) : String(value) };
  });

/** An edit dialog's fields, drawn from a spec and checked by the library as the user types. */
export class Form {
  readonly values: Record<string, unknown>;
  private readonly updaters: (() => void)[] = [];
  private readonly problem = problemBox();
  private isTouched = false;
  private revision = 0;

  constructor(
    readonly node: EditorNode,
    private readonly spec: FormSpec,
    root: Element,
    private readonly idPrefix: string,
  ) {
    const stored = Object.entries(spec.defaults).map(
      ([name, value]) => [name, node[name] ?? value] as const,
    );
    this.values = { ...Object.fromEntries(stored), id: node.id, name: node.name };
    root.replaceChildren(
      this.problem,
      ...spec.sections.map((section) => this.drawSection(section)),
    );
    const { configProperty } = spec;
    if (configProperty) {
      const selector = $(`#${idPrefix}${configProperty}`);
      this.values[configProperty] = selector.val();
      selector.on('change', () => this.set(configProperty, selector.val(), false));
    }
    this.refresh();
  }

  set(name: string, value: unknown, isByUser = true): void {
    this.values[name] = value;
    this.isTouched ||= isByUser;
    this.refresh();
  }

  /** For values from a tool. The form is drawn afresh, since its inputs must follow. */
  setAll(values: Stored): void {
    Object.assign(this.values, values);
    this.revision++;
    this.refresh();
  }

  private refresh(): void {
    this.spec.adjust?.(this.values);
    for (const update of this.updaters) update();
    // Controls above may have reset values that others, or `adjust`, depend on.
    this.spec.adjust?.(this.values);
    for (const update of this.updaters) update();
    this.problem.textContent = problemOf(this.spec.check, this.values);
  }

  /** Node-RED reads the inputs by their ids. This stores the lists and objects, which have none. */
  save(): void {
    for (const name of Object.keys(this.spec.defaults)) {
      if (!document.getElementById(this.idPrefix + name)) this.node[name] = this.values[name];
    }
  }

  private drawSection({ title, isCollapsed, isOffered, items }: Section): HTMLElement {
    const body = items.map((item) =>
      'draw' in item ? this.drawWidget(item) : this.drawControl(item),
    );
    const section = title
      ? html(
          'details',
          { open: !isCollapsed, 'data-section': title },
          html('summary', {}, t(title)),
          ...body,
        )
      : html('div', {}, ...body);
    this.updaters.push(() => {
      section.hidden = isOffered?.(this.values) === false;
    });
    return section;
  }

  private drawWidget({ inputs, draw }: Widget): HTMLElement {
    const holder = html('div', { class: 'rohm-widget' });
    let drawnFor: string | undefined;
    this.updaters.push(() => {
      const now = JSON.stringify([inputs(this.values), this.revision]);
      if (now === drawnFor) return;
      drawnFor = now;
      holder.replaceChildren(...draw(this));
    });
    return holder;
  }

  private drawControl(control: Control): HTMLElement {
    const { name } = control;
    const text = (key: string): string => (isStringKey(key) ? t(key) : '');
    const [slot, help] = [html('span', { class: 'rohm-slot' }), hint()];
    const element = html(
      'div',
      { class: 'form-row' },
      html('label', { for: this.idPrefix + name }, text(`label_${name}`)),
      slot,
      help,
    );
    let drawnFor: string | undefined;
    this.updaters.push(() => {
      element.hidden = control.isOffered?.(this.values) === false;
      const isReset = element.hidden && control.resetsWhenHidden === true;
      if (isReset) this.values[name] = this.spec.defaults[name];
      const choices = control.choices?.(this.values);
      const now = JSON.stringify([choices, isReset, this.revision]);
      if (now !== drawnFor)
        slot.replaceChildren(this.drawInput(control, choices), control.unit ?? '');
      drawnFor = now;
      help.textContent = control.hint?.(this.values) ?? text(`hint_${name}`);
    });
    return element;
  }

  private drawInput(control: Control, choices: readonly Choice[] | undefined): HTMLElement {
    const { name, isOpen, placeholder } = control;
    const id = this.idPrefix + name;
    const fallback = this.spec.defaults[name];
    const box = (): HTMLElement =>
      textInput(asText(this.values[name]), (value) => this.set(name, value), {
        id,
        placeholder: placeholder && t(placeholder),
      });
    if (isEnvReference(this.values[name])) return box();
    if (typeof fallback === 'boolean')
      return checkbox(toSwitch(this.values[name]) ?? fallback, (isOn) => this.set(name, isOn), {
        id,
      });
    if (!choices) return box();

    const has = (value: unknown): boolean =>
      choices.some((choice) => String(choice.value) === asText(value));
    // A stored value is never dropped by opening the form, only when an edit of the user's rules it out.
    if (!has(this.values[name]) && (isBlank(this.values[name]) || (this.isTouched && !isOpen)))
      this.values[name] = has(fallback) ? fallback : (choices[0]?.value ?? '');
    const current = asText(this.values[name]);
    const all = [
      ...choices,
      ...(has(current) ? [] : [{ value: current, label: current }]),
      ...(isOpen ? [{ value: OTHER, label: t('other') }] : []),
    ];
    const list = select(
      all,
      current,
      (value) => {
        if (value !== OTHER) return this.set(name, value);
        const typed = box();
        list.replaceWith(typed);
        typed.focus();
      },
      { id },
    );
    return list;
  }
}

interface FormHooks {
  oneditprepare(this: EditorNode): void;
  oneditsave(this: EditorNode): void;
}

/** The edit hooks for a node whose template has an element with the id `<type>-form`. */
export function formHooks(spec: FormSpec, isConfigNode = false): FormHooks {
  let form: Form | undefined;
  return {
    oneditprepare() {
      const root = document.getElementById(`${this.type}-form`);
      form = root
        ? new Form(this, spec, root, isConfigNode ? 'node-config-input-' : 'node-input-')
        : undefined;
    },
    oneditsave() {
      form?.save();
    },
  };
}
