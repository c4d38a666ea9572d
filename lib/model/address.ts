import { refusal } from '../base/errors';
import { isShortText } from '../values/basic';
import type { ChipFacts, Crossing } from './facts';

const ADDRESS = /^(?:D(\d{1,4})|(S|SEG)(\d{1,3})\s*\/\s*(COM|GRID)(\d{1,2}))$/i;

export function looksLikeAddress(text: string): boolean {
  return isShortText(text) && ADDRESS.test(text.trim());
}

/** "S5–S27, S32–S37" */
export function describePins(prefix: string, pins: readonly number[]): string {
  const firsts = pins.filter((pin) => !pins.includes(pin - 1));
  const lasts = pins.filter((pin) => !pins.includes(pin + 1));
  const runs = firsts.map((first, run) =>
    first === lasts[run] ? prefix + first : `${prefix}${first}–${prefix}${lasts[run]}`,
  );
  return runs.join(', ') || 'none';
}

/**
 * How one chip at one duty numbers its segments. A segment's index is its place in the chip's
 * display memory.
 */
export class AddressMap {
  /** The segment pins that the package has at this duty. */
  readonly pins: readonly number[];
  constructor(
    readonly model: ChipFacts,
    readonly commons: number,
  ) {
    const lostPin = model.addressing.pinLostAt?.(commons);
    this.pins = model.segmentPins.filter((pin) => pin !== lostPin);
  }

  /** An all-off picture, with a spare byte so that readers may look one byte ahead. */
  blankPicture(): Uint8Array {
    return new Uint8Array(Math.ceil(this.model.displayBits / 8) + 1);
  }

  indexOf(pin: number, common: number): number {
    return this.model.addressing.indexOf({ pin, common }, this.commons);
  }

  indexesOf(pins: readonly number[]): number[] {
    return pins.flatMap((pin) =>
      Array.from({ length: this.commons }, (_, common) => this.indexOf(pin, common)),
    );
  }

  crossingAt(index: number): Crossing {
    return this.model.addressing.crossingAt(index, this.commons);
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
    const [, displayBit, prefix, pin, commonPrefix, common] = match;
    if (displayBit)
      return this.model.addressing.hasDNumbers
        ? this.crossingAt(Number(displayBit) - 1)
        : undefined;
    if (prefix.toUpperCase() !== this.model.pinPrefix) return undefined;
    if (!['COM', this.model.commonAlias].includes(commonPrefix.toUpperCase())) return undefined;
    return { pin: Number(pin), common: Number(common) - this.model.firstCommon };
  }

  private describeAllowed(): string {
    const { model } = this;
    const commons = describePins(
      'COM',
      Array.from({ length: this.commons }, (_, common) => common + model.firstCommon),
    );
    const example = this.format(this.indexOf(this.pins[0], 0));
    const orNumber = model.addressing.hasDNumbers ? ' or as its D number' : '';
    const orAlias = model.commonAlias ? ` or with ${model.commonAlias} for COM` : '';
    return `${describePins(model.pinPrefix, this.pins)} with ${commons} on the ${model.name}, written like ${example}${orNumber}${orAlias}`;
  }
}
