import { badSetting } from '../../base/errors';
import { readZoneFormat } from '../../glass/options';
import { SettingsReader } from '../../base/settings-reader';
import { DELAY_SECONDS, PERCENT, type Stored } from '../../base/values';
import type { NightTimes } from './night';
import { type LevelSettings, readLevelSettings } from '../../panel/ports/command';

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
