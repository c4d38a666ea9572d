import { existsSync, readdirSync } from 'node:fs';
import { messageOf } from '../base/errors';
import { listCdevControllers } from './gpio/cdev';
import { listSysfsControllers } from './gpio/sysfs';
import { type Host, linuxHost } from './host';
import type { HostDevices } from './wiring';

/** What this host has for a bus to use. It claims nothing. */
export function listDevices(host: Host = linuxHost): HostDevices {
  const names = existsSync(host.deviceFolder) ? readdirSync(host.deviceFolder).sort() : [];
  const spi = names.flatMap((name) => {
    const match = /^spidev(\d+)\.(\d+)$/.exec(name);
    return match ? [{ spiBus: Number(match[1]), spiDevice: Number(match[2]) }] : [];
  });
  const i2c = names.flatMap((name) => {
    const match = /^i2c-(\d+)$/.exec(name);
    return match ? [{ i2cBus: Number(match[1]) }] : [];
  });
  try {
    const inSysfs = listSysfsControllers(host);
    const controllers = (inSysfs.length > 0 ? inSysfs : listCdevControllers(host)).map(
      ({ label, lineCount }) => ({ label, lineCount }),
    );
    return { spi, i2c, controllers, problem: '' };
  } catch (error) {
    return { spi, i2c, controllers: [], problem: messageOf(error) };
  }
}
