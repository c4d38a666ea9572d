import { forProperty } from '../base/errors';
import {
  checkChoice,
  checkJson,
  checkNumber,
  checkSwitch,
  isBlank,
  type NumberRange,
  readName,
  type Stored,
} from './basic';

const LINE_OFFSET: NumberRange = { min: 0, max: 65535, whole: true };

/** Checks the options that a user wrote. A blank one takes its default; a bad one throws BAD_SETTING. */
export class SettingsReader<Name extends string> {
  constructor(
    private readonly stored: Stored,
    private readonly defaults: Readonly<Record<Name, unknown>>,
  ) {}

  raw(name: Name): unknown {
    return isBlank(this.stored[name]) ? this.defaults[name] : this.stored[name];
  }

  number(name: Name, allowed: NumberRange): number {
    return forProperty(name, () => checkNumber('BAD_SETTING', name, this.raw(name), allowed));
  }

  optionalNumber(name: Name, allowed: NumberRange): number | undefined {
    return isBlank(this.raw(name)) ? undefined : this.number(name, allowed);
  }

  pin(name: Name): number | undefined {
    return this.optionalNumber(name, LINE_OFFSET);
  }

  choice<T extends string | number>(name: Name, choices: readonly T[]): T {
    return forProperty(name, () => checkChoice('BAD_SETTING', name, this.raw(name), choices));
  }

  choices<T extends string>(name: Name, choices: readonly T[]): T[] {
    return forProperty(name, () =>
      this.list(name).map((item) => checkChoice('BAD_SETTING', name, item, choices)),
    );
  }

  flag(name: Name): boolean {
    return forProperty(name, () => checkSwitch('BAD_SETTING', name, this.raw(name)));
  }

  text(name: Name): string {
    return forProperty(name, () => readName(name, this.raw(name), ''));
  }

  /** A list or object, which an environment variable can only give as JSON text. */
  json(name: Name): unknown {
    const value = this.raw(name);
    if (typeof value !== 'string' || value === '') return value;
    return forProperty(name, () => checkJson('BAD_SETTING', name, value));
  }

  /** A list, or its items in one comma-separated string. */
  list(name: Name): unknown[] {
    const value = this.raw(name);
    if (Array.isArray(value)) return value;
    return this.text(name)
      .split(',')
      .map((item) => item.trim())
      .filter((item) => item !== '');
  }
}

export type { Remembered } from './schema';
