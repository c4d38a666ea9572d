import type { Stored } from '../../lib/values/basic';
import type { Option, Schema } from '../../lib/values/schema';
import type { StringKey } from '../shared/strings';
import { type Choice, hint, warning } from './dom';
import { type EditorNode, optionalText } from './red';

// How a node describes its form.

/** What a widget may do with the form that it is in. */
export interface FormValues {
  readonly values: Stored;
  /** `isTyping` keeps the form from scrolling away from under the user's fingers. */
  set(name: string, value: unknown, isTyping?: boolean): void;
  /** For values from a tool. The whole form is drawn afresh. */
  setAll(values: Stored): void;
  /** For values that the user did not enter, such as those fetched from the runtime. */
  load(values: Stored): void;
}

export interface TypedChoice {
  /** One of Node-RED's own types, or with a label one of ours. */
  value: string;
  label?: string;
  options?: readonly Choice[];
  /** The type that is stored for it, if that is another. */
  storedAs?: string;
}

/** The row of one option, as far as its entry in the schema cannot describe it. */
export interface Control {
  name: string;
  /** In place of the option's own. Undefined makes it a text box, or a check box if its default is a boolean. */
  choices?: (values: Stored) => readonly Choice[] | undefined;
  /** Whether a value outside the choices may be typed. */
  isOpen?: boolean;
  /** Makes it a typedInput, whose type is the property `<name>Type`. */
  types?: (values: Stored) => readonly TypedChoice[];
  isOffered?: (values: Stored) => boolean;
  /** Whether something else supplies the value. The row then has no input, and its value is left alone. */
  isSettled?: (values: Stored) => boolean;
  /** For a value that would be an error, not just unused, while the control is not offered. */
  resetsWhenHidden?: boolean;
  /** What stands in for a value that the choices have ruled out. By default, the default. */
  nearestTo?: (wanted: unknown, values: Stored) => unknown;
  /** In place of the option's own. */
  hint?: (values: Stored) => string;
  /** Takes half a line in a flow node's form, so that two can stand side by side. */
  isHalf?: boolean;
}

/** A part of a form with an editor of its own. It redraws only when its `inputs` change, to keep the focus. */
export interface Widget {
  /** The property whose errors outline it. */
  property?: string;
  inputs: (values: Stored) => unknown;
  draw: (form: FormValues) => Node[];
}

/** A row that Node-RED fills in and reads by itself: a config node's selector, or a credential. */
export interface NodeRedRow {
  row: string;
  isOffered?: (values: Stored) => boolean;
}

export interface Section {
  title?: StringKey;
  isCollapsed?: (values: Stored) => boolean;
  isOffered?: (values: Stored) => boolean;
  /** An option's name stands for its plain row. */
  items: readonly (string | Control | Widget | NodeRedRow)[];
}

/** The runtime's own check, which throws if the properties would not start. */
export interface Checks {
  check(values: Stored): unknown;
  /** What a property may turn out to be if it comes from the environment. By default, its default. */
  standIns?: Readonly<Record<string, readonly unknown[]>>;
}

/** `setAside` holds the values that other choices have ruled out. */
export type Adjuster = (
  values: Record<string, unknown>,
  setAside: ReadonlyMap<string, unknown>,
) => void;

/** The other values that change when the user sets this one, if any do. `values` are those from before. */
export type Follower = (name: string, value: unknown, values: Stored) => Stored | undefined;

export interface FormSpec extends Checks {
  /** Every property that the node stores. */
  schema: Schema;
  /** For a stored node whose missing properties depend on the others. */
  defaultsFor?(node: Stored): Stored;
  /** An option that they do not place gets a plain row, at the end of the section that it names. */
  sections: readonly Section[];
  /** They stay in view at the top, with the form's error. */
  warnings?: (values: Stored) => readonly string[];
  /** For values that are not among the node's properties, or that only the runtime knows. */
  onOpen?(form: FormValues, node: EditorNode): void;
  /** Made each time the form opens. It keeps values that follow from others in step. */
  createAdjuster?(): Adjuster;
  /** Made each time the form opens. It acts before any value is ruled out. */
  createFollower?(): Follower;
}

export function foldedSection(title: StringKey, items: Section['items'] = []): Section {
  return { title, isCollapsed: () => true, items };
}

/** Those of an option's choices that are among `values`, in that order. */
export function someChoices({ choices = [] }: Option, values: readonly unknown[]): Choice[] {
  return values.flatMap((value) => choices.filter((choice) => choice.value === value));
}

/** For a list that is no option's. Its labels are the strings `choice_<name>_<value>`. */
export function choicesOf(name: string, values: readonly (string | number)[]): Choice[] {
  return values.map((value) => ({
    value,
    label: optionalText(`choice_${name}_${value}`) || String(value),
  }));
}

/** A line of text that follows the form's values. It is hidden while it is empty. */
export function noteWidget(describe: (values: Stored) => string): Widget {
  return { inputs: describe, draw: ({ values }) => [hint(describe(values))] };
}

export function warningsWidget(describe: (values: Stored) => readonly string[]): Widget {
  return { inputs: describe, draw: ({ values }) => describe(values).map(warning) };
}
