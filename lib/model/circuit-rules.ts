import type { ChipSettings, CircuitRule } from './chip';

/** The high level of a Raspberry Pi and most other boards. */
const HOST_VOLTS = 3.3;

/** What the circuit around a chip with these settings must take care of. */
export function circuitRulesOf(settings: ChipSettings): CircuitRule[] {
  const { model, ports, externalClockHz, vdd } = settings;
  const rules: CircuitRule[] = [];
  if ((model.inputHighVolts?.(vdd) ?? 0) > HOST_VOLTS) rules.push('levelShifter');
  if (externalClockHz !== undefined)
    rules.push(model.externalClock?.feedsOnlyPwm ? 'pwmClock' : 'externalClock');
  if (ports.some(({ mode }) => mode === 'external-pwm')) rules.push('externalPwm');
  return [...rules, ...(model.circuitRules?.(settings) ?? [])];
}
