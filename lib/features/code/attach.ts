import type { LcdError } from '../../base/errors';
import type { Stored } from '../../values/basic';
import { textFieldNamed } from '../../layers/content';
import { keypadClaims } from '../../panel/claims';
import { type FeatureHost, offerValues } from '../../panel/feature-host';
import { CodeEntry, type CodeEntrySettings } from './code';
import type { UserChanges } from './list';
import { hasHadCodes } from './lock';
import { codeOffer } from './offer';
import { missingCodesError, noCodesError, readCodeSettings } from './options';

export interface CodeCaller extends Pick<CodeEntrySettings, 'onResult'> {
  /** They come apart from the options, since they are secret. */
  codes: unknown;
  users?: UserChanges;
  /** Anything else that shows that the keypad is meant to have codes, in words for an error. */
  signOfCodes?(): string | undefined;
  /** Called before the keys are claimed, if the keypad would refuse every entry. It may throw. */
  onShutAtStart?(reason: LcdError): void;
}

/** Throws if the options are wrong, or the digit keys are taken. */
export function attachCode(host: FeatureHost, options: Stored, caller: CodeCaller): CodeEntry {
  const { id, panel } = host;
  const { layers, glass } = panel.screen;
  const { memory } = panel.home;
  const settings: CodeEntrySettings = {
    ...readCodeSettings(options, caller.codes, panel.keys.list, caller.users),
    field: textFieldNamed(glass, options.field),
    onResult: caller.onResult,
    whyShut() {
      const missingCodes = missingCodesError(settings, hasHadCodes(memory, id));
      if (missingCodes || settings.check || settings.codes.length > 0) return missingCodes;
      const sign = caller.signOfCodes?.();
      return sign === undefined ? undefined : noCodesError(sign);
    },
  };
  const reason = settings.whyShut();
  if (reason) caller.onShutAtStart?.(reason);
  const claims = keypadClaims(settings.digitKeys);
  // A pasted node has no codes, and must not take the keys from one that has.
  if (reason) panel.claims.takeIfUnwanted(host, claims);
  else panel.claims.take(host, claims);
  const entry = host.keep('code', () => new CodeEntry(id, layers, memory, settings));
  if (entry.settings !== settings) entry.reconfigure(settings);
  offerValues(host, codeOffer(entry));
  return entry;
}
