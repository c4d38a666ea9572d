import { type Decimal, decimalOf } from '../values/decimal';
import type { FormatSettings } from './options';

// The options `scale` and `offset`, worked in whole numbers: in floating point, 3 * 0.1 is not 0.3.

type Scaling = Pick<FormatSettings, 'scale' | 'offset'>;

/** The number `digits`, with its point moved `places` to the left. */
interface FixedPoint {
  digits: bigint;
  places: number;
}

function toFixedPoint({ isNegative, whole, fraction }: Decimal): FixedPoint {
  const size = BigInt(whole + fraction);
  return { digits: isNegative ? -size : size, places: fraction.length };
}

function fromFixedPoint({ digits, places }: FixedPoint): Decimal {
  const text = String(digits < 0n ? -digits : digits).padStart(places + 1, '0');
  const point = text.length - places;
  let end = text.length;
  while (end > point && text[end - 1] === '0') end--;
  return { isNegative: digits < 0n, whole: text.slice(0, point), fraction: text.slice(point, end) };
}

function multiply(left: FixedPoint, right: FixedPoint): FixedPoint {
  return { digits: left.digits * right.digits, places: left.places + right.places };
}

function add(left: FixedPoint, right: FixedPoint): FixedPoint {
  const places = Math.max(left.places, right.places);
  const widened = (term: FixedPoint): bigint => term.digits * 10n ** BigInt(places - term.places);
  return { digits: widened(left) + widened(right), places };
}

export function isScaled({ scale, offset }: Scaling): boolean {
  return scale !== 1 || offset !== 0;
}

/** Multiplied and then shifted, with no zeros at the end of its fraction. */
export function scaled(value: Decimal, scaling: Scaling): Decimal {
  if (!isScaled(scaling)) return value;
  const [scale, offset] = [decimalOf(scaling.scale), decimalOf(scaling.offset)];
  if (!scale || !offset) throw new RangeError('A scale and an offset must be finite');
  const product = multiply(toFixedPoint(value), toFixedPoint(scale));
  return fromFixedPoint(add(product, toFixedPoint(offset)));
}

/** The nearest number to the exact result. */
export function scaledNumber(value: number, scaling: Scaling): number {
  if (!isScaled(scaling)) return value;
  const decimal = decimalOf(value);
  if (!decimal) return value * scaling.scale;
  const { isNegative, whole, fraction } = scaled(decimal, scaling);
  return Number(`${isNegative ? '-' : ''}${whole}.${fraction}`);
}
