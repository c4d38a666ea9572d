import type { ChipSettings, Protocol } from '../model/chip';
import type { ChipFacts } from '../model/facts';
import { type PortSettings, portsTaken } from '../model/port-settings';
import { type Controls, dutyOf, isBlanked, pwmWidth } from '../model/state';
import { frameProtocol } from '../protocols/ccb';
import {
  controlField,
  type FrameBehaviour,
  type FrameChipSpec,
  type FrameLayout,
  type FramePins,
  type FrameSlot,
  type PortDrive,
} from '../protocols/ccb/spec';
import type { Fields, FieldValues } from '../protocols/fields';
import { range } from '../values/basic';

// What the BU97530 and BU9760x have in common. The fields are those of "Control Data Functions" in
// their datasheets.

export const ROHM_OSCILLATOR_HZ = 600_000;
export const ROHM_EXTERNAL_CLOCK_HZ = { min: 30_000, max: 1_000_000 };
const PWM_STEPS = 256;
const KM_NO_KEYS = 7;
const BU_ALL_ROWS_WAKE = 7;

/** What differs between the two in how they read the same fields. */
export interface RohmVariant {
  /** By DT code. */
  commonsByCode: readonly number[];
  keyRows: number;
  /** The ports from P1 that have PG and W fields, and those that have an EP field. */
  pwmPorts: number;
  externalPwmPorts: number;
  maxPwmWidth: number;
}

export const ROHM_FRAME_FACTS = {
  pinPrefix: 'S',
  firstCommon: 1,
  biases: [3, 2],
  supplyVolts: { min: 2.7, max: 6 },
  maxClockHz: 3_125_000,
  hasInversionChoice: true,
  contrast: {
    lastStep: 15,
    voltsAt: (vdd, step) => vdd * (1 - 0.025 * step),
    isSafe: (volts, dropVolts) => dropVolts > 0.6 && volts >= 2.5,
  },
  pwm: {
    ratesHz: ({ externalClockHz = ROHM_OSCILLATOR_HZ }) =>
      range(0, 15).map((code) => externalClockHz / (4096 - 256 * code)),
    hasRateChoice: true,
  },
} satisfies Partial<ChipFacts>;

/** The frame rates, from the divisors by FC code. */
export function dividedFrameRates(divisors: readonly number[]): ChipFacts['frameRatesHz'] {
  return ({ externalClockHz = ROHM_OSCILLATOR_HZ }) =>
    divisors.map((divisor) => externalClockHz / divisor);
}

/** One single-bit field per port: PG1, PG2 and so on. */
export function bitPerPort(name: string, count: number): FrameSlot[] {
  return range(1, count).map((port) => controlField(`${name}${port}`));
}

function portFields(variant: RohmVariant, { ports }: ChipSettings, controls: Controls): Fields {
  const portNumbered = (number: number): PortSettings | undefined =>
    ports.find(({ spec }) => spec.number === number);
  const fields: Record<string, number | boolean> = { P: portsTaken(ports, 'P') };
  for (const number of range(1, variant.pwmPorts)) {
    const port = portNumbered(number);
    // A port that the chip takes unasked is a GPO held low.
    fields[`PG${number}`] = port ? port.mode === 'gpo' : number <= portsTaken(ports, 'P');
    fields[`W${number}`] =
      port?.mode === 'pwm' ? pwmWidth(dutyOf(controls, port), PWM_STEPS, variant.maxPwmWidth) : 0;
  }
  for (const number of range(1, variant.externalPwmPorts))
    fields[`EP${number}`] = portNumbered(number)?.mode === 'external-pwm';
  return fields;
}

function fieldsFor(variant: RohmVariant, settings: ChipSettings, controls: Controls): Fields {
  const isAsleep = controls.mode === 'standby';
  return {
    ...portFields(variant, settings, controls),
    KM: settings.keyRows === 0 ? KM_NO_KEYS : variant.keyRows - settings.keyRows,
    FL: settings.inversion === 'frame',
    DR: settings.bias === 2,
    DT: variant.commonsByCode.indexOf(settings.commons),
    FC: settings.frameRateCode,
    OC: settings.externalClockHz !== undefined,
    SC: isBlanked(controls),
    BU: isAsleep ? (settings.wakeRows ?? BU_ALL_ROWS_WAKE) : 0,
    PF: settings.pwmRateCode,
    CT: controls.contrastStep,
  };
}

function driveOfPort(number: number, fields: FieldValues): PortDrive {
  const followsInput = fields[`EP${number}`] === 1;
  // Ports with no PG bit are GPOs unless they follow PWMIN.
  const isGpo = `PG${number}` in fields ? fields[`PG${number}`] === 1 : !followsInput;
  if (isGpo) return 'display bit';
  if (fields.BU !== 0) return 0;
  return followsInput ? 'external' : Math.min(1, fields[`W${number}`] / PWM_STEPS);
}

function behaviourOf(variant: RohmVariant, fields: FieldValues): FrameBehaviour {
  const isAsleep = fields.BU !== 0;
  const keyRows = Math.max(0, variant.keyRows - fields.KM);
  return {
    commons: variant.commonsByCode[fields.DT],
    isLit: fields.SC === 0 && !isAsleep,
    isAsleep,
    ports: range(1, fields.P).map((number) => driveOfPort(number, fields)),
    keyRows,
    scannedRows: isAsleep ? Math.min(keyRows, fields.BU) : keyRows,
    contrastStep: fields.CT,
    usesExternalClock: fields.OC === 1,
    usesPwmInput: range(1, variant.externalPwmPorts).some((number) => fields[`EP${number}`] === 1),
    frameRateCode: fields.FC,
    pwmRateCode: fields.PF,
  };
}

type Frames = FrameLayout['frames'];

function isField(slot: FrameSlot, prefix: string): boolean {
  return slot.kind === 'field' && slot.name.startsWith(prefix);
}

/** FC loses a bit, and the zeros before the fields gain it. */
function withoutFc3([first, ...others]: Frames): Frames {
  const resized = first.map((slot) => {
    if (slot.kind === 'zeros') return { ...slot, bits: slot.bits + 1 };
    return isField(slot, 'FC') ? { ...slot, bits: slot.bits - 1 } : slot;
  });
  return [resized, ...others];
}

function withPgFirst(frames: Frames): Frames {
  return frames.map((slots) => {
    const others = slots.filter((slot) => !isField(slot, 'PG'));
    const firstEp = others.findIndex((slot) => isField(slot, 'EP'));
    if (firstEp < 0) return slots;
    const pgSlots = slots.filter((slot) => isField(slot, 'PG'));
    return [...others.slice(0, firstEp), ...pgSlots, ...others.slice(firstEp)];
  });
}

/** The other readings of what the datasheets leave open. The order of EP and PG is open on a part that has both. On the other, FC3 is. */
function rohmCorrections(hasEpFields: boolean): FrameChipSpec['corrections'] {
  return [
    { name: 'enableFirst' },
    hasEpFields
      ? { name: 'pgFirst', rearrange: withPgFirst }
      : { name: 'noFc3', rearrange: withoutFc3, frameRateCodes: 8 },
  ];
}

export function rohmFrameProtocol(layout: FrameLayout & FramePins, variant: RohmVariant): Protocol {
  return frameProtocol({
    ...layout,
    fieldsFor: (settings, controls) => fieldsFor(variant, settings, controls),
    behaviourOf: (fields) => behaviourOf(variant, fields),
    widthFieldOf: ({ number }) => `W${number}`,
    corrections: rohmCorrections(variant.externalPwmPorts > 0),
    // PWM of width 0. A PG bit that is set could be read as an EP bit, which makes a port follow PWMIN.
    portsOffFields: Object.fromEntries(range(1, variant.pwmPorts).map((port) => [`PG${port}`, 0])),
    // "Reset Condition": blank and asleep, with four commons, no keys and no ports.
    resetFields: {
      KM: KM_NO_KEYS,
      DT: variant.commonsByCode.indexOf(4),
      SC: 1,
      BU: BU_ALL_ROWS_WAKE,
    },
  });
}
