import { LcdError } from '../base/errors';
import { range } from '../values/basic';
import type { ChipFacts } from './facts';

export interface ContrastStep {
  /** The chip's own code. */
  step: number;
  volts: number;
}

export interface ContrastLevel extends ContrastStep {
  percent: number;
}

/** So that a limit such as 0.6 V is not passed by floating-point dust. */
const roundVolts = (volts: number): number => Math.round(volts * 1e6) / 1e6;

export function driveVolts({ contrast }: ChipFacts, vdd: number, step: number): number {
  return contrast && step > 0 ? roundVolts(contrast.voltsAt(vdd, step)) : vdd;
}

export function isSafeStep(model: ChipFacts, vdd: number, step: number): boolean {
  if (step === 0) return true;
  const volts = driveVolts(model, vdd, step);
  return model.contrast?.isSafe(volts, roundVolts(vdd - volts)) ?? false;
}

/** The steps that the datasheet allows at this supply, faintest first. */
export function safeContrastSteps(model: ChipFacts, vdd: number): ContrastStep[] {
  return range(0, model.contrast?.lastStep ?? 0)
    .filter((step) => isSafeStep(model, vdd, step))
    .map((step) => ({ step, volts: driveVolts(model, vdd, step) }))
    .reverse();
}

export function stepAtPercent(steps: readonly ContrastStep[], percent: number): ContrastStep {
  return steps[Math.round((percent / 100) * (steps.length - 1))];
}

export function noContrastError(model: ChipFacts): LcdError {
  const { name, brightnessPort } = model;
  const instead = brightnessPort
    ? `Dim it with its port "${brightnessPort}".`
    : 'Its supply voltage sets the contrast.';
  return new LcdError('BAD_SETTING', `The ${name} has no contrast control. ${instead}`, {
    property: 'chip',
  });
}
