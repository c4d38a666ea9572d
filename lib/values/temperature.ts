import { type LcdError, refusal } from '../base/errors';
import { isRecord, parseObjectText, toNumber, toWord } from './basic';
import { readNumberText } from './number-text';
import { isAbsent, isWords, meansNoNumber } from './words';

export type TemperatureUnit = '°C' | '°F';

export interface Temperature {
  degrees: number;
  /** Undefined unless the sensor has named it. */
  unit: TemperatureUnit | undefined;
}

/** What a sensor has said. A word in place of a number gives both no temperature and an error. */
export interface SensorReport {
  temperature: Temperature | null;
  error?: LcdError;
}

/** Drivers report a sensor that has come loose as -99.9, -127 or -999, which would call for heat for ever. */
export const LOWEST_REAL_TEMPERATURE = -90;
/** A percentage makes it a humidistat. */
const UNITS = ['', '°', '°C', '°F', 'C', 'F', 'K', '%'];

/** Takes any spelling, such as "C", "° c" or "℃". */
export function toTemperatureUnit(text: unknown): TemperatureUnit | undefined {
  const letter = toWord(text)?.normalize('NFKC').replace(/[°\s]/g, '').toUpperCase();
  return letter === 'C' || letter === 'F' ? `°${letter}` : undefined;
}

/** It is converted only if both units are known. */
export function degreesIn(
  wanted: TemperatureUnit | undefined,
  { degrees, unit }: Temperature,
): number {
  if (!wanted || !unit || wanted === unit) return degrees;
  const converted = wanted === '°F' ? degrees * 1.8 + 32 : (degrees - 32) / 1.8;
  return Number(converted.toFixed(3));
}

/** Home Assistant's state objects keep the number and its unit apart. */
function openStateObject(payload: unknown): { value: unknown; unit?: TemperatureUnit } {
  if (!isRecord(payload) || !('state' in payload)) return { value: payload };
  const attributes = isRecord(payload.attributes) ? payload.attributes : {};
  return { value: payload.state, unit: toTemperatureUnit(attributes.unit_of_measurement) };
}

function temperatureIn(value: unknown): Temperature {
  const written = typeof value === 'string' ? readNumberText(value, 'auto') : undefined;
  if (!written) return { degrees: toNumber(value), unit: undefined };
  const isClear = !written.isAmbiguous && UNITS.includes(written.unit);
  return {
    degrees: isClear ? toNumber(written.plain) : NaN,
    unit: toTemperatureUnit(written.unit),
  };
}

/** Throws for what says nothing about the temperature, such as `true` or "12 V". */
export function readSensorReport(payload: unknown): SensorReport {
  const { value, unit: statedUnit } = openStateObject(parseObjectText(payload));
  if (isAbsent(value) || meansNoNumber(value) || toWord(value) === '') return { temperature: null };
  const { degrees, unit = statedUnit } = temperatureIn(value);
  if (Number.isFinite(degrees))
    return { temperature: degrees < LOWEST_REAL_TEMPERATURE ? null : { degrees, unit } };
  const error = refusal('BAD_PAYLOAD', 'The temperature', value, 'a number, null or "unavailable"');
  if (!isWords(value)) throw error;
  return { temperature: null, error };
}
