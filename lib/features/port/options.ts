import { badSetting } from '../../base/errors';
import { readZoneFormat, TIME_ZONE } from '../../glass/options';
import type { Stored } from '../../values/basic';
import * as option from '../../values/schema';
import type { NightTimes } from './night';
import {
  type LEVEL_SCHEMA,
  type LevelSettings,
  readLevelSettings,
} from '../../panel/ports/command';

/** Home Assistant's light command. */
export interface LightCommand {
  /** By default on, if a brightness is given. */
  state?: 'ON' | 'OFF' | 'TOGGLE';
  /** From 0 to 255. */
  brightness?: number;
  /** From 0 to 100. */
  brightness_pct?: number;
  /** From -255 to 255, added to the present brightness. */
  brightness_step?: number;
  /** From -100 to 100, likewise. */
  brightness_step_pct?: number;
  /** Seconds. */
  transition?: number;
}

/** A percentage, or a word. `on` is the last level above 0. */
export type PortLevel = number | boolean | 'on' | 'off' | 'toggle' | LightCommand;

export interface LevelOptions {
  /** About 2.2 makes an LED dim evenly to the eye. Default 1. */
  gamma?: number;
  /** Seconds to fade. */
  transition?: number;
  /** Seconds after which the port goes back. */
  pulse?: number;
}

export const PORT_CONTROL_SCHEMA = option.defineSchema({
  /** Default 0, which is never. */
  idleSeconds: option.seconds('Idle after', 0, {
    hint: 'Time with no key, notice or new level. 0 is never.',
  }),
  /** Default 20. */
  idleLevel: option.percent('Idle level', 20),
  /** Like `22:00`. */
  nightFrom: option.text('Night from', '', { placeholder: 'such as 22:00' }),
  /** Like `07:00`. */
  nightTo: option.text('Night to', '', { placeholder: 'such as 07:00' }),
  /** An IANA name. By default the host's zone. */
  timeZone: TIME_ZONE,
  /** Default 20. */
  nightLevel: option.percent('Night level', 20),
  /** Default 0. */
  nightIdleLevel: option.percent('Idle at night', 0),
  /** Default false. */
  remember: option.flag('Remember', false, { hint: 'Start from the last value after a restart.' }),
});

export interface PortControlOptions
  extends option.OptionsOf<typeof LEVEL_SCHEMA & typeof PORT_CONTROL_SCHEMA>, option.Remembered {
  /** By default the chip's only port. */
  port?: string;
}

type NightOption = 'nightFrom' | 'nightTo' | 'timeZone';

export interface PortControlSettings
  extends LevelSettings, Omit<option.SettingsOf<typeof PORT_CONTROL_SCHEMA>, NightOption> {
  nightTimes: NightTimes | undefined;
}

function readMinuteOfDay(setting: option.Option, text: string): number {
  const match = /^([01]?\d|2[0-4])[:.]([0-5]\d)(?::00)?$/.exec(text.trim());
  if (!match) throw badSetting(setting, text, 'a time like 22:00');
  return (60 * Number(match[1]) + Number(match[2])) % (24 * 60);
}

function readNightTimes(
  nightFrom: string,
  nightTo: string,
  timeZone: string,
): NightTimes | undefined {
  if (nightFrom === '' && nightTo === '') return undefined;
  const from = readMinuteOfDay(PORT_CONTROL_SCHEMA.nightFrom, nightFrom);
  const to = readMinuteOfDay(PORT_CONTROL_SCHEMA.nightTo, nightTo);
  if (from !== to) return { from, to, zoneFormat: readZoneFormat(timeZone) };
  throw badSetting(
    PORT_CONTROL_SCHEMA.nightTo,
    nightTo,
    'another time than the start of the night',
  );
}

export function readPortControlSettings(stored: Stored): PortControlSettings {
  const { nightFrom, nightTo, timeZone, ...limits } = option.readSettings(
    PORT_CONTROL_SCHEMA,
    stored,
  );
  const nightTimes = readNightTimes(nightFrom, nightTo, timeZone);
  return { nightTimes, ...readLevelSettings(stored), ...limits };
}
