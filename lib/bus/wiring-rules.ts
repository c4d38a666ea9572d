import { hexByte } from '../base/bits';
import { badSetting, forProperty, withProperty, gpioConflict, LcdError } from '../base/errors';
import { CHIP_SCHEMA } from '../chips/settings';
import { type ChipSettings, isLineInUse } from '../model/chip';
import { hasAddressChoice } from '../model/facts';
import { checkNoMixedGenerator } from '../model/port-settings';
import type { ChipLine, LineProperty, TransportName } from '../model/wires';
import { isHeaderController, spiHeaderPinsOf, spiPinsOf } from '../transport/raspberry-pi';
import type { BusSettings } from './settings';

export interface NamedChip {
  name: string;
  settings: ChipSettings;
}

interface HostPin {
  property: LineProperty;
  pin: number;
  role: string;
}

function hostPins({ name, settings }: NamedChip): HostPin[] {
  return settings.model.protocol.lines.flatMap(({ property, pin: pinName }) => {
    const pin = settings[property];
    return pin === undefined ? [] : [{ property, pin, role: `${pinName} of ${name}` }];
  });
}

function busPins({ wiring }: BusSettings): Map<number, string> {
  if (wiring.transport === 'spi') return spiPinsOf(wiring.gpioChip, wiring.spiBus);
  if (wiring.transport !== 'gpio') return new Map();
  return new Map([
    [wiring.sclPin, 'SCL'],
    [wiring.sdiPin, 'SDI'],
  ]);
}

function checkHostPins(bus: BusSettings, chip: NamedChip, neighbours: readonly NamedChip[]): void {
  const roles = busPins(bus);
  for (const { pin, role } of neighbours.flatMap(hostPins)) roles.set(pin, role);
  for (const { property, pin, role } of hostPins(chip)) {
    const holder = roles.get(pin);
    if (holder !== undefined) throw withProperty(property, gpioConflict(pin, holder, role));
    roles.set(pin, role);
  }
}

function linesInUse({ settings }: NamedChip): ChipLine[] {
  return settings.model.protocol.lines.filter((line) => isLineInUse(line, settings));
}

function linesWithNoGpio(chip: NamedChip): ChipLine[] {
  return linesInUse(chip).filter(({ property }) => chip.settings[property] === undefined);
}

function checkNoLineIsMissing({ wiring }: BusSettings, chip: NamedChip): void {
  for (const { property, pin, spiPin, mayBeTiedHigh } of linesWithNoGpio(chip)) {
    if (mayBeTiedHigh || (spiPin && wiring.transport === 'spi')) continue;
    const noMiso = `${pin}, since the gpio transport has no MISO to read keys on`;
    const chipEnd = spiPin === 'miso' ? noMiso : `the chip's ${pin} pin`;
    throw badSetting(CHIP_SCHEMA[property], '', `the GPIO that is wired to ${chipEnd}`);
  }
}

function checkTransport(transport: TransportName, { settings: { model } }: NamedChip): void {
  const { transports } = model.protocol;
  if (transports.includes(transport)) return;
  throw new LcdError(
    'BAD_SETTING',
    `The ${model.name} cannot be driven through ${transport}. Set its bus's Transport to ${transports.join(' or ')}.`,
    { property: 'bus' },
  );
}

function checkOwnAddress(chip: NamedChip, neighbours: readonly NamedChip[]): void {
  const { model, i2cAddress } = chip.settings;
  if (i2cAddress === undefined) return;
  const rival = neighbours.find(({ settings }) => settings.i2cAddress === i2cAddress);
  if (!rival) return;
  const hasChoice = hasAddressChoice(model);
  const remedy = hasChoice ? 'Give one of them another address' : 'Move one to another I²C bus';
  throw new LcdError(
    'PIN_CONFLICT',
    `${chip.name} and ${rival.name} have the same I²C address. ${remedy}.`,
    { property: hasChoice ? 'i2cAddress' : 'bus' },
  );
}

function checkCanShareData(chip: NamedChip, neighbour: NamedChip): void {
  const [own, other] = [chip, neighbour].map(({ settings }) => settings.model.protocol);
  if (own.hasTwoWayData === other.hasTwoWayData) return;
  throw new LcdError(
    'PIN_CONFLICT',
    `${chip.name} and ${neighbour.name} share a data line, on which only one of them answers. Give each a bus of its own.`,
    { property: 'bus' },
  );
}

function checkSpiNeighbour(chip: NamedChip, neighbour: NamedChip): void {
  for (const each of [chip, neighbour]) {
    const onChipSelect = linesWithNoGpio(each).find(({ selectsChip }) => selectsChip);
    if (!onChipSelect) continue;
    throw new LcdError(
      'PIN_CONFLICT',
      `${chip.name} and ${neighbour.name} share a bus, whose own chip select falls on every transfer. ` +
        `Wire ${onChipSelect.pin} of ${each.name} to a GPIO and set its Enable pin.`,
      { property: onChipSelect.property },
    );
  }
  const usesMiso = (each: NamedChip): boolean =>
    linesInUse(each).some(({ spiPin }) => spiPin === 'miso');
  if (usesMiso(chip) && usesMiso(neighbour)) {
    throw new LcdError(
      'PIN_CONFLICT',
      `MISO is claimed by the keys of both ${neighbour.name} and ${chip.name}, and a request from one would blank the other's data. ` +
        'Move one to another SPI bus, or use the gpio transport with an SDO pin for each.',
      { property: 'keyRows' },
    );
  }
}

/** Throws unless the chip can work on this bus beside these others. */
export function checkWiring(
  bus: BusSettings,
  chip: NamedChip,
  neighbours: readonly NamedChip[],
): void {
  const { transport } = bus.wiring;
  // The simulator has no host pins, so chips may share numbers there; one chip's own must still differ.
  checkHostPins(bus, chip, transport === 'simulator' ? [] : neighbours);
  // Chips with a fixed address may share the simulator, since their users could not do otherwise.
  if (transport === 'simulator' && hasAddressChoice(chip.settings.model))
    checkOwnAddress(chip, neighbours);
  if (transport === 'simulator') return;
  checkTransport(transport, chip);
  checkNoLineIsMissing(bus, chip);
  checkOwnAddress(chip, neighbours);
  for (const neighbour of neighbours) checkCanShareData(chip, neighbour);
  if (transport === 'spi') for (const neighbour of neighbours) checkSpiNeighbour(chip, neighbour);
}

function checkClearOfSpi({ wiring }: BusSettings, chip: NamedChip): void {
  if (wiring.transport !== 'spi') return;
  const jobs = spiHeaderPinsOf(wiring.gpioChip, wiring.spiBus);
  for (const { property, pin, role } of hostPins(chip)) {
    const job = jobs.get(pin);
    if (job === undefined) continue;
    const otherBoard =
      wiring.gpioChip === '' ? " On another board, name the bus's Controller." : '';
    throw new LcdError(
      'PIN_CONFLICT',
      `On a Raspberry Pi, GPIO ${pin} is ${job} of SPI bus ${wiring.spiBus}, so it cannot be ${role}. Choose a free GPIO.${otherBoard}`,
      { property },
    );
  }
}

/** Throws if two of the wires of this chip and its bus would meet on one pin of the host. */
export function checkNoSharedPin(bus: BusSettings, chip: NamedChip): void {
  checkHostPins(bus, chip, []);
  checkClearOfSpi(bus, chip);
}

/**
 * The rules of the chip's form and of its wiring sheet. They take a blank controller for a Raspberry Pi's.
 * A running chip is held only to `checkWiring`, since on another board the same numbers may be free.
 */
export function checkCircuit(
  bus: BusSettings | undefined,
  chip: NamedChip,
  neighbours: readonly NamedChip[],
): void {
  forProperty('ports', () => checkNoMixedGenerator(chip.settings.ports));
  if (!bus) return;
  checkWiring(bus, chip, neighbours);
  checkClearOfSpi(bus, chip);
}

/** The wires that carry a chip's writes. SDO, INHb and the GPIO driver do not decide where those go. */
export function writePath({ wiring }: BusSettings, settings: ChipSettings): string {
  const { model, enablePin, i2cAddress } = settings;
  const address = i2cAddress === undefined ? '' : ` at ${hexByte(i2cAddress)}`;
  if (wiring.transport === 'simulator') return `simulated ${model.family}${address}`;
  if (wiring.transport === 'i2c') return `${model.family} i2c ${wiring.i2cBus}${address}`;
  const controller = isHeaderController(wiring.gpioChip) ? '' : wiring.gpioChip;
  const wires =
    wiring.transport === 'spi'
      ? [wiring.spiBus, enablePin ?? `CE${wiring.spiDevice}`]
      : [wiring.sclPin, wiring.sdiPin, enablePin];
  return [model.family, wiring.transport, controller, ...wires].join(' ');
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
