// What is particular to a Raspberry Pi's GPIO controllers.

type SpiPins = Readonly<Record<number, readonly [miso: number, mosi: number, sclk: number]>>;

const FIRST_TWO_BUSES: SpiPins = { 0: [9, 10, 11], 1: [19, 20, 21] };

/** The header's controller on a Pi 5, a Pi 4 and the earlier ones, with each SPI bus's pins. */
const SPI_PINS_BY_CONTROLLER = new Map<string, SpiPins>([
  [
    'pinctrl-rp1',
    { ...FIRST_TWO_BUSES, 2: [1, 2, 3], 3: [5, 6, 7], 4: [9, 10, 11], 5: [13, 14, 15] },
  ],
  [
    'pinctrl-bcm2711',
    { ...FIRST_TWO_BUSES, 3: [1, 2, 3], 4: [5, 6, 7], 5: [13, 14, 15], 6: [19, 20, 21] },
  ],
  ['pinctrl-bcm2835', FIRST_TWO_BUSES],
]);

/** These reach the board's own parts, such as Bluetooth and the power LED, and no header pin. */
const INTERNAL_CONTROLLER = /^(gpio-brcmstb|raspberrypi-exp-gpio|brcmvirt-gpio)/;

export function isHeaderController(label: string): boolean {
  return SPI_PINS_BY_CONTROLLER.has(label);
}

export function isInternalController(label: string): boolean {
  return INTERNAL_CONTROLLER.test(label);
}

/** Claiming one of these as a GPIO takes it from SPI until a reboot. Empty on other boards. */
export function spiPinsOf(controllerLabel: string, spiBus: number): Map<number, string> {
  const pins = SPI_PINS_BY_CONTROLLER.get(controllerLabel)?.[spiBus] ?? [];
  const names = ['MISO', 'MOSI', 'SCLK'];
  return new Map(pins.map((pin, index) => [pin, `${names[index]} of SPI bus ${spiBus}`]));
}

/** The 40-pin header from pin 1 on. A number is a GPIO. */
export const HEADER_PINS: readonly string[] =
  '3.3V 5V 2 5V 3 GND 4 14 GND 15 17 18 27 GND 22 23 3.3V 24 10 GND 9 25 11 8 GND 7 0 1 5 GND 6 12 13 GND 19 16 26 20 GND 21'.split(
    ' ',
  );

/** By SPI bus and device. */
const CHIP_SELECTS: Readonly<Partial<Record<number, readonly number[]>>> = {
  0: [8, 7],
  1: [18, 17, 16],
};

export type SpiLines = Partial<Record<'miso' | 'mosi' | 'sclk' | 'select', number>>;

/** The GPIOs of an SPI device. With no controller named, only those that every Pi has in the same place. */
export function spiLinesOf(controllerLabel: string, spiBus: number, spiDevice: number): SpiLines {
  const buses =
    controllerLabel === '' ? FIRST_TWO_BUSES : SPI_PINS_BY_CONTROLLER.get(controllerLabel);
  if (!buses?.[spiBus]) return {};
  const [miso, mosi, sclk] = buses[spiBus];
  return { miso, mosi, sclk, select: CHIP_SELECTS[spiBus]?.[spiDevice] };
}

/** Only bus 1 is on the header of every Pi. */
export function i2cLinesOf(i2cBus: number): { sda?: number; scl?: number } {
  return i2cBus === 1 ? { sda: 2, scl: 3 } : {};
}

/** Every GPIO that an SPI bus takes, with its job. With no controller named, as on any Pi. */
export function spiHeaderPinsOf(controllerLabel: string, spiBus: number): Map<number, string> {
  const { miso, mosi, sclk } = spiLinesOf(controllerLabel, spiBus, 0);
  if (miso === undefined || mosi === undefined || sclk === undefined) return new Map();
  const selects = CHIP_SELECTS[spiBus] ?? [];
  return new Map([
    [miso, 'MISO'],
    [mosi, 'MOSI'],
    [sclk, 'SCLK'],
    ...selects.map((gpio, device) => [gpio, `CE${device}`] as const),
  ]);
}

const LAST_GPIO_PULLED_UP = 8;
/** The board itself has 1.8 kΩ to 3.3 V on these. */
const I2C_GPIOS = [2, 3];
const CONSOLE_GPIO = 14;

/** What makes a GPIO high while the Pi boots, if anything does. No pull-down beats a strong one. */
export function bootPullUpOf(gpio: number): 'weak' | 'strong' | undefined {
  if (I2C_GPIOS.includes(gpio) || gpio === CONSOLE_GPIO) return 'strong';
  return gpio <= LAST_GPIO_PULLED_UP ? 'weak' : undefined;
}
