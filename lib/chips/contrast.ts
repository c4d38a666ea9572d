import { range } from '../values';
import type { ChipModel } from './model';

export interface ContrastStep {
  /** The chip's own code: CT, or REGSET's operand. */
  step: number;
  volts: number;
}

// Rounded, so that a limit such as 0.6 V is not passed by floating-point dust.
const toMicrovolts = (volts: number): number => Math.round(volts * 1e6);

export function driveVolts(model: ChipModel, vdd: number, step: number): number {
  if (model.protocol === 'frames') return toMicrovolts(vdd * (1 - 0.025 * step)) / 1e6;
  return step === 0 ? vdd : model.regulatorVolts[step - 1];
}

export function isSafeStep(model: ChipModel, vdd: number, step: number): boolean {
  if (step === 0) return true;
  const volts = driveVolts(model, vdd, step);
  const dropMicrovolts = toMicrovolts(vdd - volts);
  return model.protocol === 'frames'
    ? dropMicrovolts > 600_000 && volts >= 2.5
    : dropMicrovolts >= 500_000;
}

/** The steps that the datasheet allows at this supply, faintest first. */
export function safeContrastSteps(model: ChipModel, vdd: number): ContrastStep[] {
  return range(0, model.protocol === 'frames' ? 15 : model.regulatorVolts.length)
    .filter((step) => isSafeStep(model, vdd, step))
    .map((step) => ({ step, volts: driveVolts(model, vdd, step) }))
    .reverse();
}

export function stepAtPercent(steps: readonly ContrastStep[], percent: number): ContrastStep {
  return steps[Math.round((percent / 100) * (steps.length - 1))];
}
