import { LcdError } from '../base/errors';
import { range } from '../values/basic';
import type { AddressMap } from './address';
import { type ChipFacts, type KeyMatrixSpec, portsOf } from './facts';
import { type PortSettings, portsTaken } from './port-settings';

export interface PinUses {
  model: ChipFacts;
  ports: readonly PortSettings[];
  keyRows: number;
  externalClockHz: number | undefined;
}

/** What each segment pin does instead of driving segments, in words for an error. */
export type PinClaims = ReadonlyMap<number, string>;

/** The segment pins that this many key rows take. */
export function keyPinClaims(keys: KeyMatrixSpec, keyRows: number): PinClaims {
  const claims = new Map<number, string>();
  if (keyRows === 0) return claims;
  for (const row of keys.rowsInUse(keyRows)) {
    const pin = keys.rowPin(row);
    if (pin !== undefined) claims.set(pin, `key row KS${row}`);
  }
  for (const column of range(1, keys.columns)) {
    const pin = keys.columnPin(column);
    if (pin !== undefined) claims.set(pin, `key column KI${column}`);
  }
  return claims;
}

export function claimPins({ model, ports, keyRows, externalClockHz }: PinUses): PinClaims {
  const claims = new Map(model.keys && keyPinClaims(model.keys, keyRows));
  for (const spec of portsOf(model)) {
    if (spec.pin === undefined || spec.number > portsTaken(ports, spec.bank)) continue;
    const asked = ports
      .filter((port) => port.spec.bank === spec.bank)
      .map((port) => port.spec.number);
    const reason = asked.includes(spec.number)
      ? ''
      : ` (which the chip takes along with ${spec.bank}${Math.max(...asked)})`;
    claims.set(spec.pin, `port ${spec.name}${reason}`);
  }
  const clockPin = model.externalClock?.pin;
  if (clockPin !== undefined && externalClockHz !== undefined)
    claims.set(clockPin, 'the external clock');
  const pwmInputPin = model.pwm?.inputPin;
  if (pwmInputPin !== undefined && ports.some(({ mode }) => mode === 'external-pwm'))
    claims.set(pwmInputPin, 'the external PWM input');
  return claims;
}

/** A chip's addresses, less the pins that have other jobs. */
export class SegmentSpace {
  readonly freePins: readonly number[];

  constructor(
    readonly addresses: AddressMap,
    readonly claims: PinClaims,
  ) {
    this.freePins = addresses.pins.filter((pin) => !claims.has(pin));
  }

  /** The index of an address that can drive a segment. `user` says who wants it. */
  locate(address: unknown, user: string): number {
    const index = this.addresses.parse(address, `The address of ${user}`);
    const { pin } = this.addresses.crossingAt(index);
    const claim = this.claims.get(pin);
    if (claim === undefined) return index;
    throw new LcdError(
      'PIN_CONFLICT',
      `${this.addresses.pinName(pin)} is claimed by both ${claim} and ${user} (${this.addresses.format(index)}).`,
    );
  }
}
