import { setBitIndexes } from '../../lib/base/bits';
import { outputsOf } from '../../lib/devices/chip/visible-outputs';
import type { ChipPanel } from '../../lib/assembly/chip-panel';
import { packageVersion } from '../runtime/version';
import type { ChipView, KeyOwnerView, LayerView, LiveView, SetupView } from '../shared/admin-api';

function layerViewsOf({ screen: { layers, clock } }: ChipPanel): LayerView[] {
  return layers.entries().map(({ endsAtMs, leftMs, ...entry }) => ({
    ...entry,
    leftMs: endsAtMs === undefined ? leftMs : Math.round(endsAtMs - clock.monotonicMs()),
    isRunning: endsAtMs !== undefined,
  }));
}

function keyOwnersOf({ screen, keys }: ChipPanel): KeyOwnerView[] {
  const byOwner = new Map<string, KeyOwnerView>();
  for (const { name } of keys.list) {
    const owner = screen.layers.ownerOfKey(name);
    if (!owner) continue;
    const earlierKeys = byOwner.get(owner.owner)?.keys ?? [];
    byOwner.set(owner.owner, { ...owner, keys: [...earlierKeys, name] });
  }
  return [...byOwner.values()];
}

export function liveViewOf(panel: ChipPanel): LiveView {
  const { lit, blinking, blinkRateHz, ports, driveVolts } = outputsOf(panel.chip);
  const problem = panel.fault?.message ?? panel.chip.simulated?.violations.at(-1) ?? '';
  return {
    layers: layerViewsOf(panel),
    keyOwners: keyOwnersOf(panel),
    lit: setBitIndexes(lit),
    blinking: setBitIndexes(blinking),
    blinkRateHz,
    ports,
    driveVolts,
    problem,
  };
}

function setupViewOf({ chip: { settings, connection } }: ChipPanel): SetupView {
  const { wiring, speedHz, clockIdle } = connection.channel.bus.settings;
  return {
    transport: wiring.transport,
    speedHz,
    clockIdle,
    hasSdoPin: settings.sdoPin !== undefined,
    hasInhibitPin: settings.inhibitPin !== undefined,
    externalClockHz: settings.externalClockHz,
    bias: settings.bias,
    initialContrast: settings.initialContrast,
    keyRows: new Set(settings.keys.map(({ row }) => row)).size,
    refreshSeconds: settings.refreshSeconds,
    partialWrites: settings.partialWrites,
    corrections: settings.corrections,
  };
}

export function chipViewOf(id: string, panel: ChipPanel, live: LiveView): ChipView {
  const { board, model, commons, vdd, keys, ports, space } = panel.chip.settings;
  return {
    id,
    name: panel.chip.name,
    board: board?.name,
    model: model.name,
    commons,
    vdd,
    isSimulated: panel.chip.simulated !== undefined,
    glass: JSON.stringify(panel.screen.glass.layout),
    freePins: space.freePins,
    keys,
    ports: ports.map(({ spec, name, mode }) => ({ port: spec.name, name, mode })),
    setup: setupViewOf(panel),
    version: packageVersion,
    live,
  };
}
