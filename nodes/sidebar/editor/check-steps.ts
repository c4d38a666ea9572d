import { modelNamed } from '../../../lib/chips/models';
import type { AddressMap } from '../../../lib/model/address';
import { type ChipModel, lineOf } from '../../../lib/model/chip';
import { portsOf, powerPinsOf } from '../../../lib/model/facts';
import type { Key } from '../../../lib/model/key-settings';
import { range } from '../../../lib/base/values';
import { t } from '../../editor/red';
import type { ChipView } from '../../shared/admin-api';

/** One question of the wiring check. */
export interface CheckStep {
  name: string;
  question: string;
  /** What to look at when the answer is no, likeliest first. It names only pins that this chip has. */
  advice: string[];
  lit: number[];
  port?: string;
  waitsForKey?: boolean;
}

function inhibitAdvice(model: ChipModel): string[] {
  const line = lineOf(model, 'inhibitPin');
  return line ? [t('adviceInhibit', { inhibit: line.pin })] : [];
}

function allSegmentsAdvice(model: ChipModel): string[] {
  const { clock, data: dataIn } = model.pinNames;
  const enable = lineOf(model, 'enablePin');
  const pinsTo = (isGround: boolean): string =>
    powerPinsOf(model)
      .filter(({ to }) => (to === 'ground') === isGround)
      .map(({ name }) => name)
      .join(', ');
  return [
    t('adviceSupply', { supplies: pinsTo(false), grounds: pinsTo(true) }),
    ...(enable
      ? [t(enable.spiPin ? 'adviceChipSelect' : 'adviceEnable', { enable: enable.pin })]
      : []),
    t('adviceData', { clock, dataIn }),
    ...inhibitAdvice(model),
    t('adviceSpeed'),
    t(model.contrast ? 'adviceContrast' : 'adviceDuty'),
    t('adviceSomeMissing'),
  ];
}

function commonStep({ freePins }: ChipView, addresses: AddressMap, common: number): CheckStep {
  const name = addresses.commonName(common);
  return {
    name,
    question: t('checkCommon', { name }),
    advice: [
      t('adviceCommonOpen', { name }),
      t('adviceCommonSwapped'),
      t('adviceCommonShorted', { name }),
      t('adviceSegmentOpen'),
    ],
    lit: freePins.map((pin) => addresses.indexOf(pin, common)),
  };
}

function portStep(model: ChipModel, { name, port }: ChipView['ports'][number]): CheckStep {
  const isLed = portsOf(model).find((spec) => spec.name === port)?.isOpenDrain;
  const advice = isLed
    ? [t('adviceLed', { port })]
    : [t('advicePortSwing', { port }), t('adviceTransistor')];
  return {
    name,
    port,
    lit: [],
    question: t('checkPort', { name }),
    advice: [...advice, ...inhibitAdvice(model)],
  };
}

function keyStep(model: ChipModel, { row }: Key): CheckStep {
  const dataOut = lineOf(model, 'sdoPin')?.pin ?? '';
  return {
    name: t('checkKeyName'),
    question: t('checkKey'),
    advice: [
      t('circuit_pullUp', { pin: dataOut }),
      t('adviceKeyWire', { dataOut }),
      t('adviceKeyRows', { row }),
      t('adviceWrongKey'),
    ],
    lit: [],
    waitsForKey: true,
  };
}

export function checkStepsFor(chip: ChipView, addresses: AddressMap): CheckStep[] {
  const model = modelNamed(chip.model);
  const commons = chip.commons > 1 ? range(0, chip.commons - 1) : [];
  return [
    {
      name: t('checkAllName'),
      question: t('checkAll'),
      advice: allSegmentsAdvice(model),
      lit: addresses.indexesOf(chip.freePins),
    },
    ...commons.map((common) => commonStep(chip, addresses, common)),
    ...chip.ports
      .filter(({ mode }) => mode !== 'external-pwm')
      .map((port) => portStep(model, port)),
    ...chip.keys.slice(0, 1).map((key) => keyStep(model, key)),
  ];
}
