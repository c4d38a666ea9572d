import { badSetting } from '../../base/errors';
import { readZoneFormat } from '../../glass/options';
import { type Remembered, SettingsReader } from '../../values/settings-reader';
import { DELAY_SECONDS, PERCENT, type Stored } from '../../values/basic';
import type { NightTimes } from './night';
import { type LevelSettings, readLevelSettings } from '../../panel/ports/command';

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

export interface PortControlOptions extends Remembered {
  /** By default the chip's only port. */
  port?: string;
  /** About 2.2 makes an LED dim evenly to the eye. Default 1. */
  gamma?: number;
  /** The duty in percent of the lowest level above 0. Default 0. */
  minLevel?: number;
  /** Default 0. */
  transitionSeconds?: number;
  /** Default 0, which stays. */
  pulseSeconds?: number;
  /** Default 1. */
  pulseCount?: number;
  /** Default 0.1. */
  pulseGapSeconds?: number;
  /** Default 0, which is never. */
  idleSeconds?: number;
  /** Default 20. */
  idleLevel?: number;
  /** Like `22:00`. */
  nightFrom?: string;
  /** Like `07:00`. */
  nightTo?: string;
  /** An IANA name. By default the host's zone. */
  timeZone?: string;
  /** Default 20. */
  nightLevel?: number;
  /** Default 0. */
  nightIdleLevel?: number;
  /** Default false. */
  remember?: boolean;
}

export const PORT_CONTROL_DEFAULTS = {
  idleSeconds: 0,
  idleLevel: 20,
  nightFrom: '',
  nightTo: '',
  timeZone: '',
  nightLevel: 20,
  nightIdleLevel: 0,
  remember: false,
} as const;

export interface PortControlSettings extends LevelSettings {
  /** 0 is never. */
  idleSeconds: number;
  idleLevel: number;
  nightTimes: NightTimes | undefined;
  nightLevel: number;
  nightIdleLevel: number;
  remember: boolean;
}

function readMinuteOfDay(property: string, text: string): number {
  const match = /^([01]?\d|2[0-4])[:.]([0-5]\d)(?::00)?$/.exec(text.trim());
  if (!match) throw badSetting(property, text, 'a time like 22:00');
  return (60 * Number(match[1]) + Number(match[2])) % (24 * 60);
}

function readNightTimes(
  read: SettingsReader<keyof typeof PORT_CONTROL_DEFAULTS>,
): NightTimes | undefined {
  if (read.text('nightFrom') === '' && read.text('nightTo') === '') return undefined;
  const from = readMinuteOfDay('nightFrom', read.text('nightFrom'));
  const to = readMinuteOfDay('nightTo', read.text('nightTo'));
  if (from === to)
    throw badSetting('nightTo', read.text('nightTo'), 'another time than the start of the night');
  return { from, to, zoneFormat: readZoneFormat(read.text('timeZone').trim()) };
}

export function readPortControlSettings(stored: Stored): PortControlSettings {
  const read = new SettingsReader(stored, PORT_CONTROL_DEFAULTS);
  return {
    ...readLevelSettings(stored),
    idleSeconds: read.number('idleSeconds', DELAY_SECONDS),
    idleLevel: read.number('idleLevel', PERCENT),
    nightTimes: readNightTimes(read),
    nightLevel: read.number('nightLevel', PERCENT),
    nightIdleLevel: read.number('nightIdleLevel', PERCENT),
    remember: read.flag('remember'),
  };
}
