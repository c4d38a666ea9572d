import { refusal } from '../errors';
import { toLevel } from '../glass/number-text';
import { SettingsReader } from '../settings-reader';
import {
  checkNumber,
  DELAY_SECONDS,
  isBlank,
  isRecord,
  parseObjectText,
  PERCENT,
  type Stored,
  toSwitch,
  toWord,
} from '../values';

export const PORT_DEFAULTS = {
  gamma: 1,
  transitionSeconds: 0,
  pulseSeconds: 0,
  minLevel: 0,
  pulseCount: 1,
  pulseGapSeconds: 0.1,
} as const;

export type PortOptions = Record<keyof typeof PORT_DEFAULTS, number>;

/** A percentage; `on` is the last level above 0. */
type Level = number | 'on' | 'toggle';

export interface PortCommand extends PortOptions {
  level: Level;
  /**
   * A message's own pulse always comes back, even from off. A node's pulse applies only to levels
   * above 0, so that a plain `false` can end it.
   */
  isPulseExplicit: boolean;
}

/** The parts of a message that say how to reach its level. */
export interface PortModifiers {
  transition?: unknown;
  pulse?: unknown;
}

const ALLOWED =
  'a percentage from 0 to 100, true, false, "on", "off", "toggle", or {"state": "ON", "brightness": 128}';
const BRIGHTNESS = { min: 0, max: 255 };

export function readPortOptions(stored: Stored): PortOptions {
  const read = new SettingsReader(stored, PORT_DEFAULTS);
  return {
    gamma: read.number('gamma', { min: 0.1, max: 10 }),
    transitionSeconds: read.number('transitionSeconds', DELAY_SECONDS),
    pulseSeconds: read.number('pulseSeconds', DELAY_SECONDS),
    minLevel: read.number('minLevel', { min: 0, max: 99 }),
    pulseCount: read.number('pulseCount', { min: 1, max: 1000, whole: true }),
    pulseGapSeconds: read.number('pulseGapSeconds', DELAY_SECONDS),
  };
}

function wordLevel(value: unknown): Level | undefined {
  if (toWord(value) === 'toggle') return 'toggle';
  const isOn = toSwitch(value);
  if (isOn === undefined) return undefined;
  return isOn ? 'on' : 0;
}

/** Home Assistant has several ways to name a level. None of them may be passed over in silence. */
function lightPercent(light: Stored): number | undefined {
  for (const name of ['brightness_step', 'brightness_step_pct']) {
    if (!isBlank(light[name]))
      throw refusal('BAD_PAYLOAD', name, light[name], 'brightness or brightness_pct in its place');
  }
  if (!isBlank(light.brightness)) {
    return (
      (checkNumber('BAD_PAYLOAD', 'brightness', light.brightness, BRIGHTNESS) * 100) /
      BRIGHTNESS.max
    );
  }
  if (isBlank(light.brightness_pct)) return undefined;
  return checkNumber('BAD_PAYLOAD', 'brightness_pct', light.brightness_pct, PERCENT);
}

function lightLevel(light: Stored): Level | undefined {
  const percent = lightPercent(light);
  if (isBlank(light.state)) return percent;
  const switched = wordLevel(light.state);
  return switched === 'on' ? (percent ?? 'on') : switched;
}

function readLevel(value: unknown): Level | undefined {
  if (isRecord(value)) return lightLevel(value);
  const percent = toLevel(value);
  return percent >= 0 && percent <= 100 ? percent : wordLevel(value);
}

function readSeconds(what: string, given: unknown, otherwise: number): number {
  return isBlank(given) ? otherwise : checkNumber('BAD_PAYLOAD', what, given, DELAY_SECONDS);
}

export function readPortCommand(
  payload: unknown,
  { transition, pulse }: PortModifiers,
  options: PortOptions,
): PortCommand {
  const value = parseObjectText(payload);
  const level = readLevel(value);
  if (level === undefined) throw refusal('BAD_PAYLOAD', "A port's level", value, ALLOWED);
  const ownTransition = isRecord(value) ? value.transition : undefined;
  return {
    ...options,
    level,
    transitionSeconds: readSeconds(
      'transition',
      ownTransition ?? transition,
      options.transitionSeconds,
    ),
    pulseSeconds: readSeconds('msg.pulse', pulse, options.pulseSeconds),
    isPulseExplicit: !isBlank(pulse),
  };
}
