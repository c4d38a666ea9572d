import { CODE_DEFAULTS, readCodeOptions } from '../../../lib/layers/code-options';
import { textFieldNamed } from '../../../lib/layers/content';
import { sameKeyError } from '../../../lib/layers/dialogs';
import { isDigitName } from '../../../lib/model/key-settings';
import { isBlank, type Stored, toNumber } from '../../../lib/values';
import {
  defineFlowNode,
  fieldControl,
  glassOfChip,
  keysOfChip,
  siblingsOf,
} from '../../chip/editor/users';
import { plainChoices } from '../../editor/dom';
import { isEnvReference } from '../../editor/environment';
import { type Control, type FormSpec, warningsWidget } from '../../editor/form-spec';
import { t } from '../../editor/red';

/** What Node-RED puts in the box in place of a password that it has stored. */
const STORED_PASSWORD = '__PWRD__';

function checkCode(values: Stored): void {
  const glass = glassOfChip(values);
  const isUnknown = values.codes === STORED_PASSWORD || isEnvReference(values.codes);
  readCodeOptions(values, isUnknown ? '' : values.codes, keysOfChip(values));
  if (glass) textFieldNamed(glass, values.field);
  if (siblingsOf(values, 'rohm-lcd-code').length > 0) throw sameKeyError('0');
}

function keyControl(name: 'enterKey' | 'clearKey'): Control {
  return {
    name,
    choices(values) {
      const names = keysOfChip(values)
        ?.map((key) => key.name)
        .filter((each) => !isDigitName(each));
      return names && plainChoices([...new Set([CODE_DEFAULTS[name], ...names])]);
    },
  };
}

const form: FormSpec = {
  defaults: CODE_DEFAULTS,
  check: checkCode,
  sections: [
    {
      items: [
        { row: 'codes' },
        warningsWidget(({ codes }) => (isBlank(codes) ? [t('noCodesWarning')] : [])),
        fieldControl('field', 'text', 'firstTextField'),
        keyControl('enterKey'),
        keyControl('clearKey'),
        { name: 'timeoutSeconds', unit: 's' },
        { name: 'attempts', isOffered: ({ codes }) => !isBlank(codes) },
        {
          name: 'lockSeconds',
          unit: 's',
          isOffered: ({ codes, attempts }) => !isBlank(codes) && toNumber(attempts) !== 0,
        },
      ],
    },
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
  credentials: { codes: { type: 'password' } },
  form,
  label: () => 'code',
});
