import type { ChipSettings } from '../model/chip';
import { type PowerPin, powerPinsOf } from '../model/facts';
import { HEADER_PINS, isHeaderController, spiLinesOf } from '../transport/raspberry-pi';
import type { BusWiring } from '../transport/wiring';

/** What a wire is for, where the host's end is more or other than a plain GPIO. */
export type HostRole = PowerPin['to'] | 'sclk' | 'mosi' | 'miso' | 'select' | 'gpio' | 'unchosen';

/** One wire between the host and the chip. */
export interface HostWire {
  chipPin: string;
  role: HostRole;
  gpio?: number;
  /** The property that names the GPIO. */
  property?: 'enablePin' | 'sdoPin' | 'inhibitPin' | 'sclPin' | 'sdiPin';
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

function signalWires(
  { model, enablePin, sdoPin, inhibitPin, keys }: ChipSettings,
  wiring: RealWiring,
): HostWire[] {
  const { clock, dataIn, dataOut, enable, inhibit } = model.pinNames;
  const isSpi = wiring.transport === 'spi';
  const spi = isSpi ? spiLinesOf(wiring.gpioChip, wiring.spiBus, wiring.spiDevice) : {};
  const wires: HostWire[] = isSpi
    ? [
        { chipPin: clock, role: 'sclk', gpio: spi.sclk },
        { chipPin: dataIn, role: 'mosi', gpio: spi.mosi },
      ]
    : [gpioWire(clock, 'sclPin', wiring.sclPin), gpioWire(dataIn, 'sdiPin', wiring.sdiPin)];
  const usesChipSelect = isSpi && enablePin === undefined && model.protocol.suitsChipSelect;
  wires.push(
    usesChipSelect
      ? { chipPin: enable, role: 'select', gpio: spi.select }
      : gpioWire(enable, 'enablePin', enablePin),
  );
  if (dataOut && keys.length > 0 && isSpi)
    wires.push({ chipPin: dataOut, role: 'miso', gpio: spi.miso });
  if (dataOut && keys.length > 0 && (sdoPin !== undefined || !isSpi))
    wires.push(gpioWire(dataOut, 'sdoPin', sdoPin));
  const tiedHigh = powerPinsOf(model).some(({ to }) => to === 'logic') ? 'logic' : 'supply';
  if (inhibit)
    wires.push(
      inhibitPin === undefined
        ? { chipPin: inhibit, role: tiedHigh }
        : gpioWire(inhibit, 'inhibitPin', inhibitPin),
    );
  return wires;
}

export type RealWiring = Exclude<BusWiring, { transport: 'simulator' }>;

/** A board whose controller is not named is taken for a Raspberry Pi. */
export function hasPiHeader({ gpioChip }: RealWiring): boolean {
  return gpioChip === '' || isHeaderController(gpioChip);
}

export function hostWiresOf(settings: ChipSettings, wiring: RealWiring): HostWire[] {
  const power = powerPinsOf(settings.model).map(({ name, to }): HostWire => ({
    chipPin: name,
    role: to,
  }));
  const rails: Partial<Record<HostRole, string>> = {
    supply: RAILS_BY_VOLTS.get(settings.vdd),
    logic: '3.3V',
    ground: 'GND',
  };
  const headerPinOf = ({ role, gpio }: HostWire): number | undefined =>
    HEADER_PINS.indexOf(rails[role] ?? String(gpio)) + 1 || undefined;
  return [...power, ...signalWires(settings, wiring)].map((wire) =>
    hasPiHeader(wiring) ? { ...wire, headerPin: headerPinOf(wire) } : wire,
  );
}
