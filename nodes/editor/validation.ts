import { messageOf } from '../../lib/errors';
import type { Stored } from '../../lib/values';

/** Throws if the properties would not start. It is the runtime's own check. */
export type Check = (values: Stored) => unknown;

/** Too much hangs on these to check the rest without them. */
const STRUCTURAL = ['model', 'commons', 'ports', 'keyRows', 'keyNames', 'glass', 'transport'];
const FIRST_STAND_IN_PIN = 60_000;

export function isEnvReference(value: unknown): boolean {
  return typeof value === 'string' && /^\$(\{.+\}|\(.+\))$/.test(value);
}

/** Stands in for what only the runtime's environment knows. Undefined if there is no telling. */
export function withoutEnv(values: Stored): Stored | undefined {
  if (STRUCTURAL.some((name) => isEnvReference(values[name]))) return undefined;
  const standIn = (name: string, text: string): number | undefined =>
    name.endsWith('Pin')
      ? FIRST_STAND_IN_PIN +
        [...text].reduce((hash, character) => ((hash * 31) % 5003) + character.charCodeAt(0), 0)
      : undefined;
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [
      name,
      isEnvReference(value) ? standIn(name, value as string) : value,
    ]),
  );
}

export function problemOf(check: Check, values: Stored): string {
  try {
    const known = withoutEnv(values);
    if (known) check(known);
    return '';
  } catch (error) {
    return messageOf(error);
  }
}

export function orUndefined<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export interface PropertyDefinition {
  value: unknown;
  validate?: (this: Stored, value: unknown, options: unknown) => true | string;
}

/** Node-RED's `defaults` for these properties. The first carries the check of the whole node. */
export function propertiesOf(defaults: Stored, check: Check): Record<string, PropertyDefinition> {
  const properties: Record<string, PropertyDefinition> = Object.fromEntries(
    Object.entries(defaults).map(([name, value]) => [name, { value }]),
  );
  // Node-RED takes a text as the reason only from a validator with two parameters.
  Object.values(properties)[0].validate = function (_value, _options) {
    return problemOf(check, this) || true;
  };
  return properties;
}
