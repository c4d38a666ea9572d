import { patternOf, plain } from './words';

const GUESSED_ORDER =
  'The table does not number all its pins in one series, so their order is a guess. Check it against the glass.';

function numberOf(label: string): number {
  return Number(/^[^\d#]*(\d+)\D*$/.exec(plain(label))?.[1]);
}

/** By their numbers, or else as they stand in the table. */
export function inPinOrder<Pin extends { label: string }>(
  pins: readonly Pin[],
  warnings: string[],
): Pin[] {
  const areNumbered = pins.every(({ label }) => !Number.isNaN(numberOf(label)));
  const isOneSeries =
    new Set(pins.map(({ label }) => patternOf(label).replace(/[ _]/g, ''))).size === 1;
  if (pins.length > 1 && !(areNumbered && isOneSeries)) warnings.push(GUESSED_ORDER);
  return areNumbered
    ? pins.toSorted((left, right) => numberOf(left.label) - numberOf(right.label))
    : [...pins];
}
