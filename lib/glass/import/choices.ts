import { listChoices, refusal } from '../../base/errors';
import { isRecord } from '../../values/basic';
import { plain } from './words';

/** What an option such as `wiring` or `marks` says about names of the table, by their plain form. */
export type Choices = ReadonlyMap<string, unknown>;

export function readChoices(option: string, value: unknown = {}): Choices {
  if (!isRecord(value)) throw refusal('BAD_SETTING', option, value, 'an object');
  return new Map(Object.entries(value).map(([name, choice]) => [plain(name), choice]));
}

export function checkChosenNames(what: string, chosen: Choices, names: readonly string[]): void {
  const stray = [...chosen.keys()].find((name) => !names.map(plain).includes(name));
  if (stray !== undefined) throw refusal('BAD_SETTING', what, stray, listChoices(names));
}
