import type { ChipSettings } from '../model/chip';
import { DRIVE_CURRENTS, type RateSettings } from '../model/facts';
import { portsTaken, stopsInStandby } from '../model/port-settings';
import { BLINK_RATES_HZ } from '../model/rates';
import { type Controls, dutyOf, pwmWidth, type Step } from '../model/state';
import type { Update } from '../protocols/ram';
import {
  type Command,
  type CommandName,
  COMMONS_BY_CODE,
  FIRST_BLINK_CODE,
  packWindows,
  RESET_DELAY_MS,
  setting,
} from './bu9798-commands';

// What a BU9798's registers are set to, and the order and pauses that its datasheet asks for.

export const OSCILLATOR_HZ = 20_480;
/** Display off takes effect at the end of a frame. */
const LONGEST_FRAME_MS = 45;
/** Nothing else can be sent during a pause, not even an off. */
const LONGEST_PAUSE_MS = 250;
/** Fully on at either resolution, since eight-bit PWM ignores the upper bits. */
const FULL_WIDTH = 0xfff;
const PIXEL_COMMANDS = { on: 'NORON', standby: 'APOFF', off: 'APOFF', test: 'APON' } as const;

const PORT_COMMANDS: readonly CommandName[] = ['OSCSET', 'PWM1SET', 'PWM2SET', 'GPOSET'];
/** What must not wait for the generator's last period: the blank glass, and every port's level. */
const BEFORE_STOPPING: readonly CommandName[] = ['APOFF', 'PWM1SET', 'PWM2SET', 'GPOSET'];

/** MODESET stands apart because it goes after the RAM. */
interface Registers {
  settings: readonly Command[];
  mode: Command;
  modeOff: Command;
  isDisplayOn: boolean;
  isGenerating: boolean;
}

function widthOfGenerator(
  generator: number,
  { ports, pwmBits }: ChipSettings,
  controls: Controls,
): number {
  const port = ports.find(({ spec }) => spec.generator === generator);
  if (!port || dutyOf(controls, port) === 0) return 0;
  if (!stopsInStandby(ports, port)) return FULL_WIDTH;
  if (controls.mode === 'standby') return 0;
  const maxWidth = 2 ** pwmBits - 1;
  return pwmWidth(dutyOf(controls, port), maxWidth, maxWidth);
}

/** A new PWM width takes effect only after this long. */
function pwmPeriodMs({ externalClockHz = OSCILLATOR_HZ, pwmBits }: RateSettings): number {
  return (1000 * (2 ** pwmBits - 1)) / externalClockHz;
}

/** The datasheet leaves open whether a port holds with the display off, so standby then only blanks it. */
function isDisplayOn(settings: ChipSettings, controls: Controls): boolean {
  const { ports } = settings;
  if (controls.mode !== 'standby') return true;
  // A generator whose last period is too long to wait for is left running.
  if (pwmPeriodMs(settings) > LONGEST_PAUSE_MS) return true;
  return ports.some((port) => !stopsInStandby(ports, port) && dutyOf(controls, port) > 0);
}

/** In the order sent, before the RAM. */
function settingsFor(settings: ChipSettings, controls: Controls, generates: boolean): Command[] {
  const { ports } = settings;
  const widths = [1, 2].map((generator) => widthOfGenerator(generator, settings, controls));
  const highGpos = ports.filter((port) => port.spec.bank === 'GPO' && dutyOf(controls, port) > 0);
  return [
    setting('DISCTL', {
      duty: COMMONS_BY_CODE.indexOf(settings.commons),
      rate: settings.frameRateCode,
    }),
    setting('REGSET', { step: controls.contrastStep }),
    setting('BLKSET', { rate: FIRST_BLINK_CODE + BLINK_RATES_HZ.indexOf(settings.blinkRateHz) }),
    { name: PIXEL_COMMANDS[controls.mode], operands: [] },
    // With generation off, `external` would turn CLKIN into a PWM input.
    setting('OSCSET', { generates, external: generates && settings.externalClockHz !== undefined }),
    setting('PWM1SET', { width: widths[0] }),
    setting('PWM2SET', { width: widths[1] }),
    setting('OUTSET2', { eightBits: settings.pwmBits === 8, ledCount: portsTaken(ports, 'LED') }),
    // Levels before the count, so that no GPO starts on a stale level.
    setting('GPOSET', {
      levels: highGpos.reduce((sum, { spec }) => sum + 2 ** (spec.number - 1), 0),
    }),
    setting('OUTSET1', { gpoCount: portsTaken(ports, 'GPO') }),
  ];
}

function hasGenerator({ ports }: ChipSettings): boolean {
  return ports.some(({ spec }) => spec.generator);
}

export function registersFor(settings: ChipSettings, controls: Controls): Registers {
  const on = isDisplayOn(settings, controls);
  const isGenerating = on && hasGenerator(settings);
  const drive = {
    lineInversion: settings.inversion === 'line',
    current: DRIVE_CURRENTS.indexOf(settings.driveCurrent),
  };
  return {
    settings: settingsFor(settings, controls, isGenerating),
    mode: setting('MODESET', { ...drive, on }),
    modeOff: setting('MODESET', { ...drive, on: false }),
    isDisplayOn: on,
    isGenerating,
  };
}

function changedSettings(wanted: Registers, before: Registers): Command[] {
  return wanted.settings.flatMap(({ name, operands }, index) => {
    const earlier = before.settings[index];
    const lastChanged = operands.findLastIndex((byte, at) => byte !== earlier.operands[at]);
    if (name === earlier.name && lastChanged < 0) return [];
    // GPOSET takes effect byte by byte, so the bytes after the last changed one can be left off.
    return [{ name, operands: name === 'GPOSET' ? operands.slice(0, lastChanged + 1) : operands }];
  });
}

const isRegulator = ({ name }: Command): boolean => name === 'REGSET';
const isGeneratorSwitch = ({ name }: Command): boolean => name === 'OSCSET';

/** A stopped generator may freeze at any level, so the widths go to 0 a period ahead of it. */
function beforeStopping({ scope, registers, before }: Update<Registers>): Step[] {
  // After a failed write, the command that stopped it may never have arrived.
  const mayBeGenerating =
    before.registers.isGenerating || (scope === 'recover' && hasGenerator(before.settings));
  if (registers.isGenerating || !mayBeGenerating) return [];
  const levels = registers.settings.filter(({ name }) => BEFORE_STOPPING.includes(name));
  const pauseMs = Math.min(pwmPeriodMs(before.settings), LONGEST_PAUSE_MS);
  return [...packWindows(levels), { pauseMs: Math.ceil(pauseMs) }];
}

export function setUp(update: Update<Registers>): Step[] {
  const { scope, registers, before, ramWrites, isWhole } = update;
  const { mode, modeOff } = registers;
  const changed = changedSettings(registers, before.registers);
  const settings = isWhole ? registers.settings : changed;
  const displayOn = registers.isDisplayOn ? [mode] : [];
  if (scope === 'start') {
    const reset: Command = { name: 'SWRST', operands: [] };
    const windows = packWindows([reset, modeOff, ...settings, ...ramWrites, ...displayOn]);
    return [{ pauseMs: RESET_DELAY_MS }, ...windows];
  }
  // A refresh repeats the regulator's value, which is no change.
  const regulatorMayMove = scope === 'recover' || changed.some(isRegulator);
  if (regulatorMayMove) {
    // It may move only once the display is off, which takes until the end of a frame.
    const others = settings.filter((each) => !isRegulator(each));
    return [
      ...beforeStopping(update),
      ...packWindows([modeOff, ...others, ...ramWrites]),
      { pauseMs: LONGEST_FRAME_MS },
      ...packWindows([...registers.settings.filter(isRegulator), ...displayOn]),
    ];
  }
  const modeChanges = mode.operands[0] !== before.registers.mode.operands[0];
  const ending = isWhole || modeChanges ? [mode] : [];
  return [...beforeStopping(update), ...packWindows([...settings, ...ramWrites, ...ending])];
}

export function portLevels({ settings, isGenerating }: Registers): Step[] {
  const levels = settings
    .filter(({ name }) => PORT_COMMANDS.includes(name))
    .filter((command) => isGenerating || !isGeneratorSwitch(command));
  return packWindows(levels);
}
