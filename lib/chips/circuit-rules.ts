import { portsTaken } from './port-settings';
import type { ChipSettings } from './settings';

/** Conditions that a datasheet puts on the circuit, which no driver can check or meet. */
export type CircuitRule =
  | 'ledSupply'
  | 'internalPwm'
  | 'spareLed'
  | 'externalClock'
  | 'pwmClock'
  | 'externalPwm'
  | 'inputLevel';

/** The rules that apply to a chip with these settings. */
export function circuitRulesOf({
  model,
  ports,
  externalClockHz,
  vdd,
}: ChipSettings): CircuitRule[] {
  const uses = (name: string): boolean => ports.some(({ spec }) => spec.name === name);
  const isFrameChip = model.protocol === 'frames';
  const applies: Record<CircuitRule, boolean> = {
    ledSupply: portsTaken(ports, 'LED') > 0,
    internalPwm:
      externalClockHz === undefined &&
      ports.some(({ spec, mode }) => spec.generator && mode === 'pwm'),
    spareLed: uses('LED3') && !uses('LED2'),
    externalClock: isFrameChip && externalClockHz !== undefined,
    pwmClock: !isFrameChip && externalClockHz !== undefined,
    externalPwm: ports.some(({ mode }) => mode === 'external-pwm'),
    // Below 4.5 V an input needs 0.8 VDD, which passes 3.3 V at about 4.1 V.
    inputLevel: model.family === 'BU9760x' && vdd > 4.1 && vdd < 4.5,
  };
  return (Object.keys(applies) as CircuitRule[]).filter((rule) => applies[rule]);
}
