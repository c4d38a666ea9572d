import { modelNamed } from '../../../lib/chips/models';
import type { AddressMap } from '../../../lib/model/address';
import type { HeaderSignal } from '../../../lib/model/board';
import { type ChipModel, lineOf } from '../../../lib/model/chip';
import { portsOf, powerPinsOf } from '../../../lib/model/facts';
import type { Key } from '../../../lib/model/key-settings';
import { range } from '../../../lib/base/values';
import { ledsOf } from '../../editor/glass-view';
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

const isOnI2c = ({ protocol }: ChipModel): boolean => protocol.address !== undefined;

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

/** A change of brightness shows only on what is lit. */
export function brightnessStep(
  { name, port }: ChipView['ports'][number],
  lit: number[],
): CheckStep {
  return { name, port, lit, question: t('checkBrightness'), advice: [t('adviceBrightness')] };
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
    {
      name: t('checkAllName'),
      question: allSegmentsQuestion(model),
      advice: allSegmentsAdvice(model),
      lit: everything,
    },
    ...commons.map((common) => commonStep(chip, addresses, common)),
    ...chip.ports
      .filter(({ mode }) => mode !== 'external-pwm')
      .map((port) => (ledsOf(model) ? brightnessStep(port, everything) : portStep(model, port))),
    ...chip.keys.slice(0, 1).map((key) => keyStep(model, key)),
  ];
}
