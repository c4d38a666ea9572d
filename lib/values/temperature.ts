import { refusal } from '../base/errors';
import { readPayload, toNumber, toWord } from './basic';
import { readNumberText } from './number-text';
import { isAbsent, meansNoNumber } from './words';

/** Drivers report a sensor that has come loose as -99.9, -127 or -999, which would call for heat for ever. */
const LOWEST_REAL_TEMPERATURE = -90;
/** A percentage makes it a humidistat. */
const UNITS = ['', '°', '°C', '°F', 'C', 'F', 'K', '%'];

function numberIn(value: unknown): number {
  if (typeof value !== 'string') return toNumber(value);
  const written = readNumberText(value, 'auto');
  if (!written || written.isAmbiguous || !UNITS.includes(written.unit)) return NaN;
  return toNumber(written.plain);
}

/** Null if the sensor says that it has none. Throws for what is not a temperature at all. */
export function readTemperature(payload: unknown): number | null {
  const value = readPayload(payload);
  if (isAbsent(value) || meansNoNumber(value) || toWord(value) === '') return null;
  const temperature = numberIn(value);
  if (!Number.isFinite(temperature))
    throw refusal('BAD_PAYLOAD', 'The temperature', value, 'a number, null or "unavailable"');
  return temperature < LOWEST_REAL_TEMPERATURE ? null : temperature;
}
