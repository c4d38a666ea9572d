import { badSetting, forSetting, listChoices, refusal } from '../base/errors';
import type { Field, Glass, TextField } from '../glass/glass';
import type { FormatSettings } from '../glass/options';
import { render, renderWhenNeeded } from '../glass/render';
import { renderAbsent, type Rendering } from '../glass/rendering';
import { isDate, isRecord, parseObjectText, readPayload, type Stored } from '../values/basic';

/** What one field shows. */
export interface Content {
  field: Field;
  rendering: Rendering;
  options: FormatSettings;
  blinks: boolean;
  /** What was sent, so that it can be rendered again with other options. */
  value: unknown;
  /** The id of the display, menu or code that shows it. */
  owner: string;
  /** An icon that goes with a value, such as its unit. It is lit only while that value shows. */
  isDecoration: boolean;
}

/** At most one for each field. */
export type Contents = readonly Content[];

/** How a value is shown, whatever its field. */
export type Style = Pick<Content, 'options' | 'blinks' | 'owner'>;

export function contentOf(
  field: Field,
  rendering: Rendering,
  value: unknown,
  { options, blinks, owner }: Style,
): Content {
  return { field, rendering, options, blinks, value, owner, isDecoration: false };
}

/** Throws unless the glass has an icon of this name. */
export function iconNamed(glass: Glass, name: unknown): Field {
  const field = glass.target(name);
  if (field.type === 'icon') return field;
  const icons = [...glass.fields.values()].filter(({ type }) => type === 'icon');
  throw refusal('UNKNOWN_FIELD', 'The icon', name, listChoices(icons.map((icon) => icon.name)));
}

/** The option that says which field a feature shows on. */
export const FIELD_SETTING = { name: 'field', label: 'Field' };

/** Throws an error about `setting`, unless the glass has a text field of this name. */
export function textFieldNamed(glass: Glass, name: unknown, setting = FIELD_SETTING): TextField {
  const field = forSetting(setting, () => glass.target(name));
  if (field.type === 'text') return field;
  throw badSetting(setting, field.name, 'a text field');
}

export function decoration(icon: Field, isLit: boolean, style: Style): Content {
  return {
    ...contentOf(icon, render(icon, isLit, style.options), isLit, style),
    blinks: false,
    isDecoration: true,
  };
}

/** Adds the icon that tells afternoon from morning, if a 12-hour time asks for one. */
export function withPmIcon(glass: Glass, contents: Contents, style: Style): Contents {
  const { pmIcon, hour12 } = style.options;
  if (pmIcon === '' || !hour12) return contents;
  const isAfterNoon = contents.some(({ rendering }) => rendering.isAfterNoon);
  return [...contents, decoration(iconNamed(glass, pmIcon), isAfterNoon, style)];
}

/** JSON text counts as an object if it names a field. Other text in braces is only text. */
function valuesByField(
  glass: Glass,
  payload: unknown,
  { format }: FormatSettings,
): Stored | undefined {
  if (typeof payload === 'number') return undefined;
  if (isRecord(payload)) return payload;
  const parsed = format === 'text' ? undefined : parseObjectText(payload);
  return isRecord(parsed) && Object.keys(parsed).some((name) => glass.knows(name))
    ? parsed
    : undefined;
}

function renderOn(field: Field, value: unknown, style: Style): Content {
  return contentOf(field, renderWhenNeeded(field, value, style.options), value, style);
}

function renderEach(glass: Glass, values: Stored, style: Style): Contents {
  return Object.keys(values).map((name) => renderOn(glass.target(name), values[name], style));
}

/** A value on `target`, or an object's values on its keys. Throws if any of them cannot be shown. */
export function renderContents(
  glass: Glass,
  target: unknown,
  payload: unknown,
  style: Style,
): Contents {
  const values = valuesByField(glass, payload, style.options);
  const contents = values
    ? renderEach(glass, values, style)
    : [renderOn(glass.target(target), payload, style)];
  return withPmIcon(glass, contents, style);
}

/** `newer`, and those of `older` that are for other fields. */
export function mergeContents(older: Contents, newer: Contents): Contents {
  // By far the most common case: a new value for a page's one field.
  if (older.length === 1 && older[0].field === newer.at(0)?.field) return newer;
  const kept = older.filter(
    ({ field }) => !newer.some((content) => content.field.name === field.name),
  );
  return kept.length === 0 ? newer : [...kept, ...newer];
}

export function staleContent(content: Content): Content {
  return { ...content, rendering: renderAbsent(content.field, 'stale'), blinks: false };
}

const comparable = (value: unknown): unknown =>
  isDate(value) ? value.getTime() : readPayload(value);

/** Whether each of the `newer` values is the one that has gone stale on its field. */
export function repeatsStale(newer: Contents, older: Contents): boolean {
  const stale = older.filter(({ rendering }) => rendering.remark === 'stale');
  const isRepeat = ({ field, value }: Content): boolean =>
    stale.some(
      (old) => old.field.name === field.name && comparable(old.value) === comparable(value),
    );
  return newer.every((content) => content.isDecoration || isRepeat(content));
}

/** How long until every scrolling text has left its field. 0 if none scrolls. */
export function scrollPassMs(contents: Contents): number {
  let longestMs = 0;
  for (const {
    rendering: { scroll },
    options: { scrollPauseMs, scrollStepMs },
  } of contents) {
    if (!scroll) continue;
    longestMs = Math.max(
      longestMs,
      Math.max(scrollPauseMs, scrollStepMs) + (scroll.length - 1) * scrollStepMs,
    );
  }
  return longestMs;
}

/** A short description of the contents, for people. */
export function textOf(contents: Contents): string {
  const values = contents.filter(({ isDecoration }) => !isDecoration);
  return values
    .map(({ field, rendering }) =>
      field.type === 'text' ? rendering.text : `${field.name} ${rendering.text}`,
    )
    .join(', ');
}
