import { ADDED_USERS_SETTING, checkUserName } from '../../../lib/features/code/list';
import { CODE_SCHEMA, readCodeSettings } from '../../../lib/features/code/options';
import { textFieldNamed } from '../../../lib/layers/content';
import { isDigitName } from '../../../lib/model/key-settings';
import { isBlank, type Stored, toNumber } from '../../../lib/values/basic';
import { defineFlowNode, fieldControl, glassOfChip, keysOfChip } from '../../chip/editor/users';
import { type Choice, plainChoices } from '../../editor/dom';
import { type Control, foldedSection, type FormSpec } from '../../editor/form-spec';
import { t } from '../../editor/red';
import { CODE_CREDENTIALS, CODE_SLOTS, userChangesOf, USERS_SCHEMA } from '../users';
import { loadStoredState } from './stored-state';
import { isHidden, listedNames, usersWidget } from './users-widget';

const checksCodes = ({ check }: Stored): boolean => check !== 'flow';

function checkCode(values: Stored): void {
  const glass = glassOfChip(values);
  const { added, removed } = userChangesOf(values, values);
  for (const [index, { user }] of added.entries())
    checkUserName(user, `added user ${index + 1}`, ADDED_USERS_SETTING);
  const readable = { added: added.filter(({ digits }) => !isHidden(digits)), removed };
  readCodeSettings(
    values,
    isHidden(values.codes) ? '' : values.codes,
    keysOfChip(values),
    readable,
  );
  if (glass) textFieldNamed(glass, values.field);
}

function keyControl(name: 'enterKey' | 'clearKey'): Control {
  return {
    name,
    choices(values) {
      const names = keysOfChip(values)
        ?.map((key) => key.name)
        .filter((each) => !isDigitName(each));
      return names && plainChoices([...new Set([CODE_SCHEMA[name].default, ...names])]);
    },
  };
}

/** A node that was stored with no Check keeps that as a choice. */
function checkChoices({ check }: Stored): Choice[] {
  const unset = isBlank(check) ? [{ value: '', label: t('choice_check_') }] : [];
  return [...unset, ...(CODE_SCHEMA.check.choices ?? [])];
}

function warningsOf(values: Stored): string[] {
  if (!checksCodes(values)) return [t('passesOnWarning')];
  const hasList = listedNames(values)?.length !== 0;
  const hasCodes = hasList || userChangesOf(values, values).added.length > 0;
  return hasCodes || values.check !== 'codes' ? [] : [t('noCodesWarning')];
}

/** A list that is typed afresh is meant whole, so nobody counts as removed from it. */
function createAdjuster(): (values: Record<string, unknown>) => void {
  let codesBefore: unknown;
  return (values) => {
    const isRetyped = codesBefore !== undefined && values.codes !== codesBefore;
    if (isRetyped) values.removedUsers = [];
    codesBefore = values.codes;
  };
}

const form: FormSpec = {
  schema: { ...CODE_SCHEMA, ...USERS_SCHEMA },
  onOpen: loadStoredState,
  createAdjuster,
  check: checkCode,
  warnings: warningsOf,
  sections: [
    {
      items: [
        { name: 'check', choices: checkChoices },
        usersWidget,
        { row: 'codes', isOffered: checksCodes },
      ],
    },
    foldedSection('sectionFieldAndKeys', [
      fieldControl('field', 'text', 'firstTextField'),
      keyControl('enterKey'),
      keyControl('clearKey'),
    ]),
    foldedSection('sectionWrongCodes', [
      { name: 'attempts', isOffered: checksCodes },
      {
        name: 'lockSeconds',
        isOffered: (values) => checksCodes(values) && toNumber(values.attempts) !== 0,
      },
    ]),
  ],
};

export default defineFlowNode({
  order: 60,
  options: {
    inputs: 1,
    outputs: 2,
    paletteLabel: 'code',
    outputLabels: (index: number) => t(index === 0 ? 'codeAccepted' : 'codeRefused'),
  },
  credentials: CODE_CREDENTIALS,
  widgetCredentials: CODE_SLOTS,
  form,
  label: () => 'code',
});
