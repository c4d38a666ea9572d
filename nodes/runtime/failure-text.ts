import type { ErrorDetails, LcdError, Sample } from '../../lib/base/errors';
import { isStringKey, type StringKey, type Translate } from '../shared/strings';
import { MAX_CHARACTERS, quoted } from './status-text';

/** Keys and the code node send a code's digits as text like this, and every editor sees a status. */
const ONLY_DIGITS = /^\s*\d[\d\s+]*$/;
/** An address with a scheme, or with a login before it. */
const ADDRESS = /:\/\/|@/;

function firstKnown(...keys: string[]): StringKey | undefined {
  return keys.find(isStringKey);
}

/** Fills in `{value}`, cut to the room that the rest of the string leaves. */
function withValue(key: StringKey, kind: Sample['kind'], written: string, t: Translate): string {
  const room = MAX_CHARACTERS - t(key, { value: '' }).length;
  if (kind === 'text') return t(key, { value: quoted(written, room) });
  return t(key, { value: written.length > room ? `${written.slice(0, room - 1)}…` : written });
}

/** Names the setting and never its value, which may be a code, a password or a broker's address. */
function settingText(details: ErrorDetails, nodeType: string, t: Translate): string | undefined {
  const { property = '' } = details;
  const own = firstKnown(`statusBad_${nodeType}_${property}`, `statusBad_${property}`);
  if (own) return t(own);
  // The rows that Node-RED draws, such as Chip, are in no schema.
  const rowKey = firstKnown(`label_${property}`);
  const label = details.label ?? (rowKey && t(rowKey));
  return label && t('statusBadSetting', { label });
}

function messageText(details: ErrorDetails, nodeType: string, t: Translate): string | undefined {
  const { argument, sample, neededValue } = details;
  if (neededValue) return t('statusSetValue', { value: neededValue });
  if (argument) return t('statusBadArgument', { argument });
  if (!sample) return undefined;
  if (sample.kind === 'nothing') return t('statusNothingSent');
  const key = firstKnown(`statusRefused_${nodeType}`) ?? 'statusRefused';
  if (!('written' in sample)) return t(key, { value: t(`sample_${sample.kind}`) });
  if (sample.kind === 'text' && ONLY_DIGITS.test(sample.written)) return t('statusDigitsRefused');
  if (ADDRESS.test(sample.written)) return t(key, { value: t('sample_address') });
  return withValue(key, sample.kind, sample.written, t);
}

/** For a field, port or key that the chip does not have. */
function unknownNameText({ code, details }: LcdError, t: Translate): string | undefined {
  const key = firstKnown(`statusNamed_${code}`);
  const sample = details?.sample;
  if (!key || !sample) return undefined;
  const isUnnamed = sample.kind === 'nothing' || ('written' in sample && sample.written === '');
  const unnamedKey = firstKnown(`statusUnnamed_${code}`);
  if (isUnnamed) return unnamedKey && t(unnamedKey);
  if (sample.kind !== 'text') return undefined;
  const maybeSecret = ONLY_DIGITS.test(sample.written) || ADDRESS.test(sample.written);
  return maybeSecret ? undefined : withValue(key, sample.kind, sample.written, t);
}

function exactText(error: LcdError, nodeType: string, t: Translate): string | undefined {
  const { code, details = {} } = error;
  if (details.clash) return t(`statusClash_${details.clash.kind}`);
  if (code === 'BAD_SETTING') return settingText(details, nodeType, t);
  if (code === 'BAD_PAYLOAD') return messageText(details, nodeType, t);
  return unknownNameText(error, t);
}

/**
 * What a status says of an error: the setting or value at fault if the error names one, and else
 * the string for its code. A string whose key has the node's type in it comes before the general one.
 */
export function failureText(error: LcdError, nodeType: string, t: Translate): string {
  const general = firstKnown(`status_${error.code}`);
  return exactText(error, nodeType, t) ?? (general ? t(general) : error.code);
}
