import { LcdError, listChoices, quote, refusal } from '../../base/errors';
import { type AddressMap, describePins } from '../../model/address';
import type { ChipModel } from '../../model/chip';
import type { SegmentSpace } from '../../model/pin-claims';
import { checkChosenNames, type Choices } from './choices';
import type { PinMatrix } from './matrix';
import { ascending, tableError } from './table';
import { plain } from './words';

/** Which of the chip's pins each pin and common of the glass goes to. The chip's commons count from 0 here. */
export interface Wiring {
  pins: Map<string, number>;
  commons: Map<number, number>;
}

/** The smallest duty that drives the glass, unless one is asked for. */
export function dutyFor(
  { commons }: PinMatrix,
  model: ChipModel,
  asked: number | undefined,
): number {
  const numbers = ascending(commons.keys());
  const duties = asked === undefined ? model.commons : [asked];
  const duty = duties.find((each) => each >= numbers.length);
  if (duty !== undefined) return duty;
  const most = duties[duties.length - 1];
  const limit = asked === undefined ? `drives at most ${most}` : `is set to ${most}`;
  throw tableError(
    `the glass has ${numbers.length} commons, and the ${model.name} ${limit}.`,
    commons.get(numbers[most]),
  );
}

/** Gives each name its chosen target, and the rest the unchosen targets in order. Names left over are missing from the result. */
function assign(
  names: readonly string[],
  targets: readonly string[],
  chosen: Choices,
  allowed: string,
): Map<string, number> {
  const result = new Map<string, number>();
  const takenBy = new Map<number, string>();
  for (const name of names.filter((each) => chosen.has(plain(each)))) {
    const wanted = chosen.get(plain(name));
    const target = targets.findIndex((each) =>
      typeof wanted === 'string'
        ? each === plain(wanted.trim())
        : each.replace(/\D/g, '') === quote(wanted),
    );
    if (target < 0)
      throw refusal('BAD_ADDRESS', `The wiring of glass pin ${quote(name)}`, wanted, allowed);
    if (takenBy.has(target))
      throw new LcdError(
        'PIN_CONFLICT',
        `${targets[target]} is claimed by both glass pin ${quote(takenBy.get(target))} and glass pin ${quote(name)}.`,
      );
    takenBy.set(target, name);
    result.set(name, target);
  }
  const spare = targets.map((_, target) => target).filter((target) => !takenBy.has(target));
  names
    .filter((name) => !result.has(name))
    .slice(0, spare.length)
    .forEach((name, index) => result.set(name, spare[index]));
  return result;
}

export function wire(
  matrix: PinMatrix,
  { addresses, freePins }: SegmentSpace,
  chosen: Choices,
): Wiring {
  const { model } = addresses;
  const labels = matrix.pins.map(({ label }) => label);
  const numbers = ascending(matrix.commons.keys());
  const commonLabels = numbers.map((number) => `COM${number}`);
  checkChosenNames('A glass pin in the wiring', chosen, [...labels, ...commonLabels]);

  const free = describePins(model.pinPrefix, freePins);
  const freeNames = freePins.map((pin) => addresses.pinName(pin));
  const pins = assign(labels, freeNames, chosen, free);
  const unwired = matrix.pins.find(({ label }) => !pins.has(label));
  if (unwired)
    throw tableError(
      `the glass has ${labels.length} segment pins, and the ${model.name} has ${freePins.length} free (${free}).`,
      unwired.entries[0],
    );

  const commonNames = Array.from({ length: addresses.commons }, (_, common) =>
    addresses.commonName(common),
  );
  const commons = assign(commonLabels, commonNames, chosen, listChoices(commonNames));
  return {
    pins: new Map(labels.map((label) => [label, freePins[pins.get(label) ?? 0]])),
    commons: new Map(
      numbers.map((number, index) => [number, commons.get(commonLabels[index]) ?? 0]),
    ),
  };
}

/** What the glass calls each pin of the chip that it is wired to. */
export function pinNamesOf(
  { commonPins }: PinMatrix,
  { pins, commons }: Wiring,
  addresses: AddressMap,
): Record<string, string> {
  const commonName = (number: number): string =>
    commonPins.has(number) ? `COM${number} (pin ${commonPins.get(number)})` : `COM${number}`;
  return Object.fromEntries([
    ...[...commons].map(
      ([number, common]) => [addresses.commonName(common), commonName(number)] as const,
    ),
    ...[...pins].map(([label, pin]) => [addresses.pinName(pin), label] as const),
  ]);
}
