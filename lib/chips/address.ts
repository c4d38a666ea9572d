import { refusal } from '../errors';
import { isShortText } from '../values';
import type { ChipModel } from './model';

/** One crossing of a segment pin and a common. Commons count from 0 here on every chip. */
export interface Crossing {
  pin: number;
  common: number;
}

const ADDRESS = /^(?:D(\d{1,4})|(S|SEG)(\d{1,3})\s*\/\s*COM(\d{1,2}))$/i;

export function looksLikeAddress(text: string): boolean {
  return isShortText(text) && ADDRESS.test(text.trim());
}

/** "S5–S27, S32–S37" */
export function describePins(prefix: string, pins: readonly number[]): string {
  const firsts = pins.filter((pin) => !pins.includes(pin - 1));
  const lasts = pins.filter((pin) => !pins.includes(pin + 1));
  return (
    firsts
      .map((first, run) => prefix + first + (first === lasts[run] ? '' : `–${prefix}${lasts[run]}`))
      .join(', ') || 'none'
  );
}

/**
 * How one chip at one duty numbers its segments. A segment's index is its place in the chip's
 * display memory: D − 1 on the frame chips, and 4 × SEG + COM on the BU9798.
 */
export class AddressMap {
  /** The segment pins that the package has at this duty. */
  readonly pins: readonly number[];
  private readonly missingPin: number;

  constructor(
    readonly model: ChipModel,
    readonly commons: number,
  ) {
    this.missingPin =
      (model.protocol === 'frames' && commons === 5 ? model.fifthCommonPin : undefined) ?? Infinity;
    this.pins = model.segmentPins.filter((pin) => pin !== this.missingPin);
  }

  /** An all-off picture, with a spare byte so that readers may look one byte ahead. */
  blankPicture(): Uint8Array {
    return new Uint8Array(Math.ceil(this.model.displayBits / 8) + 1);
  }

  indexOf(pin: number, common: number): number {
    if (this.model.protocol === 'commands') return pin * 4 + common;
    return (pin - (pin > this.missingPin ? 2 : 1)) * this.commons + common;
  }

  indexesOf(pins: readonly number[]): number[] {
    return pins.flatMap((pin) =>
      Array.from({ length: this.commons }, (_, common) => this.indexOf(pin, common)),
    );
  }

  crossingAt(index: number): Crossing {
    if (this.model.protocol === 'commands') return { pin: index >> 2, common: index & 3 };
    const pin = Math.floor(index / this.commons) + 1;
    return { pin: pin >= this.missingPin ? pin + 1 : pin, common: index % this.commons };
  }

  pinName(pin: number): string {
    return `${this.model.pinPrefix}${pin}`;
  }

  commonName(common: number): string {
    return `COM${common + this.model.firstCommon}`;
  }

  format(index: number): string {
    const { pin, common } = this.crossingAt(index);
    return `${this.pinName(pin)}/${this.commonName(common)}`;
  }

  /** The index of an address as the datasheet writes it. `what` names its source in the error. */
  parse(address: unknown, what = 'An address'): number {
    const crossing = isShortText(address) ? this.read(address) : undefined;
    if (
      crossing &&
      this.pins.includes(crossing.pin) &&
      crossing.common >= 0 &&
      crossing.common < this.commons
    ) {
      return this.indexOf(crossing.pin, crossing.common);
    }
    throw refusal('BAD_ADDRESS', what, address, this.describeAllowed());
  }

  private read(address: string): Crossing | undefined {
    const match = ADDRESS.exec(address.trim());
    if (!match) return undefined;
    const [, displayBit, prefix, pin, common] = match;
    if (displayBit)
      return this.model.protocol === 'frames' ? this.crossingAt(Number(displayBit) - 1) : undefined;
    if (prefix.toUpperCase() !== this.model.pinPrefix) return undefined;
    return { pin: Number(pin), common: Number(common) - this.model.firstCommon };
  }

  private describeAllowed(): string {
    const { model } = this;
    const commons = describePins(
      'COM',
      Array.from({ length: this.commons }, (_, common) => common + model.firstCommon),
    );
    const example = this.format(this.indexOf(this.pins[0], 0));
    const orNumber = model.protocol === 'frames' ? ' or as its D number' : '';
    return `${describePins(model.pinPrefix, this.pins)} with ${commons} on the ${model.name}, written like ${example}${orNumber}`;
  }
}
