import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { hexByte } from '../base/bits';
import { LcdError } from '../base/errors';
import type { ChipSettings } from '../model/chip';
import { isDenied, noAcknowledge, noPermission, systemCode } from './faults';
import { syscalls } from './gpio/syscalls';
import type { Host } from './host';
import { ReopeningDevice } from './reopening-device';
import type { Link, Transport } from './transport';

/** From <linux/i2c-dev.h>. It takes the address by value, and each write is then one transfer to it. */
const I2C_SLAVE = 0x0703;
/**
 * Controllers differ in which they give for a missing acknowledge. A board with no supply may also
 * drag the lines down, which ends in a timeout.
 */
const NO_ACKNOWLEDGE_CODES = ['ENXIO', 'EREMOTEIO', 'EIO', 'ETIMEDOUT'];

/** The kernel lets any number of programs use one address, so this process keeps count itself. */
const heldAddresses = new Set<string>();

interface OpenDevice {
  fd: number;
  close(): void;
}

function openBusFile(path: string): number {
  try {
    return openSync(path, 'r+');
  } catch (error) {
    if (isDenied(error)) throw noPermission(path, 'i2c');
    if (!['ENOENT', 'ENXIO', 'ENODEV'].includes(systemCode(error))) throw error;
    throw new LcdError(
      'NO_I2C',
      `${path} does not exist. Enable I²C (on a Raspberry Pi: "sudo raspi-config nonint do_i2c 0") and reboot. ` +
        `In Docker, start the container with --device ${path}.`,
    );
  }
}

function openDevice(host: Host, path: string, address: number): OpenDevice {
  const place = `Address ${hexByte(address)} of ${path}`;
  if (heldAddresses.has(place))
    throw new LcdError(
      'PIN_CONFLICT',
      `${place} is used by two chip nodes. Each needs an address or an I²C bus of its own.`,
    );
  const fd = openBusFile(path);
  try {
    syscalls(host).ioctlWithValue(fd, I2C_SLAVE, address);
  } catch (error) {
    closeSync(fd);
    if (systemCode(error) !== 'EBUSY') throw error;
    throw new LcdError(
      'ADDRESS_BUSY',
      `${place} is held by a kernel driver, which "i2cdetect" shows as UU. Remove that driver's overlay, or use another I²C bus.`,
    );
  }
  heldAddresses.add(place);
  const close = (): void => {
    heldAddresses.delete(place);
    closeSync(fd);
  };
  return { fd, close };
}

/** The kernel's I²C controller. It sets the speed, and a chip on it has no lines of its own. */
export class I2cTransport implements Transport {
  constructor(
    private readonly host: Host,
    private readonly busNumber: number,
  ) {}

  connect(_owner: string, { i2cAddress: address = 0 }: ChipSettings): Link {
    const { host } = this;
    const path = join(host.deviceFolder, `i2c-${this.busNumber}`);
    const device = new ReopeningDevice(path, () => openDevice(host, path, address));
    const transfer = ({ fd }: OpenDevice, bytes: Uint8Array): void => {
      try {
        writeSync(fd, bytes);
      } catch (error) {
        throw NO_ACKNOWLEDGE_CODES.includes(systemCode(error)) ? noAcknowledge(address) : error;
      }
    };
    const nothing = (): undefined => undefined;
    return {
      open: () => device.open(),
      write: (bytes) => device.use((opened) => transfer(opened, bytes)),
      wait: (nanoseconds) => host.spin(nanoseconds),
      close: () => device.release(),
      reconfigure: nothing,
      idleClock: nothing,
      releaseData: nothing,
      read: () => new Uint8Array(),
      setLine: nothing,
      readLine: nothing,
      watchLine: () => false,
    };
  }
}
