import type { Stored } from '../../lib/values/basic';
import { defaultForNew, type Option, type Schema } from '../../lib/values/schema';
import { asText } from './dom';
import { isEnvReference } from './environment';
import { Form } from './form';
import type { FormSpec, Section } from './form-spec';
import type { EditorNode } from './red';
import { type Problem, problemOf } from './validation';

interface PropertyDefinition {
  value: unknown;
  /** The type of the config node that it names. */
  type?: string;
  required?: boolean;
  validate?: (this: EditorNode, value: unknown, options: unknown) => true | string;
}

/** What a node's `editor/index.ts` says about it. The build turns that into its `registerType` call and its dialog. */
export interface NodeSpec {
  category: string;
  /** Its place among the others in the palette, and in the list of config nodes. */
  order: number;
  form: FormSpec;
  /** The properties that name config nodes. */
  configs?: Record<string, PropertyDefinition>;
  credentials?: Record<string, { type: 'text' | 'password' }>;
  /** The credentials whose inputs a widget draws. Each of the others gets a row. */
  widgetCredentials?: readonly string[];
  label(node: EditorNode): string;
  /** Passed on to Node-RED as they are: `color`, `inputs`, `onadd` and the like. */
  options?: Record<string, unknown>;
  /** `values` are the form's, with those that are not stored. */
  afterSave?(node: EditorNode, values: Stored): void;
}

export interface NodeDefinition {
  order: number;
  schema: Schema;
  /** The rows of the dialog that Node-RED fills in, with the type of each one's input. */
  rows: Record<string, string>;
  /** The second argument of `registerType`. */
  registered: Record<string, unknown>;
}

/** One check covers the whole node. Each property reports it if the error is about that property. */
function withValidators(
  spec: NodeSpec,
  formOf: (node: EditorNode) => Form | undefined,
): Record<string, PropertyDefinition> {
  const names = Object.keys(spec.form.schema);
  const allNames = ['id', 'name', ...Object.keys(spec.configs ?? {}), ...names];
  let latest:
    { node: EditorNode; problem: Problem | undefined; reporter: string | undefined } | undefined;

  function validate(node: EditorNode, name: string): true | string {
    const form = formOf(node);
    if (form) return form.problem?.property === name ? form.problem.text : true;
    // Node-RED asks for each property in turn, and leaves out those that come from the environment.
    const asked = names.filter((each) => !isEnvReference(node[each]));
    if (name === asked[0] || latest?.node !== node) {
      const problem = problemOf(
        spec.form,
        Object.fromEntries(allNames.map((each) => [each, node[each]])),
      );
      latest = {
        node,
        problem,
        reporter: asked.find((each) => each === problem?.property) ?? asked[0],
      };
    }
    return latest.problem && latest.reporter === name ? latest.problem.text : true;
  }

  const definitionOf = (name: string): PropertyDefinition => ({
    value: defaultForNew(spec.form.schema[name]),
    // Node-RED takes a text as the reason only from a validator with two parameters.
    validate(_value, _options) {
      return validate(this, name);
    },
  });
  return Object.fromEntries(names.map((name) => [name, definitionOf(name)]));
}

function propertyOf(item: Section['items'][number]): string | undefined {
  if (typeof item === 'string') return item;
  if ('draw' in item) return item.property;
  return 'row' in item ? item.row : item.name;
}

/**
 * Gives a row to each option that the form has not placed itself: at the end of the section that
 * it names, or else of the last section that does not fold.
 */
function withPlainRows(form: FormSpec): Section[] {
  const { sections } = form;
  const placed = new Set(sections.flatMap(({ items }) => items.map(propertyOf)));
  const unplaced = Object.values(form.schema).filter(
    ({ name, hasRow }) => hasRow !== false && !placed.has(name),
  );
  const sectionOf = (option: Option): Section => {
    const section = sections.findLast(({ title }) => title === option.section);
    if (!section) throw new Error(`The form has no ${option.section}, which ${option.name} names.`);
    return section;
  };
  return sections.map((section) => {
    const own = unplaced.filter((option) => sectionOf(option) === section);
    return { ...section, items: [...section.items, ...own.map(({ name }) => name)] };
  });
}

export function defineNode(spec: NodeSpec): NodeDefinition {
  const { category, order, configs = {}, credentials = {} } = spec;
  const idPrefix = category === 'config' ? 'node-config-input-' : 'node-input-';
  const textRows = ['name', ...Object.keys(configs)].map((name) => [name, 'text'] as const);
  const credentialRows = Object.entries(credentials)
    .filter(([name]) => !spec.widgetCredentials?.includes(name))
    .map(([name, { type }]) => [name, type] as const);
  const rows = Object.fromEntries([...textRows, ...credentialRows]);
  const sections = withPlainRows(spec.form);
  let form: Form | undefined;
  const forget = (): void => {
    form = undefined;
  };
  const registered = {
    category,
    ...spec.options,
    defaults: {
      name: { value: '' },
      ...configs,
      ...withValidators(spec, (node) => (form?.node.id === node.id ? form : undefined)),
    },
    ...(spec.credentials && { credentials }),
    label(this: EditorNode): string {
      return asText(this.name) || spec.label(this);
    },
    oneditprepare(this: EditorNode): void {
      const root = document.getElementById(`${this.type}-form`);
      if (root)
        form = new Form(this, { ...spec.form, sections }, root, idPrefix, Object.keys(rows));
    },
    oneditsave(this: EditorNode): void {
      const values = form?.values ?? {};
      form?.save();
      forget();
      spec.afterSave?.(this, values);
    },
    oneditcancel: forget,
    oneditdelete: forget,
  };
  return { order, schema: spec.form.schema, rows, registered };
}
