import { describePins } from '../../../lib/model/address';
import { readChipSettings } from '../../../lib/chips/settings';
import { orUndefined } from '../../../lib/base/errors';
import type { KeyMatrixSpec } from '../../../lib/model/facts';
import { keyRowChoices, roleKeyNames } from '../../../lib/model/key-settings';
import { nearestIndex } from '../../../lib/model/rates';
import { isBlank, isRecord, range, type Stored, toNumber } from '../../../lib/values/basic';
import { asText, type Choice } from '../../editor/dom';
import type { Section } from '../../editor/form-spec';
import { t } from '../../editor/red';
import { inEffect, modelHas, modelOf, settledByBoard } from './context';
import { keysWidget } from './keys-widget';

const mayHaveKeys = modelHas(({ keys }) => keys);
const hasWakeRows = modelHas(({ keys }) => keys?.mostWakeRows);

export function usesKeys(values: Stored): boolean {
  return mayHaveKeys(values) && asText(inEffect(values).keyRows) !== '0';
}

function keyRowLabel(count: number, matrix: KeyMatrixSpec): string {
  if (count === 0) return t('noKeys');
  const pins = describePins('KS', matrix.rowsInUse(count));
  return t('keyRowsChoice', { count, keys: count * matrix.columns, pins });
}

function keyRowOptions(values: Stored): Choice[] {
  const model = modelOf(values);
  return keyRowChoices(model).map((count) => ({
    value: count,
    label: model.keys ? keyRowLabel(count, model.keys) : t('noKeys'),
  }));
}

/** A chip that had keys still has some on another model. */
function nearestKeyRows(wanted: unknown, values: Stored): number | undefined {
  const counts = keyRowChoices(modelOf(values)).filter((count) => count > 0);
  return Number(wanted) > 0 ? counts[nearestIndex(counts, Number(wanted))] : 0;
}

function wakeRowOptions(values: Stored): Choice[] {
  const most = Math.min(
    Number(inEffect(values).keyRows) || Infinity,
    modelOf(values).keys?.mostWakeRows ?? 0,
  );
  return [
    { value: '', label: t('allRows') },
    ...range(1, most).map((count) => ({ value: count, label: t('lastRows', { count }) })),
  ];
}

export const keysSection: Section = {
  title: 'sectionKeys',
  isOffered: mayHaveKeys,
  items: [
    {
      name: 'keyRows',
      choices: keyRowOptions,
      nearestTo: nearestKeyRows,
      isOffered: mayHaveKeys,
      isSettled: settledByBoard('keyRows'),
      resetsWhenHidden: true,
    },
    keysWidget,
    { name: 'keyDiodes', isOffered: usesKeys, isSettled: settledByBoard('keyDiodes') },
    { name: 'standbySeconds', isOffered: usesKeys, resetsWhenHidden: true },
    { name: 'swallowWakeKey', isOffered: usesKeys },
    {
      name: 'wakeRows',
      isOffered: (values) => usesKeys(values) && hasWakeRows(values),
      resetsWhenHidden: true,
      choices: wakeRowOptions,
    },
  ],
};

/** When a chip with no keys gets some, the first five are named for their roles. A chip that had keys keeps their names, since its flows may use them. */
export function firstKeysNamer(): (values: Record<string, unknown>) => void {
  let hadKeys: boolean | undefined;
  return (values) => {
    // A board's keys have names already.
    const hasKeys = isBlank(values.board) ? toNumber(values.keyRows) !== 0 : undefined;
    const isUnnamed = isRecord(values.keyNames) && Object.keys(values.keyNames).length === 0;
    if (hasKeys && hadKeys === false && isUnnamed) {
      const { model, keyRows } = values;
      values.keyNames = roleKeyNames(
        orUndefined(() => readChipSettings({ model, keyRows }).keys) ?? [],
      );
    }
    hadKeys = hasKeys;
  };
}
