import { LcdError } from '../errors';
import { range } from '../values';
import type { AddressMap } from './address';
import type { ChipModel } from './model';
import { type PortSettings, portsTaken } from './port-settings';

export interface PinUses {
  model: ChipModel;
  ports: readonly PortSettings[];
  keyRows: number;
  externalClockHz: number | undefined;
}

/** What each segment pin does instead of driving segments, in words for an error. */
export type PinClaims = ReadonlyMap<number, string>;

export function claimPins({ model, ports, keyRows, externalClockHz }: PinUses): PinClaims {
  const claims = new Map<number, string>();
  for (const spec of model.ports) {
    const highest = portsTaken(ports, spec.bank);
    if (spec.pin === undefined || spec.number > highest) continue;
    const isAskedFor = ports.some((port) => port.spec === spec);
    claims.set(
      spec.pin,
      `port ${spec.name}${isAskedFor ? '' : ` (which the chip takes along with ${spec.bank}${highest})`}`,
    );
  }
  if (model.protocol === 'commands') return claims;

  const { keys } = model;
  if (keyRows > 0) {
    for (const row of range(keys.rows - keyRows + 1, keys.rows))
      claims.set(keys.firstRowPin + row - 1, `key row KS${row}`);
    for (const column of range(1, keys.columns))
      claims.set(keys.firstColumnPin + column - 1, `key column KI${column}`);
  }
  if (externalClockHz !== undefined) claims.set(model.clockPin, 'the external clock');
  if (model.externalPwmPin !== undefined && ports.some(({ mode }) => mode === 'external-pwm')) {
    claims.set(model.externalPwmPin, 'the external PWM input');
  }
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
