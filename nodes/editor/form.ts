import { isBlank, type Stored } from '../../lib/values/basic';
import { defaultsOf } from '../../lib/values/schema';
import { hint, html, problemBox } from './dom';
import { FormRow } from './form-row';
import { FormSection } from './form-section';
import {
  type Adjuster,
  type Control,
  type Follower,
  type FormSpec,
  type FormValues,
  type NodeRedRow,
  type Section,
  warningsWidget,
  type Widget,
} from './form-spec';
import { nameConfigButtons } from './names';
import { type EditorNode, optionalText } from './red';
import { type Problem, problemOf } from './validation';

/** Its revision goes up when every widget must be drawn again. */
const WHOLE_FORM = '*';
const DIALOG_SLIDE_MS = 300;
const INPUTS =
  ':scope > input, :scope > div > select, .rohm-slot > :is(input, select, .red-ui-typedInput-container)';

/** An edit dialog's fields, drawn from a spec and checked by the library as the user types. */
export class Form implements FormValues {
  readonly values: Record<string, unknown>;
  problem: Problem | undefined;
  private readonly rows: FormRow[] = [];
  private readonly updaters: (() => void)[] = [];
  private readonly problemBox = problemBox();
  /** Values that other choices have ruled out. Each comes back when it is allowed again. */
  private readonly setAside = new Map<string, unknown>();
  private readonly adjust: Adjuster | undefined;
  private readonly follower: Follower | undefined;
  /** How often each value has been set by something other than its own input. */
  private readonly revisions = new Map<string, number>();
  private readonly wrongAtOpening = new Map<string, unknown>();
  private isEdited = false;

  /** `nodeRedRows` are the properties whose inputs Node-RED has drawn, beside `root`. */
  constructor(
    readonly node: EditorNode,
    private readonly spec: FormSpec,
    private readonly root: HTMLElement,
    private readonly idPrefix: string,
    nodeRedRows: readonly string[],
  ) {
    const stored = Object.entries({
      ...defaultsOf(spec.schema),
      ...spec.defaultsFor?.(node),
    }).map(([name, value]) => [name, node[name] ?? value] as const);
    this.values = { ...Object.fromEntries(stored), id: node.id };
    this.adjust = spec.createAdjuster?.();
    this.follower = spec.createFollower?.();
    for (const name of nodeRedRows) this.follow(name);
    for (const name of nodeRedRows) nameConfigButtons(idPrefix, name);
    const warnings = spec.warnings && this.drawWidget(warningsWidget(spec.warnings));
    root.replaceChildren(
      html('div', { class: 'rohm-pinned' }, this.problemBox, warnings),
      ...spec.sections.map((section) => this.drawSection(section)),
    );
    this.problemBox.addEventListener('click', () => this.showWrongField());
    this.refresh();
    spec.onOpen?.(this, node);
    // The dialog is still sliding in.
    setTimeout(() => this.showWrongField(), DIALOG_SLIDE_MS);
  }

  set(name: string, value: unknown, isTyping = false): void {
    const following = this.follower?.(name, value, this.values);
    this.values[name] = value;
    this.setAside.delete(name);
    this.isEdited = true;
    if (following) this.setAll(following);
    else this.refreshAndShowNewProblem(isTyping);
  }

  setAll(values: Stored): void {
    for (const [name, value] of Object.entries(values)) {
      this.setAside.delete(name);
      this.replace(name, value);
    }
    this.revise(WHOLE_FORM);
    this.refreshAndShowNewProblem(false);
  }

  load(values: Stored): void {
    for (const [name, value] of Object.entries(values)) this.replace(name, value);
    this.refresh();
  }

  /** Node-RED reads the inputs by their ids. This stores the values that have none. */
  save(): void {
    for (const name of Object.keys(this.spec.schema)) {
      if (!document.getElementById(this.idPrefix + name)) this.node[name] = this.values[name];
    }
  }

  private follow(name: string): void {
    const input = $(`#${this.idPrefix}${name}`);
    this.values[name] = input.val();
    input.on('change input', () => {
      this.values[name] = input.val();
      this.refresh();
    });
  }

  private revise(name: string): void {
    this.revisions.set(name, this.revisionOf(name) + 1);
  }

  private revisionOf(name: string): number {
    return this.revisions.get(name) ?? 0;
  }

  private replace(name: string, value: unknown): void {
    if (value === this.values[name]) return;
    this.values[name] = value;
    this.revise(name);
  }

  private refreshAndShowNewProblem(isTyping: boolean): void {
    const before = this.problem?.property;
    this.refresh();
    if (!isTyping && this.problem?.property !== before) this.showWrongField();
  }

  private refresh(): void {
    for (const row of this.rows) this.replaceIfRuledOut(row);
    this.adjust?.(this.values, this.setAside);
    this.problem = problemOf(this.spec, this.values);
    this.problemBox.textContent = this.problem?.text ?? '';
    for (const row of this.rows)
      row.update(this.revisionOf(row.control.name), row.control.name === this.problem?.property);
    for (const update of this.updaters) update();
    this.outlineWrongField();
  }

  private replaceIfRuledOut(row: FormRow): void {
    const { name, resetsWhenHidden, isSettled } = row.control;
    if (isSettled?.(this.values)) return;
    const wanted = this.setAside.has(name) ? this.setAside.get(name) : this.values[name];
    if (row.allows(wanted)) {
      this.setAside.delete(name);
      return this.replace(name, wanted);
    }
    if (!this.isEdited && !isBlank(wanted) && !resetsWhenHidden)
      this.wrongAtOpening.set(name, wanted);
    // Only an edit that rules a value out replaces it. One that was wrong already stays, with its error.
    if (this.wrongAtOpening.has(name) && this.wrongAtOpening.get(name) === wanted) return;
    if (!isBlank(wanted)) this.setAside.set(name, wanted);
    this.replace(name, row.substituteFor(wanted));
  }

  private get fields(): HTMLElement[] {
    return [...(this.root.parentElement?.querySelectorAll<HTMLElement>('[data-property]') ?? [])];
  }

  private outlineWrongField(): void {
    for (const field of this.fields) {
      const isWrong = field.dataset.property === this.problem?.property;
      field.classList.toggle('rohm-wrong', isWrong);
      for (const input of field.querySelectorAll(INPUTS))
        input.classList.toggle('input-error', isWrong);
    }
  }

  private showWrongField(): void {
    const field = this.fields.find(({ dataset }) => dataset.property === this.problem?.property);
    field?.closest('details')?.setAttribute('open', '');
    field?.scrollIntoView({ block: 'nearest' });
  }

  private drawSection(section: Section): HTMLElement {
    const items = section.items.map((item) => this.drawItem(item));
    const rows = this.rows.filter(({ element }) => items.includes(element));
    const drawn = new FormSection(section, this, items, rows);
    this.updaters.push(() => drawn.update(this.problem?.property));
    return drawn.element;
  }

  private drawItem(item: string | Control | Widget | NodeRedRow): HTMLElement {
    if (typeof item === 'string') return this.drawItem({ name: item });
    if ('draw' in item) return this.drawWidget(item);
    if ('row' in item) return this.adoptRow(item);
    const row = new FormRow(item, this.spec.schema[item.name], this, this.idPrefix + item.name);
    this.rows.push(row);
    return row.element;
  }

  private adoptRow({ row: name, isOffered }: NodeRedRow): HTMLElement {
    const element = this.fields.find(({ dataset }) => dataset.property === name) ?? html('div');
    element.append(hint(optionalText(`hint_${name}`)));
    this.updaters.push(() => {
      element.hidden = isOffered?.(this.values) === false;
    });
    return element;
  }

  private drawWidget({ property, inputs, draw }: Widget): HTMLElement {
    const holder = html('div', { class: 'rohm-widget', 'data-property': property });
    let drawnFor: string | undefined;
    this.updaters.push(() => {
      const now = JSON.stringify([inputs(this.values), this.revisionOf(WHOLE_FORM)]);
      if (now === drawnFor) return;
      drawnFor = now;
      holder.replaceChildren(...draw(this));
    });
    return holder;
  }
}
