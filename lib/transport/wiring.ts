export const GPIO_DRIVERS = ['auto', 'sysfs', 'cdev'] as const;
export type GpioDriverName = (typeof GPIO_DRIVERS)[number];

interface GpioWiring {
  gpioDriver: GpioDriverName;
  gpioChip: string;
}

/** The devices that a transport opens. */
export type BusWiring =
  | { transport: 'simulator' }
  | (GpioWiring & { transport: 'spi'; spiBus: number; spiDevice: number })
  | (GpioWiring & { transport: 'gpio'; sclPin: number; sdiPin: number })
  | { transport: 'i2c'; i2cBus: number };

/** What a host has for a bus to use. */
export interface HostDevices {
  spi: { spiBus: number; spiDevice: number }[];
  i2c: { i2cBus: number }[];
  controllers: { label: string; lineCount: number }[];
  /** Why the controllers could not be listed, or empty. */
  problem: string;
}
