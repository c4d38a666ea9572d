import { setBit } from '../../base/bits';
import { driveVolts } from '../../model/contrast';
import type { ChipOutputs } from '../../model/simulated';
import { dutyOf } from '../../model/state';
import type { Chip } from './chip';

export type VisibleOutputs = Omit<ChipOutputs, 'frameRateHz' | 'pwmRateHz'>;

/** What a simulated chip latched. A real chip cannot be read back, so there it is what was asked of it. */
export function outputsOf(chip: Chip): VisibleOutputs {
  if (chip.simulated) return chip.simulated.outputs();
  const { model, vdd, space, ports, blinkRateHz } = chip.settings;
  const { segments, blinking, controls } = chip.wanted.current();
  const lit = controls.mode === 'on' ? segments : space.addresses.blankPicture();
  if (controls.mode === 'test')
    for (const index of space.addresses.indexesOf(space.freePins)) setBit(lit, index, true);
  const blinksItself = model.blinksItself && controls.mode === 'on';
  return {
    lit,
    blinking: blinking.map((byte, index) => (blinksItself ? byte & lit[index] : 0)),
    blinkRateHz,
    ports: Object.fromEntries(
      ports.map((port) => [
        port.spec.name,
        port.mode === 'external-pwm' ? 'external' : dutyOf(controls, port),
      ]),
    ),
    driveVolts: driveVolts(model, vdd, controls.contrastStep),
  };
}
