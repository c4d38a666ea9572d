import { readFileSync, statSync } from 'node:fs';
import { hexByte } from '../base/bits';
import { LcdError, messageOf } from '../base/errors';

/** spi-device reports only a positive errno, and onoff passes on Node's codes. */
const CODES_BY_ERRNO: Record<number, string> = {
  1: 'EPERM',
  2: 'ENOENT',
  6: 'ENXIO',
  13: 'EACCES',
  16: 'EBUSY',
  19: 'ENODEV',
  22: 'EINVAL',
  121: 'EREMOTEIO',
};

export function systemCode(error: unknown): string {
  const { code, errno } = (error ?? {}) as { code?: unknown; errno?: unknown };
  if (typeof code === 'string' && /^E[A-Z0-9_]+$/.test(code)) return code;
  return (
    CODES_BY_ERRNO[Math.abs(Number(errno))] ?? /\bE[A-Z]{3,}\b/.exec(messageOf(error))?.[0] ?? ''
  );
}

export function isDenied(error: unknown): boolean {
  return ['EACCES', 'EPERM', 'EROFS'].includes(systemCode(error));
}

/** A newer Raspberry Pi kernel answers EINVAL for a pin that a peripheral has. */
export function isBusy(error: unknown): boolean {
  return ['EBUSY', 'EINVAL'].includes(systemCode(error));
}

/** The group that owns a device, unless that is root, which nobody should be told to join. */
function owningGroup(path: string): { name: string; id: number } | undefined {
  try {
    const id = statSync(path).gid;
    const entry = readFileSync('/etc/group', 'utf8')
      .split('\n')
      .map((line) => line.split(':'))
      .find((parts) => Number(parts[2]) === id);
    return id === 0 || !entry ? undefined : { name: entry[0], id };
  } catch {
    return undefined;
  }
}

export function noPermissionText(path: string, usualGroup: string, dockerFlag: string): string {
  const group = owningGroup(path);
  const name = group?.name ?? usualGroup;
  return (
    `No permission to use ${path}. Add Node-RED's user to the group ${name} ("sudo usermod -aG ${name} <user>") and restart Node-RED. ` +
    `In Docker, start the container with ${dockerFlag} --group-add ${group?.id ?? `<the id of ${name}>`}.`
  );
}

export function noPermission(
  path: string,
  usualGroup: string,
  dockerFlag = `--device ${path}`,
): LcdError {
  return new LcdError('NO_PERMISSION', noPermissionText(path, usualGroup, dockerFlag));
}

export function noAcknowledge(address: number): LcdError {
  return new LcdError(
    'NO_ANSWER',
    `No chip answers at the I²C address ${hexByte(address)}. Check the board's supply and ground, and that SDA and SCL are not swapped; the driver keeps trying.`,
  );
}

export function lineBusy(controller: string, offset: number, holder?: string): LcdError {
  const who = holder ? `"${holder}"` : 'the kernel or another program';
  return new LcdError(
    'LINE_BUSY',
    `GPIO ${offset} of ${controller} is held by ${who}. Choose another pin, or stop what holds it; "gpioinfo" lists the holders.`,
  );
}

export class DeviceFailed extends LcdError {
  /** `problem` is the error's text without its advice. */
  constructor(readonly problem: string) {
    super(
      'WRITE_FAILED',
      `${problem} Check that the device is still there; the driver keeps trying.`,
    );
  }
}

export function deviceFailed(what: string, error: unknown): LcdError {
  if (error instanceof LcdError) return error;
  return new DeviceFailed(`${what} failed (${messageOf(error)}).`);
}
