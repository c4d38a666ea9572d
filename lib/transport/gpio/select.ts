import { asLcdError, LcdError, listChoices, quote } from '../../base/errors';
import type { Host } from '../host';
import { isHeaderController, isInternalController } from '../raspberry-pi';
import type { GpioDriverName } from '../wiring';
import { listCdevControllers } from './cdev';
import type { Controller } from './controller';
import { checkSysfs, listSysfsControllers } from './sysfs';

/** A Pi's header, or the only controller, unless that one is internal. */
function defaultOf(controllers: readonly Controller[]): Controller | undefined {
  const header = controllers.find(({ label }) => isHeaderController(label));
  if (header || controllers.length !== 1) return header;
  return isInternalController(controllers[0].label) ? undefined : controllers[0];
}

function pick(controllers: readonly Controller[], label: string): Controller {
  const found =
    label === ''
      ? defaultOf(controllers)
      : controllers.find((controller) => controller.label === label);
  if (found) return found;
  if (controllers.every((controller) => isInternalController(controller.label))) {
    throw new LcdError(
      'NO_CONTROLLER',
      'This host shows no GPIO controller for a pin header. In Docker, start the container with --device and ' +
        'the header\'s /dev/gpiochipN, which "gpiodetect" lists as pinctrl-…. On a computer without GPIO, choose the simulator transport.',
    );
  }
  const problem =
    label === ''
      ? 'This host has several GPIO controllers'
      : `This host has no GPIO controller ${quote(label)}`;
  throw new LcdError(
    'NO_CONTROLLER',
    `${problem}. Set the bus node's controller to one of ${listChoices(controllers.map((each) => each.label))}.`,
  );
}

/**
 * Takes a two-way line from the character device where that works. Sysfs cannot turn on a pull-up,
 * and without one an unplugged board looks like a board with no key down.
 */
function withPulledUpTwoWay(host: Host, sysfs: Controller): Controller {
  return {
    label: sysfs.label,
    lineCount: sysfs.lineCount,
    output: (offset, level) => sysfs.output(offset, level),
    input: (offset, onFall) => sysfs.input(offset, onFall),
    twoWay(offset) {
      try {
        return openController(host, 'cdev', sysfs.label).twoWay(offset);
      } catch {
        return sysfs.twoWay(offset);
      }
    },
  };
}

/** Finds a controller by label. `auto` takes onoff where it works, else the character device. */
export function openController(host: Host, driver: GpioDriverName, label: string): Controller {
  if (driver === 'cdev') return pick(listCdevControllers(host), label);
  try {
    checkSysfs(host);
    const controller = pick(listSysfsControllers(host), label);
    return driver === 'auto' ? withPulledUpTwoWay(host, controller) : controller;
  } catch (sysfsError) {
    if (driver === 'sysfs') throw sysfsError;
    try {
      return openController(host, 'cdev', label);
    } catch (cdevError) {
      const [sysfs, cdev] = [sysfsError, cdevError].map((error) =>
        asLcdError(error, 'NO_CONTROLLER'),
      );
      if (listSysfsControllers(host).length === 0 || sysfs.message === cdev.message) throw cdev;
      throw new LcdError(
        sysfs.code,
        `Neither GPIO driver works. sysfs: ${sysfs.message} cdev: ${cdev.message}`,
      );
    }
  }
}
