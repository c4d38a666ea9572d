import type { Clock } from '../../base/clock';
import { LcdError, quote, refusal } from '../../base/errors';
import { isLate, tooLateError } from '../../base/freshness';
import type { Memory } from '../../memory/memory';
import type { PortSettings } from '../../model/port-settings';
import { longestOnMs } from './on-time-limit';
import type { PortCommand } from './command';

// What may switch a port on. Every request for a level goes to `Ports.set`, which asks here first.

/** Why a restore has left a port as it is. */
export type RestoreBar = 'pulse' | 'maxOn' | 'toggle' | 'switchedOff' | 'memory';

interface Circumstances {
  /** The ports that the command would move. */
  ports: readonly PortSettings[];
  /** The level that it asks for, with "on" and "toggle" worked out. */
  percent: number;
  /** Whether it is an on/off port that someone has switched off, now or before a restart. */
  wasSwitchedOff: boolean;
  isSelfTesting: boolean;
  /** When it was made, if it may have waited since. */
  madeAtMs: number | undefined;
  clock: Clock;
  memory: Memory;
}

function checkSaysSo({ unclearValue }: PortCommand, ports: readonly PortSettings[]): void {
  const onOffPort = ports.find(({ mode }) => mode === 'gpo');
  if (unclearValue === undefined || !onOffPort) return;
  throw refusal(
    'BAD_PAYLOAD',
    `The level of the on/off port ${quote(onOffPort.name)}`,
    unclearValue,
    'true, false, "on", "off", "toggle", a plain number, a percentage, or {"state": "ON"}',
  );
}

function checkFresh({ madeAtMs, clock, ports }: Circumstances): void {
  if (madeAtMs === undefined || !isLate(clock, madeAtMs)) return;
  throw tooLateError(`A request to switch on ${quote(ports[0].name)}`);
}

/** A self-test has the chip to itself, so the port would go on only when that ends, with nobody expecting it. */
function checkNotSelfTesting(ports: readonly PortSettings[], isSelfTesting: boolean): void {
  const onOffPort = ports.find(({ mode }) => mode === 'gpo');
  if (!isSelfTesting || !onOffPort) return;
  throw new LcdError(
    'SELF_TEST',
    `Port ${quote(onOffPort.name)} cannot be switched on during the self-test. Try again in ten seconds.`,
  );
}

/** A pulse would come late in the same way, on a port of any kind. */
export function checkMayPulse(ports: readonly PortSettings[], isSelfTesting: boolean): void {
  if (!isSelfTesting) return;
  throw new LcdError(
    'SELF_TEST',
    `Port ${quote(ports[0].name)} cannot be pulsed during the self-test. Try again in ten seconds.`,
  );
}

/** A self-test turns every port off, and must not be what switches a load off and on again. */
export function checkMaySelfTest(portsThatAreOn: readonly PortSettings[]): void {
  const onOffPort = portsThatAreOn.find(({ mode }) => mode === 'gpo');
  if (!onOffPort) return;
  throw new LcdError(
    'SELF_TEST',
    `The self-test cannot run while port ${quote(onOffPort.name)} is on. Switch it off, and disconnect the loads.`,
  );
}

/** The rest of a series would wait for the test's end, when nobody expects it. */
export function checkNonePulsing(pulsingPorts: readonly PortSettings[]): void {
  if (pulsingPorts.length === 0) return;
  throw new LcdError(
    'SELF_TEST',
    `The self-test cannot run while port ${quote(pulsingPorts[0].name)} is pulsing. Wait until that ends, or switch it off.`,
  );
}

function pulsesPwmPort(command: PortCommand, { ports, percent }: Circumstances): boolean {
  if (ports.some(({ mode }) => mode === 'gpo')) return false;
  // A restore never pulses.
  if (command.isRestore) return false;
  return command.pulseSeconds > 0 && (command.isPulseExplicit || percent > 0);
}

function restoreBar(
  command: PortCommand,
  { ports, wasSwitchedOff, memory }: Circumstances,
): RestoreBar | undefined {
  if (command.nodeHasPulse || command.pulseSeconds > 0) return 'pulse';
  if (longestOnMs(ports) < Infinity) return 'maxOn';
  if (command.level === 'toggle') return 'toggle';
  if (wasSwitchedOff) return 'switchedOff';
  // The off that came after the remembered level may never have reached the disk.
  if (!memory.isUpToDate()) return 'memory';
  return undefined;
}

/**
 * Throws for a request that is unclear or late. A restore that may not act is nobody's mistake, so
 * its reason is returned instead. Switching off always passes.
 */
export function checkPortRequest(
  command: PortCommand,
  circumstances: Circumstances,
): RestoreBar | undefined {
  const { ports, percent, isSelfTesting } = circumstances;
  if (pulsesPwmPort(command, circumstances)) checkMayPulse(ports, isSelfTesting);
  if (percent === 0) return undefined;
  checkNotSelfTesting(ports, isSelfTesting);
  checkSaysSo(command, ports);
  checkFresh(circumstances);
  return command.isRestore ? restoreBar(command, circumstances) : undefined;
}
