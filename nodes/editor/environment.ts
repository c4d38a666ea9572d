import { orUndefined } from '../../lib/base/errors';
import type { Stored } from '../../lib/values/basic';
import type { Checks } from './form-spec';

// A property may be "${NAME}", which only the runtime can look up. A form cannot know
// whether it is right, so it checks the values that such a property might turn out to have.

/** Beyond any GPIO controller, so that a pin from the environment conflicts only with itself. */
const FIRST_STAND_IN_PIN = 60_000;
const standInPins = new Map<unknown, number>();

export function isEnvReference(value: unknown): boolean {
  return typeof value === 'string' && /^\$(\{.+\}|\(.+\))$/.test(value);
}

function standInPin(reference: unknown): number {
  const pin = standInPins.get(reference) ?? FIRST_STAND_IN_PIN + standInPins.size;
  standInPins.set(reference, pin);
  return pin;
}

/** The values with each reference replaced, in every way that `standIns` allows. */
export function possibleValues(values: Stored, standIns: Checks['standIns'] = {}): Stored[] {
  let possible: Stored[] = [{}];
  for (const [name, value] of Object.entries(values)) {
    const blank = name.endsWith('Pin') && isEnvReference(value) ? standInPin(value) : undefined;
    const candidates = isEnvReference(value) ? (standIns[name] ?? [blank]) : [value];
    possible = possible.flatMap((partial) =>
      candidates.map((candidate) => ({ ...partial, [name]: candidate })),
    );
  }
  return possible;
}

/** What `read` makes of the first of the possible values that it accepts. */
export function readLikeliest<Result>(
  values: Stored,
  standIns: Checks['standIns'],
  read: (values: Stored) => Result,
): Result | undefined {
  for (const possible of possibleValues(values, standIns)) {
    const result = orUndefined(() => read(possible));
    if (result !== undefined) return result;
  }
  return undefined;
}
