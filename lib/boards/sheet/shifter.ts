import { headerPinOf, type HostWire, type RealWiring } from '../../bus/host-wires';
import { type ChipSettings, isLineInUse } from '../../model/chip';
import { circuitRulesOf } from '../../model/circuit-rules';
import type { PowerPin } from '../../model/facts';

// The level shifter between a 3.3 V host and a chip whose inputs need more.

/** One signal's way through the shifter, by the shifter's own names for its pins. */
export interface Channel {
  chipPin: string;
  hostSide: string;
  chipSide: string;
}

export interface ShifterSupply {
  pins: string;
  role: PowerPin['to'];
  headerPin?: number;
}

export interface Shifter {
  kind: '74HCT125' | 'one-way' | 'two-way';
  channels: Channel[];
  /** The chip's open-drain outputs, which go straight to the host. */
  bypassedBy: string[];
  power: ShifterSupply[];
}

const HCT_SUPPLY_VOLTS = { min: 4.5, max: 5.5 };
const HCT_GATES = [
  { hostSide: '1A (pin 2)', chipSide: '1Y (pin 3)' },
  { hostSide: '2A (pin 5)', chipSide: '2Y (pin 6)' },
  { hostSide: '3A (pin 9)', chipSide: '3Y (pin 8)' },
  { hostSide: '4A (pin 12)', chipSide: '4Y (pin 11)' },
];
const MODULE_POWER: readonly ShifterSupply[] = [
  { pins: 'HV', role: 'supply' },
  { pins: 'LV', role: 'logic' },
  { pins: 'GND', role: 'ground' },
];

function kindFor({ model, vdd }: ChipSettings, { transport }: RealWiring): Shifter['kind'] {
  if (transport === 'i2c' || model.protocol.hasTwoWayData) return 'two-way';
  return vdd >= HCT_SUPPLY_VOLTS.min && vdd <= HCT_SUPPLY_VOLTS.max ? '74HCT125' : 'one-way';
}

/** The gates are always enabled, and a spare one's input may not float. */
function hctPower(gatesInUse: number): ShifterSupply[] {
  const spareInputs = HCT_GATES.slice(gatesInUse).map(({ hostSide }) => hostSide);
  const grounded = ['GND (pin 7)', 'OE (pins 1, 4, 10, 13)', ...spareInputs];
  return [
    { pins: 'VCC (pin 14)', role: 'supply' },
    { pins: grounded.join(', '), role: 'ground' },
  ];
}

export function shifterOf(
  settings: ChipSettings,
  wiring: RealWiring,
  wires: readonly HostWire[],
): Shifter | undefined {
  if (!circuitRulesOf(settings).includes('levelShifter')) return undefined;
  const kind = kindFor(settings, wiring);
  const bypassedBy = settings.model.protocol.lines
    .filter((line) => !line.levels && isLineInUse(line, settings))
    .map(({ pin }) => pin);
  const channels = wires
    .filter(({ role }) => role !== 'supply' && role !== 'logic' && role !== 'ground')
    .filter(({ chipPin }) => !bypassedBy.includes(chipPin))
    .map(({ chipPin }, index) => {
      const onModule = { hostSide: `LV${index + 1}`, chipSide: `HV${index + 1}` };
      return { chipPin, ...(kind === '74HCT125' ? HCT_GATES[index] : onModule) };
    });
  const power = (kind === '74HCT125' ? hctPower(channels.length) : MODULE_POWER).map((supply) => ({
    ...supply,
    headerPin: headerPinOf(supply, settings, wiring),
  }));
  return { kind, channels, bypassedBy, power };
}
