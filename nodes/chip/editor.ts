import { BU9798KV, DRIVE_CURRENTS } from '../../lib/chips/bu9798';
import { circuitRulesOf } from '../../lib/chips/circuit-rules';
import { safeContrastSteps, stepAtPercent } from '../../lib/chips/contrast';
import { commonsChoices, MODEL_NAMES } from '../../lib/chips/models';
import { frameRatesHz, pwmRatesHz } from '../../lib/chips/rates';
import { CHIP_DEFAULTS, type ChipSettings } from '../../lib/chips/settings';
import { range, type Stored, toSwitch } from '../../lib/values';
import { asText, type Choice, html, plainChoices } from '../editor/dom';
import { firstBus } from '../editor/flow-node';
import { choicesOf, formHooks, type FormSpec, type Widget } from '../editor/form';
import { type EditorNode, t } from '../editor/red';
import { propertiesOf } from '../editor/validation';
import { checkChip, modelOf, settingsOf } from './context';
import { glassWidget, keepStarterGlass } from './glass-widget';
import { keysWidget } from './keys-widget';
import { portsWidget } from './ports-widget';

const isFrameChip = (values: Stored): boolean => modelOf(values).protocol === 'frames';
const isCommandChip = (values: Stored): boolean => !isFrameChip(values);
const hasKeys = (values: Stored): boolean => isFrameChip(values) && asText(values.keyRows) !== '0';

/** A hint that needs valid settings, and is empty until there are some. */
const fromSettings =
  (describe: (settings: ChipSettings) => string) =>
  (values: Stored): string => {
    const settings = settingsOf(values);
    return settings ? describe(settings) : '';
  };

const rateHint = (hertz: number): string =>
  t('nearestRate', { hertz: Number(hertz.toPrecision(4)) });

function contrastHint({ model, vdd, initialContrast }: ChipSettings): string {
  const steps = safeContrastSteps(model, vdd);
  return t('contrastHint', {
    volts: stepAtPercent(steps, initialContrast).volts.toFixed(2),
    count: steps.length,
  });
}

function keyRowChoices(values: Stored): Choice[] {
  const { rows = 0, columns = 0 } = modelOf(values).keys ?? {};
  const label = (count: number): string =>
    t('keyRowsChoice', {
      count,
      keys: count * columns,
      pins: count === 1 ? `KS${rows}` : `KS${rows - count + 1}–KS${rows}`,
    });
  return range(0, rows).map((count) => ({
    value: count,
    label: count === 0 ? t('noKeys') : label(count),
  }));
}

function circuitWarnings(values: Stored): string[] {
  const settings = settingsOf(values);
  return settings ? circuitRulesOf(settings).map((rule) => t(`circuit_${rule}`)) : [];
}

const circuitRulesWidget: Widget = {
  inputs: circuitWarnings,
  draw: ({ values }) =>
    circuitWarnings(values).map((text) => html('div', { class: 'rohm-warning' }, text)),
};

const spec: FormSpec = {
  defaults: CHIP_DEFAULTS,
  configProperty: 'bus',
  check: checkChip,
  adjust: keepStarterGlass,
  sections: [
    {
      items: [
        { name: 'model', choices: () => plainChoices(MODEL_NAMES) },
        {
          name: 'commons',
          choices: (values) => choicesOf('commons', commonsChoices(modelOf(values))),
        },
        {
          name: 'vdd',
          unit: 'V',
          hint: (values) =>
            t(isFrameChip(values) ? 'vddHint' : 'vlcdHint', { ...modelOf(values).supplyVolts }),
        },
      ],
    },
    { title: 'sectionGlass', items: [glassWidget] },
    { title: 'sectionPorts', items: [portsWidget, circuitRulesWidget] },
    {
      title: 'sectionKeys',
      isOffered: isFrameChip,
      items: [
        { name: 'keyRows', choices: keyRowChoices, isOffered: isFrameChip, resetsWhenHidden: true },
        keysWidget,
        { name: 'keyDiodes', isOffered: hasKeys },
        { name: 'standbySeconds', unit: 's', isOffered: hasKeys, resetsWhenHidden: true },
        {
          name: 'swallowWakeKey',
          isOffered: (values) => hasKeys(values) && asText(values.standbySeconds) !== '0',
        },
        {
          name: 'wakeRows',
          isOffered: hasKeys,
          resetsWhenHidden: true,
          choices: (values) => [
            { value: '', label: t('allRows') },
            ...range(1, Number(values.keyRows) || 0).map((count) => ({
              value: count,
              label: t('lastRows', { count }),
            })),
          ],
        },
      ],
    },
    {
      title: 'sectionWiring',
      items: [
        { name: 'enablePin', hint: (values) => t(isFrameChip(values) ? 'sceHint' : 'csbHint') },
        { name: 'sdoPin', isOffered: isFrameChip, resetsWhenHidden: true },
        {
          name: 'keyPollMs',
          unit: 'ms',
          isOffered: (values) => hasKeys(values) && values.sdoPin === '',
        },
        {
          name: 'inhibitPin',
          isOffered: (values) => modelOf(values).hasInhibit,
          resetsWhenHidden: true,
        },
      ],
    },
    {
      title: 'sectionDrive',
      isCollapsed: true,
      items: [
        { name: 'initialContrast', unit: '%', hint: fromSettings(contrastHint) },
        {
          name: 'bias',
          choices: (values) => choicesOf('bias', modelOf(values).biases),
          isOffered: isFrameChip,
          resetsWhenHidden: true,
        },
        { name: 'inversion', choices: () => choicesOf('inversion', ['line', 'frame']) },
        {
          name: 'driveCurrent',
          choices: () => choicesOf('driveCurrent', DRIVE_CURRENTS),
          isOffered: isCommandChip,
        },
        {
          name: 'frameRateHz',
          unit: 'Hz',
          hint: fromSettings((settings) =>
            rateHint(frameRatesHz(settings)[settings.frameRateCode]),
          ),
        },
        {
          name: 'pwmRateHz',
          unit: 'Hz',
          isOffered: isFrameChip,
          hint: fromSettings((settings) => rateHint(pwmRatesHz(settings)[settings.pwmRateCode])),
        },
        {
          name: 'pwmBits',
          choices: () => choicesOf('pwmBits', [8, 12]),
          isOffered: isCommandChip,
          hint: fromSettings((settings) => rateHint(pwmRatesHz(settings)[0])),
        },
        {
          name: 'externalClock',
          hint: (values) => t(isFrameChip(values) ? 'oscHint' : 'clkinHint'),
        },
        {
          name: 'externalClockHz',
          unit: 'Hz',
          isOffered: (values) => toSwitch(values.externalClock) !== false,
        },
        { name: 'blinkRateHz', unit: 'Hz', choices: () => plainChoices(BU9798KV.blinkRatesHz) },
      ],
    },
    {
      title: 'sectionUpkeep',
      isCollapsed: true,
      items: [
        { name: 'refreshSeconds', unit: 's' },
        { name: 'partialWrites' },
        { name: 'onStop', choices: () => choicesOf('onStop', ['blank', 'hold']) },
      ],
    },
  ],
};

const hooks = formHooks(spec, true);

export const chipEditor = {
  ...hooks,
  properties: propertiesOf(spec.defaults, spec.check),
  oneditsave(this: EditorNode): void {
    hooks.oneditsave.call(this);
    // With no bus chosen the chip goes on the first, or on a new simulated one.
    const selector = document.getElementById('node-config-input-bus') as HTMLSelectElement;
    if (selector.value !== '' && selector.value !== '_ADD_') return;
    const { id } = firstBus();
    selector.append(html('option', { value: id }));
    selector.value = id;
  },
  label(this: EditorNode): string {
    return asText(this.name) || asText(this.model) || CHIP_DEFAULTS.model;
  },
};
