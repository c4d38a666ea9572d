import { join } from 'node:path';
import type { Bit } from '../base/bits';
import { LcdError } from '../base/errors';
import { SHORT_TRANSFER_BYTES } from '../model/wires';
import { isDenied, noPermission, systemCode } from './faults';
import { type Host, loadNative } from './host';
import { ReopeningDevice } from './reopening-device';
import type { Shifter } from './shifter';

interface SpiTransfer {
  byteLength: number;
  sendBuffer: Buffer;
  receiveBuffer: Buffer;
  speedHz: number;
  microSecondDelay: number;
}

interface SpiHandle {
  transferSync(message: SpiTransfer[]): void;
  setOptionsSync(options: { mode: number }): void;
  closeSync(): void;
}

interface SpiDeviceModule {
  openSync(bus: number, device: number): SpiHandle;
}

interface OpenDevice {
  handle: SpiHandle;
  idle?: Bit;
  close(): void;
}

/** Opening a device twice resets the first handle's mode, so one bus node holds each. */
const openPaths = new Set<string>();

export class SpiShifter implements Shifter {
  private readonly path: string;
  private readonly device: ReopeningDevice<OpenDevice>;

  constructor(
    private readonly host: Host,
    private readonly busNumber: number,
    private readonly deviceNumber: number,
  ) {
    this.path = join(host.deviceFolder, `spidev${busNumber}.${deviceNumber}`);
    this.device = new ReopeningDevice(this.path, () => this.openDevice());
  }

  open(): void {
    this.device.open();
  }

  idleClock(level: Bit): void {
    this.device.use((device) => {
      // Set apart from the open, which leaks its descriptor when an option is refused.
      if (device.idle !== level) device.handle.setOptionsSync({ mode: level === 1 ? 3 : 0 });
      device.idle = level;
    });
  }

  write(bytes: Uint8Array, speedHz: number): void {
    this.transfer(Buffer.from(bytes), speedHz);
  }

  read(byteCount: number, speedHz: number): Uint8Array {
    return this.transfer(Buffer.alloc(byteCount), speedHz);
  }

  close(): void {
    this.device.release();
  }

  private transfer(sendBuffer: Buffer, speedHz: number): Buffer {
    const byteLength = sendBuffer.length;
    // Some Pi 5 kernels end a transfer early if it has nothing to receive into.
    const receiveBuffer = Buffer.alloc(byteLength);
    // A Pi can end a short transfer before its last clock edge, unless it is told to wait a period.
    const microSecondDelay = byteLength <= SHORT_TRANSFER_BYTES ? Math.ceil(1e6 / speedHz) : 0;
    const transfer = { byteLength, sendBuffer, receiveBuffer, speedHz, microSecondDelay };
    this.device.use(({ handle }) => handle.transferSync([transfer]));
    return receiveBuffer;
  }

  private openDevice(): OpenDevice {
    const { path } = this;
    if (openPaths.has(path))
      throw new LcdError(
        'PIN_CONFLICT',
        `${path} is used by two bus nodes. Put its chips on one bus node.`,
      );
    let handle: SpiHandle;
    try {
      handle = loadNative<SpiDeviceModule>(this.host, 'spi-device').openSync(
        this.busNumber,
        this.deviceNumber,
      );
    } catch (error) {
      if (isDenied(error)) throw noPermission(path, 'spi');
      if (!['ENOENT', 'ENXIO', 'ENODEV'].includes(systemCode(error))) throw error;
      throw new LcdError(
        'NO_SPI',
        `${path} does not exist. Enable SPI (on a Raspberry Pi: "sudo raspi-config nonint do_spi 0") and reboot. ` +
          `In Docker, start the container with --device ${path}.`,
      );
    }
    openPaths.add(path);
    const close = (): void => {
      openPaths.delete(path);
      handle.closeSync();
    };
    return { handle, close };
  }
}
