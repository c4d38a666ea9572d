import { LcdError } from '../../../lib/base/errors';
import { GESTURE_SCHEMA, readGestureSettings } from '../../../lib/features/keys/options';
import type { Stored } from '../../../lib/values/basic';
import { defineFlowNode, keysOfChip } from '../../chip/editor/users';
import { asText } from '../../editor/dom';
import { isEnvReference } from '../../editor/environment';
import { foldedSection, type FormSpec } from '../../editor/form-spec';
import { listOf } from '../../editor/inputs';
import { t } from '../../editor/red';

const asksFor =
  (...events: string[]) =>
  (values: Stored): boolean =>
    isEnvReference(values.events) || listOf(values.events).some((event) => events.includes(event));

function checkKeyscanIn(values: Stored): void {
  const keys = keysOfChip(values);
  if (keys?.length === 0)
    throw new LcdError('BAD_SETTING', t('chipHasNoKeys'), { property: 'chip' });
  readGestureSettings(keys ? values : { ...values, keys: '' }, keys ?? []);
}

function keysHint(values: Stored): string {
  return t('keysHint', {
    names:
      keysOfChip(values)
        ?.map(({ name }) => name)
        .join(', ') ?? '',
  });
}

const form: FormSpec = {
  schema: GESTURE_SCHEMA,
  check: checkKeyscanIn,
  sections: [
    { items: ['events', { name: 'keys', hint: keysHint }] },
    foldedSection('sectionTiming', [
      { name: 'doubleMs', isOffered: asksFor('double') },
      { name: 'holdMs', isOffered: asksFor('click', 'hold', 'repeat') },
      { name: 'repeatMs', isOffered: asksFor('repeat') },
      { name: 'chordMs', isOffered: asksFor('chord') },
    ]),
  ],
};

export default defineFlowNode({
  order: 40,
  options: { inputs: 0, outputs: 1, paletteLabel: 'keyscan-in' },
  form,
  label: (node) => asText(node.keys) || 'keyscan-in',
});
