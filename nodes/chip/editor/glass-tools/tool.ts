import { messageOf } from '../../../../lib/base/errors';
import type { GlassLayout } from '../../../../lib/glass/format';
import type { SegmentSpace } from '../../../../lib/model/pin-claims';
import type { Stored } from '../../../../lib/values/basic';
import { html, problemBox } from '../../../editor/dom';
import { isEnvReference } from '../../../editor/environment';
import type { FormValues } from '../../../editor/form-spec';
import { t } from '../../../editor/red';
import { request } from '../../../editor/request';
import { focusInside, showTray } from '../../../editor/tray';
import type { ChipView } from '../../../shared/admin-api';
import type { StringKey } from '../../../shared/strings';
import { inEffect, modelOf } from '../context';

/** A screen that opens over the chip form, and hands it properties when the user is done. */
export interface Tool {
  element: HTMLElement;
  /** Throws if there is nothing usable yet. */
  result(): Stored;
  close?(): void;
}

export interface ToolContext {
  /** The chip form's values, with those of its board. */
  values: Stored;
  report: (problem: string) => void;
  /** Runs an action, and reports its error or clears the last one. */
  attempt: (action: () => void) => void;
}

/** The glass being designed, as the field editor and the glyph editor see it. */
export interface Design {
  glass: GlassLayout;
  space: SegmentSpace;
  /** Applies an edit and redraws, with this field selected. An edit that throws is reported and changes nothing. */
  edit: (change: (glass: GlassLayout) => GlassLayout, selected?: string) => void;
}

/** Node-RED copies flows by assignment, which would lose a field named `__proto__`. As JSON text it is safe. */
export function storable(glass: GlassLayout): GlassLayout | string {
  const text = JSON.stringify(glass);
  return Object.hasOwn(glass.fields, '__proto__') ? text : (JSON.parse(text) as GlassLayout);
}

/** The running chip that the form is about. Throws if it is not deployed as the form has it. */
export async function deployedChip(values: Stored): Promise<ChipView> {
  const chip = (await request<ChipView[]>('chips')).find(({ id }) => id === values.id);
  const isModel = isEnvReference(values.model) || chip?.model === modelOf(values).name;
  const isDuty = isEnvReference(values.commons) || chip?.commons === Number(values.commons);
  if (!chip || !isModel || !isDuty) throw new Error(t('deployFirst'));
  return chip;
}

export function openTool(
  form: FormValues,
  title: StringKey,
  create: (context: ToolContext) => Tool | Promise<Tool>,
): void {
  const problem = problemBox();
  const root = html('div', { class: 'rohm-tools' }, problem);
  const report = (text: string): void => {
    problem.textContent = text;
  };
  const attempt = (action: () => void): void => {
    try {
      report('');
      action();
    } catch (error) {
      report(messageOf(error));
    }
  };
  let tool: Tool | undefined;
  let isClosed = false;
  const finish = (): void => {
    if (!tool) return;
    attempt(() => {
      form.setAll(tool?.result() ?? {});
      close();
    });
  };
  const close = showTray({
    title: t(title),
    body: root,
    buttons: [
      { id: 'rohm-tool-cancel', text: t('cancel'), click: () => close() },
      { id: 'rohm-tool-done', text: t('useThis'), click: finish },
    ],
    onClose() {
      isClosed = true;
      tool?.close?.();
    },
  });
  Promise.resolve({ values: inEffect(form.values), report, attempt })
    .then(create)
    .then(
      (created) => {
        tool = created;
        root.append(created.element);
        focusInside(root);
        if (isClosed) created.close?.();
      },
      (error: unknown) => report(messageOf(error)),
    );
}
