import { modelNamed } from '../../../lib/chips/models';
import type { AddressMap } from '../../../lib/model/address';
import type { HeaderSignal } from '../../../lib/model/board';
import { type ChipModel, lineOf } from '../../../lib/model/chip';
import { portsOf, powerPinsOf } from '../../../lib/model/facts';
import type { Key } from '../../../lib/model/key-settings';
import { range } from '../../../lib/values/basic';
import { ledsOf } from '../../editor/glass-view';
import { t } from '../../editor/red';
import type { ChipView } from '../../shared/admin-api';
import type { CheckStep } from './check-step';
import { blankStep, drivingSteps } from './glass-steps';
import { correctionRemedies, wholeWritesRemedies } from './remedies';

function inhibitAdvice(model: ChipModel): string[] {
  const line = lineOf(model, 'inhibitPin');
  return line ? [t('adviceInhibit', { inhibit: line.pin })] : [];
}

const isOnI2c = ({ i2cAddresses }: ChipModel): boolean => i2cAddresses !== undefined;

/** What may be wrong beyond the wires themselves. */
export function signalAdvice(model: ChipModel): string {
  return t(isOnI2c(model) ? 'adviceI2c' : 'adviceSpeed');
}

export function allSegmentsQuestion(model: ChipModel): string {
  return t(ledsOf(model) ? 'checkAllLeds' : 'checkAll');
}

function dataAdvice(model: ChipModel, clock: string, dataIn: string): string {
  if (isOnI2c(model)) return t('adviceI2cWires', { clock, dataIn });
  const mayUseSpi = model.protocol.transports.includes('spi');
  return t(mayUseSpi ? 'adviceData' : 'adviceGpioWires', { clock, dataIn });
}

/** A board's header may have other names for the chip's pins. */
export function wireAdvice(
  model: ChipModel,
  labelOf: (signal: HeaderSignal) => string | undefined = () => undefined,
): string[] {
  const { clock, data } = model.pinNames;
  const wires = dataAdvice(model, labelOf('clock') ?? clock, labelOf('data') ?? data);
  const line = lineOf(model, 'enablePin');
  if (!line) return [wires];
  const enable = labelOf('enablePin') ?? line.pin;
  return [t(line.spiPin ? 'adviceChipSelect' : 'adviceEnable', { enable }), wires];
}

function faintAdvice(model: ChipModel): string {
  if (ledsOf(model)) return t('adviceDimLeds');
  return t(model.contrast ? 'adviceContrast' : 'adviceDuty');
}

function allSegmentsAdvice(model: ChipModel): string[] {
  const pinsTo = (isGround: boolean): string =>
    powerPinsOf(model)
      .filter(({ to }) => (to === 'ground') === isGround)
      .map(({ name }) => name)
      .join(', ');
  return [
    t('adviceSupply', { supplies: pinsTo(false), grounds: pinsTo(true) }),
    ...wireAdvice(model),
    ...inhibitAdvice(model),
    signalAdvice(model),
    faintAdvice(model),
    t('adviceSomeMissing'),
  ];
}

function commonStep(chip: ChipView, addresses: AddressMap, common: number): CheckStep {
  const name = addresses.commonName(common);
  return {
    id: name,
    name,
    question: t('checkCommon', { name }),
    advice: [
      t('adviceCommonOpen', { name }),
      t('adviceCommonSwapped'),
      t('adviceCommonShorted', { name }),
      t('adviceSegmentOpen'),
    ],
    remedies: correctionRemedies(chip, 'noFc3'),
    lit: chip.freePins.map((pin) => addresses.indexOf(pin, common)),
  };
}

/** A change of brightness shows only on what is lit. */
export function brightnessStep(
  { name, port }: ChipView['ports'][number],
  lit: number[],
): CheckStep {
  return {
    id: port,
    name,
    port,
    lit,
    question: t('checkBrightness'),
    advice: [t('adviceBrightness')],
  };
}

function portStep(chip: ChipView, { name, port, mode }: ChipView['ports'][number]): CheckStep {
  const model = modelNamed(chip.model);
  const spec = portsOf(model).find((each) => each.name === port);
  // Only a port that could dim needs its PG bit to switch, so only that one shows where the bit is.
  const showsPgBit = mode === 'gpo' && spec?.modes.includes('pwm');
  const advice = spec?.isOpenDrain
    ? [t('adviceLed', { port })]
    : [t('advicePortSwing', { port }), t('adviceTransistor')];
  return {
    id: `${port} (${mode})`,
    name,
    port,
    lit: [],
    question: t('checkPort', { name }),
    advice: [...advice, ...inhibitAdvice(model)],
    remedies: [
      ...(showsPgBit ? correctionRemedies(chip, 'pgFirst') : []),
      ...wholeWritesRemedies(chip),
    ],
  };
}

function keyAdvice(model: ChipModel, { row }: Key): string[] {
  if (model.protocol.hasTwoWayData)
    return [
      t('circuit_pullUp', { pin: model.pinNames.data }),
      t('adviceTwoWay', { data: model.pinNames.data }),
    ];
  const dataOut = lineOf(model, 'sdoPin')?.pin ?? '';
  return [
    t('circuit_pullUp', { pin: dataOut }),
    t('adviceKeyWire', { dataOut }),
    t('adviceKeyRows', { row }),
    t('adviceWrongKey'),
  ];
}

function keyStep(model: ChipModel, key: Key): CheckStep {
  return {
    id: 'keys',
    name: t('checkKeyName'),
    question: t('checkKey'),
    advice: keyAdvice(model, key),
    lit: [],
    waitsForKey: true,
  };
}

export function checkStepsFor(chip: ChipView, addresses: AddressMap): CheckStep[] {
  const model = modelNamed(chip.model);
  const commons = chip.commons > 1 ? range(0, chip.commons - 1) : [];
  const everything = addresses.indexesOf(chip.freePins);
  return [
    ...(ledsOf(model) ? [] : [blankStep(chip)]),
    {
      id: 'all segments',
      name: t('checkAllName'),
      question: allSegmentsQuestion(model),
      advice: allSegmentsAdvice(model),
      remedies: [...correctionRemedies(chip, 'enableFirst'), ...correctionRemedies(chip, 'noFc3')],
      lit: everything,
    },
    ...commons.map((common) => commonStep(chip, addresses, common)),
    ...drivingSteps(chip, addresses),
    ...chip.ports
      .filter(({ mode }) => mode !== 'external-pwm')
      .map((port) => (ledsOf(model) ? brightnessStep(port, everything) : portStep(chip, port))),
    ...chip.keys.slice(0, 1).map((key) => keyStep(model, key)),
  ];
}
