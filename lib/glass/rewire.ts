import { LcdError } from '../base/errors';
import type { AddressMap } from '../model/address';
import type { SegmentSpace } from '../model/pin-claims';
import { isRecord, type Stored } from '../values/basic';
import { addressesOf, mapAddresses } from './edit';
import { type GlassLayout, glassOf } from './format';

// Which pin of a glass goes to which pin of the chip, and changes to that.

export interface Wire {
  /** What the glass calls it. Empty if it does not say. */
  name: string;
  /** The chip's pin, like `S10` or `COM1`. */
  target: string;
}

/** Each list is in the glass's own order. */
export interface GlassWires {
  pins: Wire[];
  commons: Wire[];
}

const CROSSING = /^(S|SEG)0*(\d+)\s*\/\s*COM0*(\d+)$/i;

const numberIn = (text: string): number => Number(/\d+/.exec(text)?.[0]);

/** A pin and a common by name. The address may be another model's. */
function targetsOf(address: string, addresses: AddressMap): string[] {
  const [, prefix, pin, common] =
    CROSSING.exec(address.trim()) ??
    CROSSING.exec(addresses.format(addresses.parse(address))) ??
    [];
  return [prefix.toUpperCase() + pin, `COM${common}`];
}

export function wiresOf(glass: GlassLayout, addresses: AddressMap): GlassWires {
  const names: Stored = isRecord(glass.pins) ? glass.pins : {};
  const crossings = Object.values(glass.fields)
    .flatMap(addressesOf)
    .map((address) => targetsOf(address, addresses));
  const wiresAt = (side: 0 | 1): Wire[] => {
    const targets = [...new Set(crossings.map((crossing) => crossing[side]))];
    const wires = targets.map((target) => ({
      target,
      name: typeof names[target] === 'string' ? names[target] : '',
    }));
    const areNumbered = wires.every(({ name }) => /\d/.test(name));
    const placeOf = ({ name, target }: Wire): number => numberIn(areNumbered ? name : target);
    return wires.sort((left, right) => placeOf(left) - placeOf(right));
  };
  return { pins: wiresAt(0), commons: wiresAt(1) };
}

/** `moves` gives the new pin of the chip for each old one. The glass's pins keep their names. */
export function rewired(
  glass: GlassLayout,
  addresses: AddressMap,
  moves: ReadonlyMap<string, string>,
): GlassLayout {
  const moved = (target: string): string => moves.get(target) ?? target;
  const movedAddress = (address: string): string =>
    targetsOf(address, addresses).map(moved).join('/');
  const { pins, commons } = wiresOf(glass, addresses);
  const names = [...commons, ...pins]
    .filter(({ name }) => name !== '')
    .map(({ name, target }) => [moved(target), name] as const);
  const fields = Object.entries(glass.fields).map(
    ([name, field]) => [name, mapAddresses(field, movedAddress)] as const,
  );
  return glassOf(fields, names.length > 0 ? { ...glass, pins: Object.fromEntries(names) } : glass);
}

/** Moves that put these wires side by side on the targets from `first` on. Throws if they would run out. */
export function movesInOrder(
  wires: readonly Wire[],
  targets: readonly string[],
  first: string,
  isReversed: boolean,
): Map<string, string> {
  const run = targets.slice(targets.indexOf(first)).slice(0, wires.length);
  if (run.length < wires.length)
    throw new LcdError(
      'BAD_GLASS',
      `The glass needs ${wires.length} pins, and from ${first} on the chip has ${run.length} free.`,
    );
  if (isReversed) run.reverse();
  return new Map(wires.map(({ target }, index) => [target, run[index]]));
}

/** Keeps the order of the glass's pins and commons, on this chip's free pins. It is how a glass moves to another model. */
export function moveToFreePins(
  glass: GlassLayout,
  { addresses, freePins }: SegmentSpace,
): GlassLayout {
  const { pins, commons } = wiresOf(glass, addresses);
  // A chip with SEG pins counts its commons from 0.
  const firstCommon = pins.at(0)?.target.startsWith('SEG') ? 0 : 1;
  const commonOf = ({ target }: Wire): number => numberIn(target) - firstCommon;
  const commonCount = Math.max(0, ...commons.map((wire) => commonOf(wire) + 1));
  if (pins.length > freePins.length || commonCount > addresses.commons) {
    throw new LcdError(
      'BAD_GLASS',
      `The glass needs ${pins.length} pins and ${commonCount} commons. The ${addresses.model.name} has ${freePins.length} free, and is set to ${addresses.commons}.`,
    );
  }
  const rising = pins.toSorted((left, right) => numberIn(left.target) - numberIn(right.target));
  const moves = [
    ...rising.map(({ target }, index) => [target, addresses.pinName(freePins[index])] as const),
    ...commons.map((wire) => [wire.target, addresses.commonName(commonOf(wire))] as const),
  ];
  return rewired(glass, addresses, new Map(moves));
}
