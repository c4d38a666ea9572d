import { badSetting, withProperty, gpioConflict } from '../base/errors';
import { SettingsReader } from '../values/settings-reader';
import { type BusWiring, GPIO_DRIVERS } from '../transport/wiring';
import type { Stored } from '../values/basic';

export const BUS_DEFAULTS = {
  transport: 'simulator',
  spiBus: 0,
  spiDevice: 0,
  i2cBus: 1,
  speedHz: 1_000_000,
  clockIdle: 'low',
  gpioDriver: 'auto',
  gpioChip: '',
  sclPin: '',
  sdiPin: '',
} as const;

export const TRANSPORTS = ['simulator', 'spi', 'gpio', 'i2c'] as const;
export interface BusSettings {
  /** What cannot change without letting go of the devices. */
  wiring: BusWiring;
  speedHz: number;
  clockIdle: 'low' | 'high';
}

const DEVICE_NUMBER = { min: 0, max: 65535, whole: true };
/** Below this one transaction would hold the event loop for tens of milliseconds. */
const MIN_SPEED_HZ = 10_000;
const MAX_SPEED_HZ = 4_000_000;

function readWiring(read: SettingsReader<keyof typeof BUS_DEFAULTS>): BusWiring {
  const transport = read.choice('transport', TRANSPORTS);
  if (transport === 'simulator') return { transport };
  if (transport === 'i2c') return { transport, i2cBus: read.number('i2cBus', DEVICE_NUMBER) };
  const gpio = {
    gpioDriver: read.choice('gpioDriver', GPIO_DRIVERS),
    gpioChip: read.text('gpioChip').trim(),
  };
  if (transport === 'spi')
    return {
      ...gpio,
      transport,
      spiBus: read.number('spiBus', DEVICE_NUMBER),
      spiDevice: read.number('spiDevice', DEVICE_NUMBER),
    };

  const sclPin = read.pin('sclPin');
  const sdiPin = read.pin('sdiPin');
  if (sclPin === undefined)
    throw badSetting('sclPin', '', "the GPIO that is wired to the chip's clock pin");
  if (sdiPin === undefined)
    throw badSetting('sdiPin', '', "the GPIO that is wired to the chip's data input");
  if (sclPin === sdiPin) throw withProperty('sdiPin', gpioConflict(sclPin, 'SCL', 'SDI'));
  return { ...gpio, transport, sclPin, sdiPin };
}

export function readBusSettings(stored: Stored): BusSettings {
  const read = new SettingsReader(stored, BUS_DEFAULTS);
  return {
    wiring: readWiring(read),
    speedHz: read.number('speedHz', { min: MIN_SPEED_HZ, max: MAX_SPEED_HZ, whole: true }),
    clockIdle: read.choice('clockIdle', ['low', 'high']),
  };
}
