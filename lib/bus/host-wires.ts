import { type ChipSettings, isLineInUse } from '../model/chip';
import { addressPinsOf, type PowerPin, powerPinsOf } from '../model/facts';
import type { ChipLine, LineProperty } from '../model/wires';
import {
  HEADER_PINS,
  i2cLinesOf,
  isHeaderController,
  type SpiLines,
  spiLinesOf,
} from '../transport/raspberry-pi';
import type { BusWiring } from '../transport/wiring';

/** What a wire is for, where the host's end is more or other than a plain GPIO. */
export type HostRole =
  | PowerPin['to']
  | 'sclk'
  | 'mosi'
  | 'miso'
  | 'select'
  | 'scl'
  | 'sda'
  | 'gpio'
  | 'unchosen'
  | 'unused';

/** One wire between the host and the chip. */
export interface HostWire {
  chipPin: string;
  role: HostRole;
  gpio?: number;
  /** The property that names the GPIO. */
  property?: LineProperty | 'sclPin' | 'sdiPin';
  /** On a Raspberry Pi. */
  headerPin?: number;
}

const RAILS_BY_VOLTS = new Map([
  [5, '5V'],
  [3.3, '3.3V'],
]);

function gpioWire(
  chipPin: string,
  property: HostWire['property'],
  gpio: number | undefined,
): HostWire {
  return { chipPin, property, gpio, role: gpio === undefined ? 'unchosen' : 'gpio' };
}

/** The ports that have something soldered to them. */
export function loadsOf({ model, ports }: ChipSettings): ChipSettings['ports'] {
  return model.brightnessPort ? [] : ports;
}

/** Whether a load may be on from power-on, unless the chip is inhibited until it has been set up. */
export function hasLoadsAtRisk(settings: ChipSettings): boolean {
  return settings.model.isUndefinedAtPowerOn === true && loadsOf(settings).length > 0;
}

/** The wires of one of the chip's own lines. One that goes to MISO may go to a GPIO too. */
function lineWires(line: ChipLine, settings: ChipSettings, spi: SpiLines | undefined): HostWire[] {
  const { pin: chipPin, property, spiPin } = line;
  const toGpio = gpioWire(chipPin, property, settings[property]);
  const hasGpio = toGpio.gpio !== undefined;
  if (!isLineInUse(line, settings)) return [];
  if (spi && spiPin === 'miso')
    return [{ chipPin, role: 'miso', gpio: spi.miso }, ...(hasGpio ? [toGpio] : [])];
  if (hasGpio) return [toGpio];
  if (spi && spiPin === 'select') return [{ chipPin, role: 'select', gpio: spi.select }];
  if (!line.mayBeTiedHigh || hasLoadsAtRisk(settings)) return [toGpio];
  const hasLogicSupply = powerPinsOf(settings.model).some(({ to }) => to === 'logic');
  return [{ chipPin, role: hasLogicSupply ? 'logic' : 'supply' }];
}

function signalWires(settings: ChipSettings, wiring: RealWiring): HostWire[] {
  const { clock, data } = settings.model.pinNames;
  const ownWires = (spi?: SpiLines): HostWire[] =>
    settings.model.protocol.lines.flatMap((line) => lineWires(line, settings, spi));
  if (wiring.transport === 'i2c') {
    const i2c = i2cLinesOf(wiring.i2cBus);
    return [
      { chipPin: clock, role: 'scl', gpio: i2c.scl },
      { chipPin: data, role: 'sda', gpio: i2c.sda },
    ];
  }
  if (wiring.transport === 'gpio')
    return [
      gpioWire(clock, 'sclPin', wiring.sclPin),
      gpioWire(data, 'sdiPin', wiring.sdiPin),
      ...ownWires(),
    ];
  const spi = spiLinesOf(wiring.gpioChip, wiring.spiBus, wiring.spiDevice);
  return [
    { chipPin: clock, role: 'sclk', gpio: spi.sclk },
    { chipPin: data, role: 'mosi', gpio: spi.mosi },
    ...ownWires(spi),
  ];
}

export type RealWiring = Exclude<BusWiring, { transport: 'simulator' }>;

/** A board whose controller is not named is taken for a Raspberry Pi. */
export function hasPiHeader(wiring: RealWiring): boolean {
  if (wiring.transport === 'i2c') return i2cLinesOf(wiring.i2cBus).scl !== undefined;
  return wiring.gpioChip === '' || isHeaderController(wiring.gpioChip);
}

/** Where a wire ends on a Raspberry Pi's header, if it does. */
export function headerPinOf(
  { role, gpio }: Pick<HostWire, 'role' | 'gpio'>,
  { vdd }: ChipSettings,
  wiring: RealWiring,
): number | undefined {
  if (!hasPiHeader(wiring)) return undefined;
  const rails: Partial<Record<HostRole, string>> = {
    supply: RAILS_BY_VOLTS.get(vdd),
    logic: '3.3V',
    ground: 'GND',
  };
  return HEADER_PINS.indexOf(rails[role] ?? String(gpio)) + 1 || undefined;
}

export function hostWiresOf(settings: ChipSettings, wiring: RealWiring): HostWire[] {
  const { model, i2cAddress } = settings;
  const tiedPins = [...powerPinsOf(model), ...addressPinsOf(model, i2cAddress)];
  const power = tiedPins.map(({ name, to }): HostWire => ({ chipPin: name, role: to }));
  return [...power, ...signalWires(settings, wiring)].map((wire) => ({
    ...wire,
    headerPin: headerPinOf(wire, settings, wiring),
  }));
}
