import type { Clock } from '../clock';
import { CommandChip } from './command-chip';
import { FrameChip } from './frame-chip';
import type { Circuit, SimulatedChip } from './simulated-chip';

export function createSimulatedChip(circuit: Circuit, clock: Clock): SimulatedChip {
  const { model } = circuit.space.addresses;
  return model.protocol === 'frames'
    ? new FrameChip(model, circuit, clock)
    : new CommandChip(model, circuit);
}
