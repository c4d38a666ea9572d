import { portsOf } from '../model/facts';
import { keyPinClaims, type SegmentSpace } from '../model/pin-claims';
import { type CellLayout, type GlassLayout, glassOf } from './format';
import { type Stroke, STROKES_BY_KIND } from './strokes';

const SEGMENTS_PER_DIGIT = 8;
const STARTER_DIGITS = 4;
const STARTER_SOURCE = 'Starter glass: plain digits, for the simulator';

/** Plain digits on these pins in order: a to g, then the dot. The last digit's spare segment is a colon after the second. */
function digitsOn(space: SegmentSpace, pins: readonly number[], count: number): CellLayout[] {
  const { addresses } = space;
  const indexes = addresses.indexesOf(pins);
  const strokes: Stroke[] = [...STROKES_BY_KIND[7], 'dp'];
  const cells: CellLayout[] = Array.from({ length: count }, (_, digit) =>
    Object.fromEntries(
      strokes.map((stroke, offset) => [
        stroke,
        addresses.format(indexes[digit * SEGMENTS_PER_DIGIT + offset]),
      ]),
    ),
  );
  if (count >= 4) {
    cells[1].colon = cells[count - 1].dp;
    delete cells[count - 1].dp;
  }
  return cells;
}

/** Up to four digits on the pins least likely to be wanted for ports or keys later. */
export function starterGlass(space: SegmentSpace): GlassLayout {
  const { model, commons } = space.addresses;
  const keyPins = model.keys && keyPinClaims(model.keys, model.keys.rows);
  // Key pins are wanted most, then ports from the first on.
  const demand = (pin: number): number => {
    if (keyPins?.has(pin)) return 100;
    const port = portsOf(model).find((spec) => spec.pin === pin);
    return port ? 50 - port.number : 0;
  };
  const digits = Math.min(
    STARTER_DIGITS,
    Math.floor((space.freePins.length * commons) / SEGMENTS_PER_DIGIT),
  );
  if (digits === 0) return glassOf([], { source: STARTER_SOURCE });
  const pins = [...space.freePins]
    .sort((left, right) => demand(left) - demand(right))
    .slice(0, Math.ceil((digits * SEGMENTS_PER_DIGIT) / commons));
  const risingPins = pins.toSorted((left, right) => left - right);
  const cells = digitsOn(space, risingPins, digits);
  return glassOf([['main', { type: 'text', cells }]], { source: STARTER_SOURCE });
}

/** A starter glass follows the chip's model and pins until the user edits it. */
export function isStarter(glass: GlassLayout): boolean {
  return glass.source === STARTER_SOURCE;
}
