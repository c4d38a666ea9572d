import { modelNamed } from '../../../lib/chips/models';
import { drawGlass } from '../../../lib/glass/drawing/drawing';
import { readGlass } from '../../../lib/glass/format';
import type { AddressMap } from '../../../lib/model/address';
import { safeContrastSteps } from '../../../lib/model/contrast';
import { t } from '../../editor/red';
import type { ChipView } from '../../shared/admin-api';
import type { CheckStep } from './check-step';
import { wholeWritesRemedies } from './remedies';

// The questions about how the glass is driven, which no chip can answer by itself.

/** The supply for a glass that is made for 3 V. */
const LOW_SUPPLY_VOLTS = 3.3;

/** A 3 V glass on 5 V is dark all over, and would pass the step that lights everything. */
export function blankStep(chip: ChipView): CheckStep {
  const model = modelNamed(chip.model);
  const [{ volts: lowestVolts }] = safeContrastSteps(model, chip.vdd);
  const canLowerSupply = chip.vdd > LOW_SUPPLY_VOLTS && model.supplyVolts.min <= LOW_SUPPLY_VOLTS;
  const canLowerContrast = lowestVolts < chip.vdd && chip.setup.initialContrast > 0;
  const cures = [
    t('adviceOverdriven', { volts: chip.vdd }),
    canLowerSupply && t('adviceLowerSupply', { pin: model.pinNames.supply }),
  ];
  const lowerContrast = {
    reason: t('remedyContrastReason', { volts: lowestVolts.toFixed(1) }),
    label: t('remedyContrast'),
    change: () => ({ initialContrast: 0 }),
  };
  return {
    id: 'blank',
    name: t('checkBlankName'),
    question: t('checkBlank'),
    advice: [cures.filter(Boolean).join(' '), t('adviceNotBlank')],
    remedies: canLowerContrast ? [lowerContrast] : [],
    lit: [],
  };
}

/** The lowest segment pin that the glass uses, so that there is something to see. */
function firstDrawnPin(chip: ChipView, addresses: AddressMap): number | undefined {
  const drawnPins = drawGlass(readGlass(chip.glass))
    .fields.flatMap(({ parts }) => parts)
    .flatMap((part) => part.addresses)
    .map((address) => addresses.crossingAt(addresses.parse(address)).pin);
  return chip.freePins.find((pin) => drawnPins.includes(pin));
}

/** The steps that light whole commons look the same in any order of pins, such as with a byte's halves swapped. */
function pinStep(addresses: AddressMap, pin: number): CheckStep {
  const name = addresses.pinName(pin);
  return {
    id: `only ${name}`,
    name,
    question: t('checkCommon', { name }),
    advice: [t('advicePinWire', { name }), t('advicePinOrder')],
    lit: addresses.indexesOf([pin]),
  };
}

function partialWriteStep(chip: ChipView, lit: number[]): CheckStep {
  return {
    id: 'partial writes',
    name: t('checkBlinkName'),
    question: t('checkBlink'),
    advice: [t('adviceBlink')],
    remedies: wholeWritesRemedies(chip),
    lit,
    blinks: true,
  };
}

function refreshStep({ setup, freePins }: ChipView, addresses: AddressMap): CheckStep {
  return {
    id: 'steady through a refresh',
    name: t('checkSteadyName'),
    question: t('checkSteady', { seconds: Math.ceil(setup.refreshSeconds) + 1 }),
    advice: [t('adviceRefresh', { seconds: setup.refreshSeconds }), t('adviceFlicker')],
    lit: addresses.indexesOf(freePins),
  };
}

/** The longest time for which a step asks the user to watch the glass. */
const LONGEST_WATCH_SECONDS = 30;

export function drivingSteps(chip: ChipView, addresses: AddressMap): CheckStep[] {
  const { refreshSeconds, partialWrites } = chip.setup;
  const pin = firstDrawnPin(chip, addresses);
  const steps: CheckStep[] = [];
  if (pin !== undefined) {
    steps.push(pinStep(addresses, pin));
    if (partialWrites && modelNamed(chip.model).protocol.allowsPartialWrites)
      steps.push(partialWriteStep(chip, addresses.indexesOf([pin])));
  }
  if (refreshSeconds > 0 && refreshSeconds <= LONGEST_WATCH_SECONDS)
    steps.push(refreshStep(chip, addresses));
  return steps;
}
