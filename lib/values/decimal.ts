/** A number as its decimal digits, so that it rounds as it reads: 1.005 to two places is 1.01. */
export interface Decimal {
  isNegative: boolean;
  /** With no leading zeros, but never empty. */
  whole: string;
  fraction: string;
}

const PLAIN = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
/** Far beyond any glass, and small enough that writing the digits out costs nothing. */
const MAX_EXPONENT = 400;

export function parseDecimal(text: string): Decimal | undefined {
  const match = PLAIN.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  if (whole === '' && fraction === '') return undefined;
  const limit = MAX_EXPONENT + text.length;
  const point = whole.length + Math.max(-limit, Math.min(limit, Number(exponent)));
  const digits = ('0'.repeat(Math.max(0, -point)) + whole + fraction).padEnd(point, '0');
  const split = Math.max(0, point);
  return {
    isNegative: sign === '-',
    whole: digits.slice(0, split).replace(/^0+/, '') || '0',
    fraction: digits.slice(split),
  };
}

/** The digits after the point for each count of hundredths, with no zero at the end. */
const HUNDREDTHS = Array.from({ length: 100 }, (_, count) => String(count / 100).slice(2));

/** Undefined for NaN and the infinities. */
export function decimalOf(value: number): Decimal | undefined {
  const size = Math.abs(value);
  const hundredths = Math.round(size * 100);
  // Most readings are whole hundredths, and printing a fraction costs as much as all the rest of a message.
  if (size < 1e7 && hundredths / 100 === size)
    return {
      isNegative: value < 0,
      whole: String(Math.floor(size)),
      fraction: HUNDREDTHS[hundredths % 100],
    };
  // Outside this range JavaScript prints an exponent.
  if (!(size >= 1e-6 && size < 1e21) && size !== 0) return parseDecimal(String(value));
  const text = String(size);
  const point = text.indexOf('.');
  return {
    isNegative: value < 0,
    whole: point < 0 ? text : text.slice(0, point),
    fraction: point < 0 ? '' : text.slice(point + 1),
  };
}

/** The digits without their point, rounded half away from zero to `decimals` places. */
export function roundedDigits({ whole, fraction }: Decimal, decimals: number): string {
  if (fraction.length <= decimals) return whole + fraction.padEnd(decimals, '0');
  const digits = whole + fraction.slice(0, decimals);
  if (fraction[decimals] < '5') return digits;
  let last = digits.length - 1;
  while (last >= 0 && digits[last] === '9') last--;
  const head = last < 0 ? '1' : digits.slice(0, last) + String(Number(digits[last]) + 1);
  return head + '0'.repeat(digits.length - 1 - last);
}
