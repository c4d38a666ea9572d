import { CHIP_SCHEMA } from '../../../lib/chips/settings';
import type { ChipModel, ChipSettings } from '../../../lib/model/chip';
import { safeContrastSteps, stepAtPercent } from '../../../lib/model/contrast';
import { DRIVE_CURRENTS } from '../../../lib/model/facts';
import { BLINK_RATES_HZ } from '../../../lib/model/rates';
import type { Correction } from '../../../lib/model/wires';
import { type Stored, toSwitch } from '../../../lib/values/basic';
import { asText, plainChoices } from '../../editor/dom';
import { choicesOf, type Section, someChoices } from '../../editor/form-spec';
import { t } from '../../editor/red';
import { modelHas, modelOf, settingsOf } from './context';

/** A hint that needs valid settings, and is empty until there are some. */
function hintFrom(describe: (settings: ChipSettings) => string): (values: Stored) => string {
  return (values) => {
    const settings = settingsOf(values);
    return settings ? describe(settings) : '';
  };
}

function rateHint(hertz: number | undefined): string {
  return hertz === undefined ? '' : t('nearestRate', { hertz: Number(hertz.toPrecision(4)) });
}

function contrastHint({ model, vdd, initialContrast }: ChipSettings): string {
  const steps = safeContrastSteps(model, vdd);
  return t('contrastHint', {
    volts: stepAtPercent(steps, initialContrast).volts.toFixed(2),
    count: steps.length,
  });
}

function clockHint(values: Stored): string {
  const { pinName = '', feedsOnlyPwm } = modelOf(values).externalClock ?? {};
  return t(feedsOnlyPwm ? 'clkinHint' : 'oscHint', { pin: pinName });
}

const frameRateHint = hintFrom((settings) =>
  rateHint(settings.model.frameRatesHz?.(settings)[settings.frameRateCode]),
);
const pwmRateHint = hintFrom((settings) =>
  rateHint(settings.model.pwm?.ratesHz(settings)[settings.pwmRateCode]),
);

export const driveSection: Section = {
  title: 'sectionDrive',
  isCollapsed: () => true,
  items: [
    {
      name: 'initialContrast',
      isOffered: modelHas(({ contrast }) => contrast),
      hint: hintFrom(contrastHint),
    },
    {
      name: 'bias',
      choices: (values) => someChoices(CHIP_SCHEMA.bias, modelOf(values).biases),
      isOffered: modelHas(({ biases }) => biases.length > 1),
      resetsWhenHidden: true,
    },
    { name: 'inversion', isOffered: modelHas((model) => model.hasInversionChoice) },
    {
      name: 'driveCurrent',
      choices: (values) =>
        someChoices(CHIP_SCHEMA.driveCurrent, modelOf(values).driveCurrents ?? DRIVE_CURRENTS),
      isOffered: modelHas((model) => model.driveCurrents),
    },
    {
      name: 'frameRateHz',
      isOffered: modelHas((model) => model.frameRatesHz !== undefined),
      hint: frameRateHint,
    },
    {
      name: 'pwmRateHz',
      isOffered: modelHas(({ pwm }) => pwm?.hasRateChoice),
      hint: pwmRateHint,
    },
    {
      name: 'pwmBits',
      isOffered: modelHas(({ pwm }) => pwm?.bitChoices),
      hint: pwmRateHint,
    },
    {
      name: 'externalClock',
      isOffered: modelHas((model) => model.externalClock),
      resetsWhenHidden: true,
      hint: clockHint,
    },
    { name: 'externalClockHz', isOffered: (values) => toSwitch(values.externalClock) !== false },
    { name: 'blinkRateHz', choices: () => plainChoices(BLINK_RATES_HZ) },
  ],
};

export function correctionsOf({ protocol }: ChipModel): Correction[] {
  return (protocol.corrections ?? []).map(({ name }) => name);
}

const hasCorrections = modelHas((model) => correctionsOf(model).length > 0);

export const correctionsSection: Section = {
  title: 'sectionCorrections',
  isOffered: hasCorrections,
  isCollapsed: (values) => asText(values.corrections) === '',
  items: [
    {
      name: 'corrections',
      choices: (values) => choicesOf('corrections', correctionsOf(modelOf(values))),
      isOffered: hasCorrections,
      resetsWhenHidden: true,
    },
  ],
};
