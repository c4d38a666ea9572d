import { type HostWire, hostWiresOf, type RealWiring } from '../bus/host-wires';
import type { Board, HeaderSignal } from '../model/board';
import { type ChipSettings, lineOf } from '../model/chip';
import { powerPinsOf } from '../model/facts';

function chipPinOf({ model }: ChipSettings, signal: HeaderSignal): string | undefined {
  if (signal === 'unused') return undefined;
  if (signal === 'clock' || signal === 'data') return model.pinNames[signal];
  if (signal === 'supply' || signal === 'ground')
    return powerPinsOf(model).find(({ to }) => to === signal)?.name;
  return lineOf(model, signal)?.pin;
}

/** One wire for each pin of a board's header, in the order printed and under the printed names. */
export function headerWiresOf(
  board: Board,
  settings: ChipSettings,
  wiring: RealWiring,
): HostWire[] {
  const wires = hostWiresOf(settings, wiring);
  return board.header.map(({ label, signal }) => {
    const wire = wires.find(({ chipPin }) => chipPin === chipPinOf(settings, signal));
    return { role: 'unused', ...wire, chipPin: label };
  });
}
