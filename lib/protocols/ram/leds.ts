import type { Addressing, ChipFacts } from '../../model/facts';
import { nearestIndex } from '../../model/rates';
import type { ChipOutputs } from '../../model/simulated';
import type { Controls } from '../../model/state';

// LED drivers, whose one port dims every segment. `stepDuties` are a part's steps of brightness,
// each as a share of its brightest.

const BRIGHTNESS = 'brightness';

export const LED_FACTS = {
  // LEDs have no bias, so this is only the setting's default.
  biases: [3],
  ports: [{ name: BRIGHTNESS, bank: BRIGHTNESS, number: 1, modes: ['pwm'], initialPercent: 100 }],
  brightnessPort: BRIGHTNESS,
  defaultPorts: [{ port: BRIGHTNESS, mode: 'pwm', initial: 100 }],
} satisfies Partial<ChipFacts>;

function fromOtherEndOfByte(bit: number): number {
  return bit ^ 0b111;
}

/** Each common has whole bytes of the RAM, with the first pin in the low bit of the first. */
export function bytesPerCommon(byteCount: number, firstPin: number): Addressing {
  const bitCount = 8 * byteCount;
  return {
    hasDNumbers: false,
    indexOf: ({ pin, common }) => bitCount * common + fromOtherEndOfByte(pin - firstPin),
    crossingAt: (index) => ({
      pin: fromOtherEndOfByte(index % bitCount) + firstPin,
      common: Math.floor(index / bitCount),
    }),
  };
}

function dutyOfLeds({ mode, portDuties }: Controls): number {
  return mode === 'standby' ? 0 : (portDuties.get(BRIGHTNESS) ?? 0);
}

export function brightnessStep(stepDuties: readonly number[], controls: Controls): number {
  return nearestIndex(stepDuties, dutyOfLeds(controls));
}

/** A part's `ramFor`. No step is dark, so the RAM is blanked for that, and a test fills it with `allOn`. */
export function ledRamFor(allOn: Uint8Array): (picture: Uint8Array, now: Controls) => Uint8Array {
  const allOff = new Uint8Array(allOn.length);
  return (picture, controls) => {
    if (controls.mode === 'off' || dutyOfLeds(controls) === 0) return allOff;
    return controls.mode === 'test' ? allOn : picture;
  };
}

/** What a simulated chip's port reads. `step` is undefined while its display is off. */
export function ledPorts(
  stepDuties: readonly number[],
  step: number | undefined,
  lit: Uint8Array,
): ChipOutputs['ports'] {
  // The nearest that the chip comes to 0% is its dimmest step with nothing lit.
  const isDark = step === undefined || (step === 0 && lit.every((byte) => byte === 0));
  return { [BRIGHTNESS]: isDark ? 0 : stepDuties[step] };
}
