/** Part of the public contract: docs/errors.md lists what each code means. */
export type ErrorCode =
  | 'BAD_SETTING'
  | 'BAD_PAYLOAD'
  | 'BAD_ADDRESS'
  | 'BAD_GLASS'
  | 'BAD_TABLE'
  | 'GLASS_TOO_NEW'
  | 'UNKNOWN_FIELD'
  | 'UNKNOWN_PORT'
  | 'UNKNOWN_KEY'
  | 'UNSAFE_CONTRAST'
  | 'PIN_CONFLICT'
  | 'NO_CONFIG'
  | 'CLOSED'
  | 'NO_SPI'
  | 'NO_I2C'
  | 'NO_ANSWER'
  | 'ADDRESS_BUSY'
  | 'NO_PERMISSION'
  | 'NO_CONTROLLER'
  | 'NO_NATIVE_MODULE'
  | 'LINE_BUSY'
  | 'SDO_STUCK'
  | 'WRITE_FAILED'
  | 'TOO_MANY_NOTICES'
  | 'NOT_CONFIRMED'
  | 'TOO_LATE'
  | 'SELF_TEST'
  | 'MEMORY_FAILED';

const MAX_MESSAGE_CHARACTERS = 990;

function shorten(text: string, maxCharacters: number): string {
  return text.length > maxCharacters ? `${text.slice(0, maxCharacters)}…` : text;
}

/** Two features want something that only one can have. */
export interface Clash {
  kind: 'key' | 'digitKeys' | 'clock' | 'port' | 'panelId';
  /** The name of the key, field or port, or the panel id. */
  subject?: string;
  /** The id of the feature that has it. */
  holderId?: string;
}

/** As much of a refused value as a status can use: the start of a text, a simple value, or only its kind. */
export type Sample =
  { kind: 'text' | 'simple'; written: string } | { kind: 'nothing' | 'list' | 'object' };

/** An option as it is stored, and as a user knows it from the form. */
export interface SettingName {
  name: string;
  label: string;
}

/** What a form or a status needs to point at what is wrong. */
export interface ErrorDetails {
  /** The option that is at fault. */
  property?: string;
  /** That option's label in its form. */
  label?: string;
  /** The argument of the call that is at fault, which for a node is a property of the message. */
  argument?: string;
  refused?: { what: string; value: string; allowed: string };
  clash?: Clash;
  sample?: Sample;
  /** The value that the option `property` needs for the call to work. */
  neededValue?: string;
  /** If the text names an argument of the call: the same text with a prefix before that name. */
  textWithPrefix?: (prefix: string) => string;
}

/** Every error that this package raises on purpose. `code` is stable; the text is for people. */
export class LcdError extends Error {
  readonly code: ErrorCode;
  readonly details?: ErrorDetails;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(shorten(message, MAX_MESSAGE_CHARACTERS));
    this.name = 'LcdError';
    this.code = code;
    this.details = details;
  }
}

const MAX_QUOTED_CHARACTERS = 60;
/** Even taking the start of a longer text can make V8 copy all of it. */
const MAX_READ_CHARACTERS = 20_000;
const MAX_QUOTED_BIGINT = 10n ** BigInt(MAX_QUOTED_CHARACTERS);
const MAX_LIST_CHARACTERS = 320;

function quoteText(text: string): string {
  if (text.length > MAX_READ_CHARACTERS) return `a text of ${text.length} characters`;
  return shorten(JSON.stringify(text.slice(0, MAX_QUOTED_CHARACTERS)), MAX_QUOTED_CHARACTERS);
}

function nameObject(value: object): string {
  if (ArrayBuffer.isView(value)) return `a Buffer of ${value.byteLength} bytes`;
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return Object.prototype.toString.call(value) === '[object Date]' ? 'this Date' : 'an object';
}

/** Names any value for an error text. It never looks inside one, so size costs nothing. */
export function quote(value: unknown): string {
  if (value === null) return 'null';
  if (typeof value === 'string') return quoteText(value);
  if (typeof value === 'object') return nameObject(value);
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (typeof value !== 'bigint') return typeof value;
  const isShort = value < MAX_QUOTED_BIGINT && value > -MAX_QUOTED_BIGINT;
  return isShort ? String(value) : 'a huge number';
}

function sampleOf(value: unknown): Sample {
  if (value === undefined) return { kind: 'nothing' };
  if (typeof value === 'string') {
    const isReadable = value.length <= MAX_READ_CHARACTERS;
    return { kind: 'text', written: isReadable ? value.slice(0, MAX_QUOTED_CHARACTERS) : '…' };
  }
  if (Array.isArray(value)) return { kind: 'list' };
  if (typeof value === 'object' && value !== null) return { kind: 'object' };
  return { kind: 'simple', written: quote(value) };
}

export function listChoices(choices: Iterable<unknown>): string {
  let listed = '';
  for (const choice of choices) {
    if (listed.length > MAX_LIST_CHARACTERS) return `${listed}, …`;
    listed += (listed === '' ? '' : ', ') + quote(choice);
  }
  return listed || 'none';
}

/** Every refusal has this form: what was given, and what is allowed. */
function refusalText(what: string, quotedValue: string, allowed: string): string {
  return `${what} cannot be ${quotedValue}. Allowed: ${allowed}.`;
}

export function refusal(code: ErrorCode, what: string, value: unknown, allowed: string): LcdError {
  const refused = { what, value: quote(value), allowed };
  return new LcdError(code, refusalText(what, refused.value, allowed), {
    refused,
    sample: sampleOf(value),
  });
}

/** The same error with the value that has caused it, unless it names one already. */
export function withSample(value: unknown, error: unknown): unknown {
  if (!(error instanceof LcdError) || error.details?.sample) return error;
  return new LcdError(error.code, error.message, { ...error.details, sample: sampleOf(value) });
}

/** The same error with the option that is at fault, unless it names one already. */
export function withProperty(property: string, { code, message, details }: LcdError): LcdError {
  return new LcdError(code, message, { property, ...details });
}

export function forProperty<Result>(property: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof LcdError ? withProperty(property, error) : error;
  }
}

/** An error whose text names an argument of the call, for which a caller may have a longer name. */
export function argumentError(
  code: ErrorCode,
  textWithPrefix: (prefix: string) => string,
  argument?: string,
): LcdError {
  return new LcdError(code, textWithPrefix(''), { textWithPrefix, argument });
}

/** Runs a check whose error begins with the name of an argument, and marks that error as such. */
export function forArgument<Result>(check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof LcdError)) throw error;
    const argument = error.details?.refused?.what;
    throw argumentError(error.code, (prefix) => prefix + error.message, argument);
  }
}

export function badArgument(name: string, value: unknown, allowed: string): LcdError {
  return argumentError(
    'BAD_PAYLOAD',
    (prefix) => refusal('BAD_PAYLOAD', prefix + name, value, allowed).message,
    name,
  );
}

/** An error about this option, in words of its own. */
export function settingError({ name, label }: SettingName, message: string): LcdError {
  return new LcdError('BAD_SETTING', message, { property: name, label });
}

/** The same error about this option. If it refuses a value, it now does so under the option's label. */
function withSetting({ name, label }: SettingName, error: LcdError): LcdError {
  const details = { ...error.details, property: name, label };
  if (!details.refused) return new LcdError(error.code, error.message, details);
  const { value, allowed } = details.refused;
  const isMissing = error.code === 'BAD_SETTING' && value === quote('');
  const message = isMissing
    ? `${label} is empty. Enter ${allowed}.`
    : refusalText(label, value, allowed);
  return new LcdError(error.code, message, {
    ...details,
    refused: { what: label, value, allowed },
  });
}

/** Runs a check of this option's value, and makes any error name the option. */
export function forSetting<Result>(setting: SettingName, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    throw error instanceof LcdError ? withSetting(setting, error) : error;
  }
}

export function badSetting(setting: SettingName, value: unknown, allowed: string): LcdError {
  return withSetting(setting, refusal('BAD_SETTING', setting.label, value, allowed));
}

export function closedError(): LcdError {
  return new LcdError('CLOSED', 'The chip has been stopped, so nothing more can be sent to it.');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function asLcdError(error: unknown, code: ErrorCode): LcdError {
  return error instanceof LcdError ? error : new LcdError(code, messageOf(error));
}

export function gpioConflict(pin: number, holder: string, claimant: string): LcdError {
  return new LcdError(
    'PIN_CONFLICT',
    `GPIO ${pin} is claimed by both ${holder} and ${claimant}. Give one of them another pin.`,
  );
}

/** The action's result, or undefined if it throws. */
export function orUndefined<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
