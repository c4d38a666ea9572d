import { type ErrorCode, listChoices, refusal } from '../base/errors';

/** Options before they are checked: any may be missing, empty, or a number in a string. */
export type Stored = Readonly<Record<string, unknown>>;

export interface NumberRange {
  min: number;
  max: number;
  whole?: boolean;
}

export const PERCENT: NumberRange = { min: 0, max: 100 };
/** Up to the longest delay that Node's timers can hold, in whole days. */
export const DELAY_SECONDS: NumberRange = { min: 0, max: 24 * 24 * 3600 };
export const ANY_NUMBER: NumberRange = { min: -Number.MAX_VALUE, max: Number.MAX_VALUE };

const NUMERIC_TEXT = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const SWITCH_WORDS = new Map([
  ['on', true],
  ['true', true],
  ['1', true],
  ['off', false],
  ['false', false],
  ['0', false],
]);

export function isBlank(value: unknown): value is undefined | null | '' {
  return value === undefined || value === null || value === '';
}

/** A plain object, also one made in another V8 context, such as a sandbox. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Object]';
}

export function isDate(value: unknown): value is Date {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Date]';
}

/** No word, name or number is this long. Longer text is not even looked at. */
const MAX_WORD_CHARACTERS = 4096;
/** Room for the longest text that a field takes, at four bytes a character, or for many fields. */
const MAX_PAYLOAD_BYTES = 65_536;

export function isShortText(value: unknown): value is string {
  return typeof value === 'string' && value.length <= MAX_WORD_CHARACTERS;
}

/** Serial devices and Modbus registers fill a text of fixed length with NULs. */
function withoutPadding(text: string): string {
  let start = 0;
  let end = text.length;
  while (end > start && text[end - 1] === '\0') end--;
  while (start < end && text[start] === '\0') start++;
  return text.slice(start, end);
}

function checkPayloadSize(payload: unknown, size: number): void {
  if (size <= MAX_PAYLOAD_BYTES) return;
  throw refusal('BAD_PAYLOAD', 'The payload', payload, `at most ${MAX_WORD_CHARACTERS} characters`);
}

/**
 * Every payload comes in through here. One that is too large is refused unread, and a Buffer, as
 * MQTT delivers, becomes its UTF-8 text.
 */
export function readPayload(payload: unknown): unknown {
  if (typeof payload === 'string') {
    checkPayloadSize(payload, payload.length);
    return withoutPadding(payload);
  }
  if (typeof payload !== 'object' || !ArrayBuffer.isView(payload)) return payload;
  checkPayloadSize(payload, payload.byteLength);
  return withoutPadding(new TextDecoder().decode(payload));
}

/** MQTT gives an object as JSON text. Text that does not parse is left for the caller to refuse. */
export function parseObjectText(payload: unknown): unknown {
  const value = readPayload(payload);
  if (typeof value !== 'string' || !value.trimStart().startsWith('{')) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

/** NaN for anything but a number or a decimal number in a string. */
export function toNumber(value: unknown): number {
  if (typeof value === 'number') return value;
  return isShortText(value) && NUMERIC_TEXT.test(value.trim()) ? Number(value) : NaN;
}

export function toSwitch(value: unknown): boolean | undefined {
  if (typeof value === 'boolean') return value;
  if (!isShortText(value) && typeof value !== 'number') return undefined;
  return SWITCH_WORDS.get(String(value).trim().toLowerCase());
}

/** The lower-case word in a text payload, or undefined for other types. */
export function toWord(value: unknown): string | undefined {
  return isShortText(value) ? value.trim().toLowerCase() : undefined;
}

export function checkNumber(
  code: ErrorCode,
  what: string,
  value: unknown,
  range: NumberRange,
): number {
  const number = toNumber(value);
  if (number >= range.min && number <= range.max && (!range.whole || Number.isInteger(number)))
    return number;
  const bounds = range === ANY_NUMBER ? '' : ` from ${range.min} to ${range.max}`;
  throw refusal(code, what, value, `a ${range.whole ? 'whole ' : ''}number${bounds}`);
}

export function checkSwitch(code: ErrorCode, what: string, value: unknown): boolean {
  const isOn = toSwitch(value);
  if (isOn === undefined) throw refusal(code, what, value, 'true, false, 1, 0, "on" or "off"');
  return isOn;
}

export function checkChoice<T extends string | number>(
  code: ErrorCode,
  what: string,
  value: unknown,
  choices: readonly T[],
): T {
  const choice = choices.find((candidate) => candidate === value || candidate === toNumber(value));
  if (choice === undefined) throw refusal(code, what, value, listChoices(choices));
  return choice;
}

export function checkJson(code: ErrorCode, what: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw refusal(code, what, text, 'valid JSON');
  }
}

/** A name that the user gave, or `otherwise` if there is none. */
export function readName(what: string, value: unknown, otherwise: string): string {
  if (isBlank(value)) return otherwise;
  if (typeof value !== 'string' && typeof value !== 'number')
    throw refusal('BAD_SETTING', what, value, 'text');
  return String(value);
}

export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}
