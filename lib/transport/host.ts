import { createRequire } from 'node:module';
import { LcdError, messageOf } from '../base/errors';

/** The parts of the machine that the hardware drivers reach for. Tests point them at a folder of their own. */
export interface Host {
  deviceFolder: string;
  sysfsGpioFolder: string;
  require(name: string): unknown;
  /** Waits without yielding. Only for the short times that a datasheet asks for, and at a stop. */
  spin(nanoseconds: number): void;
}

export const linuxHost: Host = {
  deviceFolder: '/dev',
  sysfsGpioFolder: '/sys/class/gpio',
  require: (name): unknown => createRequire(__filename)(name),
  spin(nanoseconds) {
    const endMs = performance.now() + nanoseconds / 1e6;
    while (performance.now() < endMs);
  },
};

export type NativeModule = 'spi-device' | 'onoff' | 'koffi';

const ALTERNATIVES: Record<NativeModule, string> = {
  'spi-device': 'Or choose the gpio transport, which needs no compiler.',
  onoff: 'Or choose the cdev GPIO driver, which needs no compiler.',
  koffi:
    'It has no binary for a Pi Zero or Pi 1, and its 32-bit ARM one needs glibc 2.34, which Bullseye and Alpine lack. There, I²C cannot be used, and GPIO needs the sysfs driver.',
};

function problemOf(name: NativeModule, errorText: string): string {
  if (/NODE_MODULE_VERSION|did not self-register|undefined symbol/.test(errorText))
    return 'was built for another version of Node.js';
  if (errorText.includes(`Cannot find module '${name}'`)) return 'is not installed';
  return `is not built (${errorText.split('\n')[0].slice(0, 200)})`;
}

function remedyOf(name: NativeModule, isInstalled: boolean): string {
  if (name === 'koffi') return `Run "npm install koffi" in Node-RED's user folder.`;
  const compiled = name === 'onoff' ? 'epoll' : name;
  const command = isInstalled ? `npm rebuild ${compiled}` : `npm install ${name}`;
  // npm 12 reports a rebuild as done, and builds nothing, until the module's script is approved.
  return (
    `Run "${command}" in Node-RED's user folder, with build-essential and python3 installed. ` +
    `With npm 12 or later, follow it with "npm approve-scripts ${compiled} && npm rebuild ${compiled}".`
  );
}

/** Loads an optional dependency on first use, and says how to mend it when that fails. */
export function loadNative<T>(host: Host, name: NativeModule): T {
  try {
    return host.require(name) as T;
  } catch (error) {
    const problem = problemOf(name, messageOf(error));
    const remedy = remedyOf(name, problem !== 'is not installed');
    throw new LcdError(
      'NO_NATIVE_MODULE',
      `The module ${name} ${problem}. ${remedy} ${ALTERNATIVES[name]}`,
    );
  }
}
