import type { ChipModel } from '../../../lib/model/chip';
import type { Correction } from '../../../lib/model/wires';
import { asText } from '../../editor/dom';
import { choicesOf, type Section } from '../../editor/form-spec';
import { modelHas, modelOf } from './context';

export function correctionsOf({ protocol }: ChipModel): Correction[] {
  return (protocol.corrections ?? []).map(({ name }) => name);
}

const hasCorrections = modelHas((model) => correctionsOf(model).length > 0);

export const correctionsSection: Section = {
  title: 'label_corrections',
  isOffered: hasCorrections,
  isCollapsed: (values) => asText(values.corrections) === '',
  items: [
    {
      name: 'corrections',
      isList: true,
      choices: (values) => choicesOf('corrections', correctionsOf(modelOf(values))),
      isOffered: hasCorrections,
      resetsWhenHidden: true,
    },
  ],
};
