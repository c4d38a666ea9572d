import { listChoices, refusal } from '../../base/errors';
import type { FieldLayout } from '../format';
import type { Named } from './digits';
import { groupBy } from './table';
import { plain } from './words';

const NUMBERED = /^(.*\D)(\d{1,2})$/;

const stemOf = ({ text }: Named): string => NUMBERED.exec(text)?.[1].replace(/[-_ ]+$/, '') ?? '';
const numberOf = ({ text }: Named): number => Number(NUMBERED.exec(text)?.[2]);

function iconField({ text, address }: Named): [string, FieldLayout] {
  return [text, { type: 'icon', segments: [address] }];
}

function barField(run: readonly Named[]): [string, FieldLayout] {
  const steps = run.toSorted((left, right) => numberOf(left) - numberOf(right));
  return [stemOf(run[0]), { type: 'bar', segments: steps.map(({ address }) => address) }];
}

/** Numbered runs such as BAT1 to BAT3 become bars if `bars` says so. `runs` are the stems of all of them. */
export function iconsAndBars(
  icons: readonly Named[],
  bars: readonly string[] | true,
): { fields: [string, FieldLayout][]; runs: string[] } {
  const numbered = icons.filter((icon) => stemOf(icon) !== '');
  const runs = [...groupBy(numbered, (icon) => plain(stemOf(icon))).values()].filter(
    ({ length }) => length > 1,
  );
  const stems = runs.map(([first]) => stemOf(first));
  const wanted = bars === true ? stems : bars;
  const stray = wanted.find((bar) => !stems.map(plain).includes(plain(bar)));
  if (stray !== undefined)
    throw refusal('BAD_SETTING', 'A name in bars', stray, listChoices(stems));
  const chosen = runs.filter(([first]) => wanted.map(plain).includes(plain(stemOf(first))));
  const singles = icons
    .filter((icon) => !chosen.some((run) => run.includes(icon)))
    .sort((left, right) =>
      plain(left.text).localeCompare(plain(right.text), 'en', { numeric: true }),
    );
  return { runs: stems, fields: [...singles.map(iconField), ...chosen.map(barField)] };
}
