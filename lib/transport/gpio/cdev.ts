import { closeSync, existsSync, openSync, readdirSync, readSync } from 'node:fs';
import { join } from 'node:path';
import type { Bit } from '../../base/bits';
import { isBusy, isDenied, lineBusy, noPermission, systemCode } from '../faults';
import type { Host } from '../host';
import type { Controller, InputLine, OutputLine, TwoWayLine } from './controller';
import { type Syscalls, syscalls } from './syscalls';

// The GPIO character device, uAPI v2. Sizes and offsets are those of <linux/gpio.h>, alike on 32 and 64 bits.
const CHIP_INFO = { request: 0x8044b401, bytes: 68, label: 32, lines: 64 };
const LINE_INFO = { request: 0xc100b405, bytes: 256, consumer: 32, offset: 64 };
const LINE_REQUEST = {
  request: 0xc250b407,
  bytes: 592,
  consumer: 256,
  flags: 288,
  attributeCount: 296,
  attributeId: 320,
  attributeValue: 328,
  attributeMask: 336,
  lineCount: 560,
  fd: 588,
};
const LINE_VALUES = { get: 0xc010b40e, set: 0xc010b40f, bytes: 16, mask: 8 };
const FLAGS = {
  input: 1 << 2,
  output: 1 << 3,
  fallingEdge: 1 << 5,
  openDrain: 1 << 6,
  pullUp: 1 << 8,
};
const OUTPUT_VALUES_ATTRIBUTE = 2;
const NAME_BYTES = 32;
const EVENT_BYTES = 48;

const nameAt = (struct: Buffer, offset: number): string =>
  struct.toString('utf8', offset, offset + NAME_BYTES).split('\0')[0];

function withDevice<Result>(path: string, action: (fd: number) => Result): Result {
  let fd: number;
  try {
    fd = openSync(path, 'r+');
  } catch (error) {
    throw isDenied(error) ? noPermission(path, 'gpio') : error;
  }
  try {
    return action(fd);
  } finally {
    closeSync(fd);
  }
}

function oneLineValues(): Buffer {
  const values = Buffer.alloc(LINE_VALUES.bytes);
  values.writeUInt32LE(1, LINE_VALUES.mask);
  return values;
}

class CdevController implements Controller {
  readonly label: string;
  readonly lineCount: number;

  constructor(
    private readonly system: Syscalls,
    private readonly path: string,
  ) {
    const info = Buffer.alloc(CHIP_INFO.bytes);
    withDevice(path, (fd) => system.ioctl(fd, CHIP_INFO.request, info));
    this.label = nameAt(info, CHIP_INFO.label);
    this.lineCount = info.readUInt32LE(CHIP_INFO.lines);
  }

  output(offset: number, level: Bit): OutputLine {
    return this.lineOf(this.requestLine(offset, FLAGS.output, level));
  }

  /** An open-drain line is let go of by writing a 1, and never drives against the chip. */
  twoWay(offset: number): TwoWayLine {
    const flags = FLAGS.output | FLAGS.openDrain | FLAGS.pullUp;
    const line = this.lineOf(this.requestLine(offset, flags, 1));
    return { ...line, release: () => line.write(1) };
  }

  input(offset: number, onFall: () => void): InputLine {
    const flags = FLAGS.input | FLAGS.pullUp;
    let hasEdges = true;
    let fd: number;
    try {
      fd = this.requestLine(offset, flags | FLAGS.fallingEdge);
    } catch (error) {
      if (!['ENXIO', 'ENODEV'].includes(systemCode(error))) throw error;
      hasEdges = false;
      fd = this.requestLine(offset, flags);
    }
    const stopWatching = hasEdges ? this.watchEdges(fd, onFall) : undefined;
    return {
      hasEdges,
      read: this.lineOf(fd).read,
      close: () => {
        stopWatching?.();
        closeSync(fd);
      },
    };
  }

  private lineOf(fd: number): OutputLine & { read: () => Bit } {
    const values = oneLineValues();
    return {
      write: (level) => {
        values[0] = level;
        this.system.ioctl(fd, LINE_VALUES.set, values);
      },
      read: () => {
        this.system.ioctl(fd, LINE_VALUES.get, values);
        return (values[0] & 1) as Bit;
      },
      close: () => closeSync(fd),
    };
  }

  private watchEdges(fd: number, onFall: () => void): () => void {
    const events = Buffer.alloc(16 * EVENT_BYTES);
    const stop = this.system.onReadable(fd, () => {
      try {
        readSync(fd, events);
      } catch (error) {
        // A line that has gone stays readable for ever. The reader's next look at it reports the fault.
        if (systemCode(error) !== 'EAGAIN') stop();
      }
      onFall();
    });
    return stop;
  }

  private requestLine(offset: number, flags: number, level?: Bit): number {
    const request = Buffer.alloc(LINE_REQUEST.bytes);
    request.writeUInt32LE(offset, 0);
    request.write('node-red-rohm-lcd', LINE_REQUEST.consumer);
    request.writeUInt32LE(flags, LINE_REQUEST.flags);
    request.writeUInt32LE(1, LINE_REQUEST.lineCount);
    if (level !== undefined) {
      request.writeUInt32LE(1, LINE_REQUEST.attributeCount);
      request.writeUInt32LE(OUTPUT_VALUES_ATTRIBUTE, LINE_REQUEST.attributeId);
      request.writeUInt32LE(level, LINE_REQUEST.attributeValue);
      request.writeUInt32LE(1, LINE_REQUEST.attributeMask);
    }
    withDevice(this.path, (fd) => {
      try {
        this.system.ioctl(fd, LINE_REQUEST.request, request);
      } catch (error) {
        throw isBusy(error) ? lineBusy(this.label, offset, this.holderOf(fd, offset)) : error;
      }
    });
    return request.readInt32LE(LINE_REQUEST.fd);
  }

  private holderOf(fd: number, offset: number): string {
    const info = Buffer.alloc(LINE_INFO.bytes);
    info.writeUInt32LE(offset, LINE_INFO.offset);
    this.system.ioctl(fd, LINE_INFO.request, info);
    return nameAt(info, LINE_INFO.consumer);
  }
}

/** The controllers that this user may open. Throws if there are some and none can be opened. */
export function listCdevControllers(host: Host): Controller[] {
  const names = existsSync(host.deviceFolder)
    ? readdirSync(host.deviceFolder, { withFileTypes: true })
    : [];
  const controllers: Controller[] = [];
  const errors: unknown[] = [];
  // Raspberry Pi OS links an old device name to the header's controller, which must not count twice.
  for (const { name } of names.filter(
    (entry) => /^gpiochip\d+$/.test(entry.name) && !entry.isSymbolicLink(),
  )) {
    try {
      controllers.push(new CdevController(syscalls(host), join(host.deviceFolder, name)));
    } catch (error) {
      errors.push(error);
    }
  }
  if (controllers.length === 0 && errors.length > 0) throw errors[0];
  return controllers;
}
