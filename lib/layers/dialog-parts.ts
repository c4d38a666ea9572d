import { forSetting } from '../base/errors';
import type { TextField } from '../glass/glass';
import { type FormatSettings, readFormatSettings } from '../glass/options';
import { render } from '../glass/render';
import { findKey, type Key } from '../model/key-settings';
import type { Option } from '../values/schema';
import { type Content, contentOf } from './content';

// What menus and code entries both need.

export const TEXT_FORMAT = readFormatSettings({ format: 'text', scrollPauseMs: 600 });

export interface Showable {
  value: unknown;
  options: FormatSettings;
}

export function asWords(text: string): Showable {
  return { value: text, options: TEXT_FORMAT };
}

export function showableContent(
  field: TextField,
  { value, options }: Showable,
  owner: string,
  isBlinking = false,
): Content {
  return contentOf(field, render(field, value, options), value, {
    options,
    owner,
    blinks: isBlinking,
  });
}

/** Throws for an unknown key, except the default: a chip with no keys can still have a menu. */
export function readKeyName(
  option: Option,
  name: string,
  keys: readonly Key[] | undefined,
): string {
  if (!keys || name === option.default) return name;
  return forSetting(option, () => findKey(keys, name).name);
}
