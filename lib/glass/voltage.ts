import type { ChipSettings } from '../model/chip';
import { safeContrastSteps, stepAtPercent } from '../model/contrast';

// Whether the voltage that a chip drives its glass with suits that glass.

/** A 3 V glass is commonly run on 3.3 V. */
const MOST_EXCESS_VOLTS = 0.35;

export interface VoltageNote {
  kind: 'glassUnknown' | 'glassSuited' | 'glassLowerContrast' | 'glassLowerSupply';
  values: Record<string, number>;
}

function driveVoltsAt({ model, vdd }: ChipSettings, percent: number): number {
  return stepAtPercent(safeContrastSteps(model, vdd), percent).volts;
}

/** The contrast, in percent, that comes nearest to the glass's voltage. Undefined if there is no choice. */
export function contrastToSuit(
  { model, vdd }: ChipSettings,
  glassVolts: number,
): number | undefined {
  const misses = safeContrastSteps(model, vdd).map(({ volts }) => Math.abs(volts - glassVolts));
  if (misses.length < 2) return undefined;
  const nearest = misses.indexOf(Math.min(...misses));
  return Math.round((100 * nearest) / (misses.length - 1));
}

/** What to tell someone who is about to connect this glass. */
export function voltageNoteOf(settings: ChipSettings, volts: number | undefined): VoltageNote {
  const driveVolts = Number(driveVoltsAt(settings, settings.initialContrast).toFixed(2));
  if (typeof volts !== 'number') return { kind: 'glassUnknown', values: { driveVolts } };
  const mostVolts = volts + MOST_EXCESS_VOLTS;
  const values = { volts, driveVolts };
  if (driveVolts <= mostVolts) return { kind: 'glassSuited', values };
  const percent = contrastToSuit(settings, volts);
  if (percent === undefined || driveVoltsAt(settings, percent) > mostVolts)
    return { kind: 'glassLowerSupply', values };
  return { kind: 'glassLowerContrast', values: { ...values, percent } };
}
