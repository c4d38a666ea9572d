import { setBitIndexes } from '../../lib/bits';
import { outputsOf } from '../../lib/panel/outputs';
import type { Panel } from '../../lib/panel/panel';
import type { ChipView, LiveView } from '../shared/admin-api';

export function liveViewOf(panel: Panel): LiveView {
  const { lit, blinking, blinkRateHz, ports, driveVolts } = outputsOf(panel);
  const problem = panel.fault?.message ?? panel.simulated?.violations.at(-1) ?? '';
  return {
    lit: setBitIndexes(lit),
    blinking: setBitIndexes(blinking),
    blinkRateHz,
    ports,
    driveVolts,
    problem,
  };
}

export function chipViewOf(id: string, panel: Panel, live: LiveView): ChipView {
  const { model, commons, vdd, keys, ports, space } = panel.settings;
  return {
    id,
    name: panel.connection.channel.chip.name,
    model: model.name,
    commons,
    vdd,
    isSimulated: panel.simulated !== undefined,
    glass: JSON.stringify(panel.screen.glass.layout),
    freePins: space.freePins,
    keys,
    ports: ports.map(({ spec, name, mode }) => ({ port: spec.name, name, mode })),
    live,
  };
}
