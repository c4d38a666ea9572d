import { forArgument, refusal } from '../../base/errors';
import { readNumberText, toLevel } from '../../values/number-text';
import * as option from '../../values/schema';
import {
  checkNumber,
  DELAY_SECONDS,
  isBlank,
  isRecord,
  parseObjectText,
  type Stored,
  toNumber,
  toSwitch,
  toWord,
} from '../../values/basic';

const GAMMA = { min: 0.1, max: 10 };
const LOWEST_DUTY = { min: 0, max: 99 };

/** How a port gets to a level. */
export const LEVEL_SCHEMA = option.defineSchema({
  /** About 2.2 makes an LED dim evenly to the eye. Default 1. */
  gamma: option.number('Gamma', 1, GAMMA, {
    hint: '1 makes the duty equal the percentage. About 2.2 makes an LED dim evenly to the eye.',
  }),
  /** Default 0. */
  transitionSeconds: option.seconds('Fade', 0),
  /** Default 0, which stays. */
  pulseSeconds: option.seconds('Pulse', 0, {
    hint: 'Go back after this long, for a buzzer or a door strike. 0 stays.',
  }),
  /** The duty in percent of the lowest level above 0. Default 0. */
  minLevel: option.number('Lowest duty', 0, LOWEST_DUTY, {
    unit: '%',
    hint: 'What the lowest level above 0 gives, for an LED that stays dark below it.',
  }),
  /** Default 1. */
  pulseCount: option.number('Pulses', 1, { min: 1, max: 1000, whole: true }),
  /** Default 0.1. */
  pulseGapSeconds: option.seconds('Gap', 0.1),
});

export type LevelSettings = option.SettingsOf<typeof LEVEL_SCHEMA>;

/** A percentage, or a step from the present one. `on` is the last level above 0. */
type RequestedLevel = number | 'on' | 'toggle' | { stepPercent: number };

export interface PortCommand extends LevelSettings {
  level: RequestedLevel;
  /**
   * A message's own pulse always comes back, even from off. A node's pulse applies only to levels
   * above 0, so that a plain `false` can end it.
   */
  isPulseExplicit: boolean;
  /** Whether it came through a node with a Pulse, even if its message has turned that off. */
  nodeHasPulse: boolean;
  /** The payload, if it gives a level without plainly asking for one, as the reading "12 V" does. */
  unclearValue: unknown;
  /** Whether it brings back an earlier level, and nobody has asked for it now. */
  isRestore: boolean;
  /** When it was made, on the monotonic clock, if it may have waited since. */
  madeAtMs?: number;
}

/** The parts of a message that say how to reach its level. */
export interface PortModifiers {
  transition?: unknown;
  pulse?: unknown;
  /** `start` marks a value that is sent again because its node has started. */
  event?: unknown;
  /** Marks the end of a countdown that ran out while the program was stopped. */
  lateSeconds?: unknown;
}

const ALLOWED =
  'a percentage from 0 to 100, true, false, "on", "off", "toggle", or {"state": "ON", "brightness": 128}';
const MAX_BRIGHTNESS = 255;
/** Home Assistant's names for a level, and for a step from the present one, with their full scales. */
const LEVEL_SCALES = { brightness: MAX_BRIGHTNESS, brightness_pct: 100 };
const STEP_SCALES = { brightness_step: MAX_BRIGHTNESS, brightness_step_pct: 100 };

export function readLevelSettings(stored: Stored): LevelSettings {
  return option.readSettings(LEVEL_SCHEMA, stored);
}

export const LEVEL_DEFAULTS = readLevelSettings({});

function wordLevel(value: unknown): RequestedLevel | undefined {
  if (toWord(value) === 'toggle') return 'toggle';
  const isOn = toSwitch(value);
  if (isOn === undefined) return undefined;
  return isOn ? 'on' : 0;
}

function firstPercentIn(
  light: Stored,
  scales: Record<string, number>,
  mayBeNegative: boolean,
): number | undefined {
  const given = Object.entries(scales).find(([name]) => !isBlank(light[name]));
  if (!given) return undefined;
  const [name, max] = given;
  const range = { min: mayBeNegative ? -max : 0, max };
  return (checkNumber('BAD_PAYLOAD', name, light[name], range) * 100) / max;
}

function brightnessOf(light: Stored): RequestedLevel | undefined {
  const percent = firstPercentIn(light, LEVEL_SCALES, false);
  if (percent !== undefined) return percent;
  const stepPercent = firstPercentIn(light, STEP_SCALES, true);
  return stepPercent === undefined ? undefined : { stepPercent };
}

function lightLevel(light: Stored): RequestedLevel | undefined {
  const brightness = brightnessOf(light);
  if (isBlank(light.state)) return brightness;
  const switched = wordLevel(light.state);
  return switched === 'on' ? (brightness ?? 'on') : switched;
}

function readLevel(value: unknown): RequestedLevel | undefined {
  if (isRecord(value)) return lightLevel(value);
  const percent = toLevel(value);
  return percent >= 0 && percent <= 100 ? percent : wordLevel(value);
}

function isPlainRequest(value: unknown, level: RequestedLevel): boolean {
  if (isRecord(value)) return typeof level !== 'object' || !isBlank(value.state);
  if (typeof value !== 'string' || typeof level !== 'number') return true;
  if (!Number.isNaN(toNumber(value))) return true;
  const written = readNumberText(value, 'auto');
  return written?.unit === '%' && !written.isAmbiguous;
}

function checkSeconds(what: string, given: unknown): number {
  return checkNumber('BAD_PAYLOAD', what, given, DELAY_SECONDS);
}

function readSeconds(argument: string, given: unknown, otherwise: number): number {
  return isBlank(given) ? otherwise : forArgument(() => checkSeconds(argument, given));
}

export function readPortCommand(
  payload: unknown,
  { transition, pulse, event, lateSeconds }: PortModifiers,
  options: LevelSettings,
): PortCommand {
  const value = parseObjectText(payload);
  const level = readLevel(value);
  if (level === undefined) throw refusal('BAD_PAYLOAD', "A port's level", value, ALLOWED);
  const ownTransition = isRecord(value) ? value.transition : undefined;
  return {
    ...options,
    level,
    transitionSeconds: isBlank(ownTransition)
      ? readSeconds('transition', ownTransition ?? transition, options.transitionSeconds)
      : checkSeconds('transition', ownTransition),
    pulseSeconds: readSeconds('pulse', pulse, options.pulseSeconds),
    isPulseExplicit: !isBlank(pulse),
    nodeHasPulse: options.pulseSeconds > 0,
    unclearValue: isPlainRequest(value, level) ? undefined : value,
    isRestore: event === 'start' || lateSeconds !== undefined,
  };
}
