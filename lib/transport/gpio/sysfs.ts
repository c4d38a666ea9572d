import {
  accessSync,
  constants,
  existsSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import type { Bit } from '../../base/bits';
import { LcdError } from '../../base/errors';
import { isBusy, isDenied, lineBusy, noPermission, noPermissionText } from '../faults';
import { type Host, loadNative } from '../host';
import { NotReadyYet } from '../transport';
import type { Controller, InputLine, OutputLine, TwoWayLine } from './controller';

interface OnoffPin {
  readSync(): Bit;
  writeSync(level: Bit): void;
  setDirection(direction: 'in' | 'low' | 'high'): void;
  setEdge(edge: 'falling'): void;
  watch(callback: () => void): void;
  unexport(): void;
}

interface OnoffModule {
  Gpio: new (number: number, direction: 'in' | 'low' | 'high') => OnoffPin;
}

const DOCKER_FLAG = '-v /sys:/sys';

class SysfsController implements Controller {
  constructor(
    private readonly host: Host,
    readonly label: string,
    readonly lineCount: number,
    private readonly base: number,
  ) {}

  output(offset: number, level: Bit): OutputLine {
    const pin = this.claim(offset, level === 1 ? 'high' : 'low');
    return { write: (next) => pin.writeSync(next), close: () => pin.unexport() };
  }

  /** Sysfs has no open drain, so the line changes its direction. */
  twoWay(offset: number): TwoWayLine {
    const pin = this.claim(offset, 'in');
    let isDriven = false;
    return {
      write(level) {
        if (isDriven) pin.writeSync(level);
        else pin.setDirection(level === 1 ? 'high' : 'low');
        isDriven = true;
      },
      release() {
        if (isDriven) pin.setDirection('in');
        isDriven = false;
      },
      read: () => pin.readSync(),
      close: () => pin.unexport(),
    };
  }

  input(offset: number, onFall: () => void): InputLine {
    const pin = this.claim(offset, 'in');
    let hasEdges = true;
    try {
      pin.setEdge('falling');
      pin.watch(onFall);
    } catch {
      hasEdges = false;
    }
    return { hasEdges, read: () => pin.readSync(), close: () => pin.unexport() };
  }

  private claim(offset: number, direction: 'in' | 'low' | 'high'): OnoffPin {
    const { Gpio } = loadNative<OnoffModule>(this.host, 'onoff');
    const folder = join(this.host.sysfsGpioFolder, `gpio${this.base + offset}`);
    // onoff would export the line itself, but then blocks the process while udev sets permissions.
    if (!existsSync(folder)) this.exportLine(offset);
    for (const file of ['direction', 'value']) {
      try {
        accessSync(join(folder, file), constants.W_OK);
      } catch {
        throw new NotReadyYet(
          'NO_PERMISSION',
          noPermissionText(join(folder, file), 'gpio', DOCKER_FLAG),
        );
      }
    }
    try {
      return new Gpio(this.base + offset, direction);
    } catch (error) {
      throw isBusy(error) ? lineBusy(this.label, offset) : error;
    }
  }

  private exportLine(offset: number): void {
    try {
      writeFileSync(join(this.host.sysfsGpioFolder, 'export'), String(this.base + offset));
    } catch (error) {
      throw isBusy(error) ? lineBusy(this.label, offset) : error;
    }
  }
}

/** The base differs by board and kernel, so it is read beside the label. */
export function listSysfsControllers(host: Host): Controller[] {
  const folder = host.sysfsGpioFolder;
  if (!existsSync(folder)) return [];
  return readdirSync(folder)
    .filter((name) => name.startsWith('gpiochip'))
    .map((name) => {
      const read = (file: string): string => readFileSync(join(folder, name, file), 'utf8').trim();
      return new SysfsController(host, read('label'), Number(read('ngpio')), Number(read('base')));
    });
}

/** Throws unless onoff can be used here. */
export function checkSysfs(host: Host): void {
  const exportFile = join(host.sysfsGpioFolder, 'export');
  try {
    accessSync(exportFile, constants.W_OK);
  } catch (error) {
    if (isDenied(error)) throw noPermission(exportFile, 'gpio', DOCKER_FLAG);
    throw new LcdError(
      'NO_CONTROLLER',
      `This kernel has no ${host.sysfsGpioFolder}. Choose the cdev GPIO driver.`,
    );
  }
  loadNative(host, 'onoff');
}
