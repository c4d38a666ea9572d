import {
  asLcdError,
  badSetting,
  type LcdError,
  orUndefined,
  type SettingName,
} from '../../lib/base/errors';
import type { Stored } from '../../lib/values/basic';
import { asText } from './dom';
import { isEnvReference, possibleValues } from './environment';
import type { Checks } from './form-spec';

export interface Problem {
  /** The property to outline, if the error names one. */
  property: string | undefined;
  text: string;
}

function errorOf(checks: Checks, values: Stored): LcdError | undefined {
  try {
    checks.check(values);
    return undefined;
  } catch (error) {
    return asLcdError(error, 'BAD_SETTING');
  }
}

/** Empty if the values pass for anything that the environment might hold. */
function certainErrors(checks: Checks, values: Stored): LcdError[] {
  const errors: LcdError[] = [];
  for (const possible of possibleValues(values, checks.standIns)) {
    const error = errorOf(checks, possible);
    if (!error) return [];
    if (!isEnvReference(values[error.details?.property ?? ''])) errors.push(error);
  }
  return errors;
}

export function problemOf(checks: Checks, values: Stored): Problem | undefined {
  const errors = certainErrors(checks, values);
  const suspects = [...new Set(errors.map(({ details }) => details?.property))];
  // Different stand-ins may give errors about different properties. The wrong one still fails with the others blank.
  const failsAlone = (property: string | undefined): boolean => {
    const others = suspects
      .filter((other) => other !== property)
      .map((other) => [String(other), undefined] as const);
    return certainErrors(checks, { ...values, ...Object.fromEntries(others) }).length > 0;
  };
  const property = suspects.length > 1 ? suspects.find(failsAlone) : undefined;
  const error = errors.find(({ details }) => details?.property === property) ?? errors.at(0);
  return error && { property: error.details?.property, text: error.message };
}

/** Node-RED would take a malformed path for a property that the message lacks. */
export function checkMessagePath(values: Stored, setting: SettingName): void {
  const path = asText(values[setting.name]);
  if (path === '' || orUndefined(() => RED.utils.normalisePropertyExpression(path))) return;
  throw badSetting(setting, path, 'a property like topic or payload.name');
}
