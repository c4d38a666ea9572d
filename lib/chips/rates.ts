import { range } from '../values';
import type { ChipModel, KeyMatrixSpec } from './model';

export interface Clocking {
  model: ChipModel;
  commons: number;
  /** Undefined on the internal oscillator. */
  externalClockHz: number | undefined;
  pwmBits: number;
}

/** By the chip's rate code. The BU9798's external clock feeds only its PWM. */
export function frameRatesHz({ model, commons, externalClockHz }: Clocking): number[] {
  if (model.protocol === 'commands')
    return model.frameDivisors[commons].map((divisor) => model.oscillatorHz / divisor);
  return model.frameDivisors.map((divisor) => (externalClockHz ?? model.oscillatorHz) / divisor);
}

/** By PF code. The BU9798 has one rate, set by its clock and resolution. */
export function pwmRatesHz({ model, externalClockHz, pwmBits }: Clocking): number[] {
  const clockHz = externalClockHz ?? model.oscillatorHz;
  if (model.protocol === 'commands') return [clockHz / (2 ** pwmBits - 1)];
  return range(0, 15).map((code) => clockHz / (4096 - 256 * code));
}

export function nearestIndex(values: readonly number[], wanted: number): number {
  const distances = values.map((value) => Math.abs(value - wanted));
  return distances.indexOf(Math.min(...distances));
}

/** The chip never reports a release: keys are up after two scans at the slowest clock with no request. */
export function keyReleaseMs(keys: KeyMatrixSpec, externalClockHz: number | undefined): number {
  const slowestHz = Math.min(keys.slowestOscillatorHz, externalClockHz ?? Infinity);
  return Math.ceil((2000 * keys.scanClocks) / slowestHz);
}
