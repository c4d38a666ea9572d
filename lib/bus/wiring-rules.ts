import type { ChipSettings } from '../chips/settings';
import { gpioConflict, LcdError, refusal } from '../errors';
import { isHeaderController, spiPinsOf } from '../transport/raspberry-pi';
import type { BusSettings } from './settings';

export interface NamedChip {
  name: string;
  settings: ChipSettings;
}

function hostPins({ name, settings }: NamedChip): [number | undefined, string][] {
  const enable = settings.model.enableLine.name;
  return [
    [settings.enablePin, `${enable} of ${name}`],
    [settings.sdoPin, `SDO of ${name}`],
    [settings.inhibitPin, `INHb of ${name}`],
  ];
}

function checkHostPins(
  { wiring }: BusSettings,
  chip: NamedChip,
  neighbours: readonly NamedChip[],
): void {
  const roles = new Map<number | undefined, string>(neighbours.flatMap(hostPins));
  if (wiring.transport === 'gpio') roles.set(wiring.sclPin, 'SCL').set(wiring.sdiPin, 'SDI');
  if (wiring.transport === 'spi')
    for (const [pin, role] of spiPinsOf(wiring.gpioChip, wiring.spiBus)) roles.set(pin, role);
  for (const [pin, role] of hostPins(chip)) {
    if (pin === undefined) continue;
    const holder = roles.get(pin);
    if (holder !== undefined) throw gpioConflict(pin, holder, role);
    roles.set(pin, role);
  }
}

function checkSpiNeighbour(chip: NamedChip, neighbour: NamedChip): void {
  const unselected = [chip, neighbour].find(({ settings }) => settings.enablePin === undefined);
  if (unselected) {
    throw new LcdError(
      'PIN_CONFLICT',
      `${chip.name} and ${neighbour.name} share a bus, whose own chip select falls on every transfer. ` +
        `Wire CSB of ${unselected.name} to a GPIO and set its enablePin.`,
    );
  }
  if (chip.settings.keyRows > 0 && neighbour.settings.keyRows > 0) {
    throw new LcdError(
      'PIN_CONFLICT',
      `MISO is claimed by the keys of both ${neighbour.name} and ${chip.name}, and a request from one would blank the other's data. ` +
        'Move one to another SPI bus, or use the gpio transport with an sdoPin for each.',
    );
  }
}

/** Throws unless the chip can work on this bus beside these others. */
export function checkWiring(
  bus: BusSettings,
  chip: NamedChip,
  neighbours: readonly NamedChip[],
): void {
  const { model, enablePin, sdoPin, keyRows } = chip.settings;
  const { transport } = bus.wiring;
  if (bus.speedHz > model.maxClockHz)
    throw refusal(
      'BAD_SETTING',
      "The bus's speedHz",
      bus.speedHz,
      `at most ${model.maxClockHz} for the ${model.name}`,
    );
  // The simulator has no host pins, so chips may share numbers there; one chip's own must still differ.
  checkHostPins(bus, chip, transport === 'simulator' ? [] : neighbours);
  if (transport === 'simulator') return;
  if (enablePin === undefined && (model.protocol === 'frames' || transport === 'gpio')) {
    throw refusal(
      'BAD_SETTING',
      'enablePin',
      '',
      `the GPIO wired to ${model.enableLine.name} of the ${model.name}`,
    );
  }
  if (transport === 'gpio' && keyRows > 0 && sdoPin === undefined) {
    throw refusal(
      'BAD_SETTING',
      'sdoPin',
      '',
      'the GPIO wired to SDO, since the gpio transport has no MISO to read keys on',
    );
  }
  if (transport === 'spi') for (const neighbour of neighbours) checkSpiNeighbour(chip, neighbour);
}

/** The wires that carry a chip's writes. SDO, INHb and the GPIO driver do not decide where those go. */
function writePath({ wiring }: BusSettings, { model, enablePin }: ChipSettings): string {
  if (wiring.transport === 'simulator') return model.family;
  const controller = isHeaderController(wiring.gpioChip) ? '' : wiring.gpioChip;
  const wires =
    wiring.transport === 'spi'
      ? [wiring.spiBus, enablePin ?? `CE${wiring.spiDevice}`]
      : [wiring.sclPin, wiring.sdiPin, enablePin];
  return JSON.stringify([model.family, wiring.transport, controller, wires]);
}

/** Whether two sets of settings drive the same piece of silicon. */
export function isSameChip(
  firstBus: BusSettings,
  first: ChipSettings,
  secondBus: BusSettings,
  second: ChipSettings,
): boolean {
  return writePath(firstBus, first) === writePath(secondBus, second);
}
