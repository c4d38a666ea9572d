import { badSetting, withProperty, gpioConflict } from '../base/errors';
import type { BusWiring, GpioDriverName } from '../transport/wiring';
import type { Stored } from '../values/basic';
import * as option from '../values/schema';

const DEVICE_NUMBER = { min: 0, max: 65535, whole: true };
/** Below the least, one transaction would hold the event loop for tens of milliseconds. */
const SPEED_HZ = { min: 10_000, max: 4_000_000, whole: true };

export const BUS_SCHEMA = option.defineSchema({
  /** Default `simulator`. `gpio` bit-bangs on any pins. */
  transport: option.choice('Transport', 'simulator', {
    simulator: 'Simulator (no hardware)',
    spi: 'SPI',
    gpio: 'GPIO (bit-banged, any pins)',
    i2c: 'I²C',
  }),
  /** The B of /dev/spidevB.D. Default 0. */
  spiBus: option.number('SPI bus', 0, DEVICE_NUMBER),
  /** The D of /dev/spidevB.D. Default 0. */
  spiDevice: option.number('SPI device', 0, DEVICE_NUMBER),
  /** The N of /dev/i2c-N. Default 1. */
  i2cBus: option.number('I²C bus', 1, DEVICE_NUMBER, {
    hint: "N of /dev/i2c-N. On a Raspberry Pi's header it is 1.",
  }),
  /** From 10000 to 4000000. Default 1000000. A slower chip is clocked at its own limit. */
  speedHz: option.number('Speed', 1_000_000, SPEED_HZ, {
    unit: 'Hz',
    hint: 'Up to 4000000. A chip that is slower is clocked at its own limit, and key reads slow down by themselves.',
  }),
  /** Default `low`, which is SPI mode 0. */
  clockIdle: option.choice('Clock idles', 'low', {
    low: 'Low (SPI mode 0)',
    high: 'High (SPI mode 3)',
  }),
  /** Default `auto`: sysfs where it works, else the character device. */
  gpioDriver: option.choice<GpioDriverName>('GPIO driver', 'auto', {
    auto: 'Automatic',
    sysfs: 'sysfs (onoff)',
    cdev: 'Character device (needs no compiler)',
  }),
  /** A GPIO controller's label. By default a Raspberry Pi's header, or the only one. */
  gpioChip: option.trimmedText('Controller', ''),
  /** The clock line of the `gpio` transport. */
  sclPin: option.pin('SCL pin'),
  /** The data line of the `gpio` transport. */
  sdiPin: option.pin('SDI pin'),
});

export const BUS_DEFAULTS = option.defaultsOf(BUS_SCHEMA);

export interface BusSettings {
  /** What cannot change without letting go of the devices. */
  wiring: BusWiring;
  speedHz: number;
  clockIdle: 'low' | 'high';
}

/** The options of the other transports are left unread, so they cannot be wrong. */
function readWiring(stored: Stored): BusWiring {
  const read = <Checked>(each: option.Option<unknown, Checked>): Checked =>
    option.readOption(each, stored);
  const transport = read(BUS_SCHEMA.transport);
  if (transport === 'simulator') return { transport };
  if (transport === 'i2c') return { transport, i2cBus: read(BUS_SCHEMA.i2cBus) };
  const gpio = { gpioDriver: read(BUS_SCHEMA.gpioDriver), gpioChip: read(BUS_SCHEMA.gpioChip) };
  if (transport === 'spi') {
    const device = { spiBus: read(BUS_SCHEMA.spiBus), spiDevice: read(BUS_SCHEMA.spiDevice) };
    return { ...gpio, transport, ...device };
  }

  const sclPin = read(BUS_SCHEMA.sclPin);
  const sdiPin = read(BUS_SCHEMA.sdiPin);
  if (sclPin === undefined)
    throw badSetting(BUS_SCHEMA.sclPin, '', "the GPIO that is wired to the chip's clock pin");
  if (sdiPin === undefined)
    throw badSetting(BUS_SCHEMA.sdiPin, '', "the GPIO that is wired to the chip's data input");
  if (sclPin === sdiPin) throw withProperty('sdiPin', gpioConflict(sclPin, 'SCL', 'SDI'));
  return { ...gpio, transport, sclPin, sdiPin };
}

export function readBusSettings(stored: Stored): BusSettings {
  return {
    wiring: readWiring(stored),
    speedHz: option.readOption(BUS_SCHEMA.speedHz, stored),
    clockIdle: option.readOption(BUS_SCHEMA.clockIdle, stored),
  };
}
