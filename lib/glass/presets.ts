import { modelNamed } from '../chips/models';
import { CHIP_DEFAULTS, defaultCommons } from '../chips/settings';
import { checkChoice, range } from '../values/basic';
import type { GlassLayout } from './format';
import { type ImportOptions, type Reading, readPinTable } from './import';
import { readChoices } from './import/choices';
import { plain } from './import/words';

/** A pin of the glass, and its segments from the first common to the last. */
type PresetPin = readonly [pin: number, segments: string];

interface Preset {
  title: string;
  source: string;
  /** Digits count from 1 at the left, and strokes have this project's names. */
  pins: (commons: number) => PresetPin[];
  /** Fits any duty. The others have four commons. */
  isPlain?: boolean;
  bars?: string[];
  /** The number of its first common. Left out for 1. */
  firstCommon?: 0;
  /** The glass's pin for each common, from the first on, where its source gives them. */
  commonPins?: number[];
  /** The voltage that it is made for, where its source says so. */
  volts?: number;
}

/** `pins` gives one digit's pins, where # stands for its number. */
const perDigit = (count: number, pins: (digit: number) => PresetPin[]): PresetPin[] =>
  range(1, count).flatMap((digit) =>
    pins(digit).map(([pin, segments]): PresetPin => [pin, segments.replaceAll('#', String(digit))]),
  );

function plainDigits(count: number): Preset {
  const names = range(1, count).flatMap((digit) => [
    ...[...'abcdefg'].map((stroke) => digit + stroke),
    digit === count ? '2colon' : `${digit}dp`,
  ]);
  return {
    title: `Plain ${count} digits`,
    source:
      "This project's own order: a to g and the dot of each digit in turn, with a colon in place of the last dot",
    isPlain: true,
    pins: (commons) =>
      range(1, Math.ceil(names.length / commons)).map((pin) => [
        pin,
        names.slice((pin - 1) * commons, pin * commons).join(' '),
      ]),
  };
}

export const PRESETS = {
  'plain-4': plainDigits(4),
  'plain-6': plainDigits(6),
  'plain-8': plainDigits(8),
  'lumex-lcd-s401m16kr': {
    title: 'Lumex LCD-S401M16KR (4 digits)',
    source: 'nxp-mcuxpresso/mcux-sdk',
    firstCommon: 0,
    commonPins: [1, 2, 3, 4],
    pins: () =>
      perDigit(4, (digit) => [
        [2 * digit + 3, '#d #e #g #f'],
        [2 * digit + 4, `${digit === 4 ? '2colon' : '#dp'} #c #b #a`],
      ]),
  },
  gdc04212: {
    title: 'Good Display GDC04212 (4 digits, 3 V)',
    source: "Good Display's drawing",
    commonPins: [1, 2, 3, 4],
    volts: 3,
    pins: () =>
      perDigit(4, (digit) => [
        [2 * digit + 3, `#f #g #e ${['1dp', '2colon', '2dp', '3dp'][digit - 1]}`],
        [2 * digit + 4, '#a #b #c #d'],
      ]),
  },
  'ht1621-6digit-battery': {
    title: 'The glass of the usual hobby module (6 digits, battery)',
    source: 'petrkr/SegLCDLib and valerionew/ht1621-7-seg',
    firstCommon: 0,
    bars: ['battery'],
    pins: () =>
      perDigit(6, (digit) => [
        [12 - 2 * digit, `${digit > 3 ? `${digit - 1}dp` : `battery${4 - digit}`} #c #b #a`],
        [13 - 2 * digit, '#d #e #g #f'],
      ]),
  },
  'stc-demo-6digit': {
    title: 'STC demo board (6 digits, two colons)',
    source: 'an STC demo program',
    firstCommon: 0,
    commonPins: [16, 15, 14, 13],
    pins: () =>
      perDigit(6, (digit) => [
        [2 * digit - 1, `#f #g #e ${['-', '2colon', '2dp', '4colon', '4dp', '5dp'][digit - 1]}`],
        [2 * digit, '#a #b #c #d'],
      ]),
  },
  'vim-878': {
    title: 'Varitronix VIM-878 (8 characters, 14 segments)',
    source: 'h4ctar/retro-gauge',
    firstCommon: 0,
    commonPins: [17, 18, 19, 20],
    pins: () =>
      perDigit(8, (digit) => [
        [2 * digit - 1, '#d #e #f #apostrophe'],
        [2 * digit, '#n #g2 #k #j'],
        [37 - 2 * digit, '#dp #c #b #a'],
        [38 - 2 * digit, '#m #l #g1 #h'],
      ]),
  },
  'gh08172t-stm32-discovery': {
    title: 'GH08172T of the STM32 Discovery boards (6 characters, 14 segments, bar)',
    source: 'zephyrproject-rtos/zephyr',
    firstCommon: 0,
    commonPins: [16, 15, 14, 13],
    bars: ['bar'],
    pins: () =>
      perDigit(6, (digit) => [
        [2 * digit - 1, '#e #d #m #n'],
        [2 * digit, `#g2 #c ${['bar3 bar2', 'bar1 bar0'][digit - 5] ?? '#colon #dp'}`],
        [29 - 2 * digit, '#b #a #k #j'],
        [30 - 2 * digit, '#g1 #f #l #h'],
      ]),
  },
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof PRESETS;
export const PRESET_NAMES = Object.keys(PRESETS) as PresetName[];

/** Plain digits fit any duty. */
export function isPlainPreset(name: string): boolean {
  const presets: Record<string, Preset> = PRESETS;
  return presets[name].isPlain === true;
}

export type PresetOptions = Pick<
  ImportOptions,
  'model' | 'commons' | 'ports' | 'keyRows' | 'externalClock' | 'wiring'
>;

/** Any number gives a table of a sane size here, so that the importer can refuse a bad one clearly. */
function plainCommons(model: unknown, commons: unknown): number {
  const asked = Math.min(5, Math.ceil(Number(commons)));
  return asked || defaultCommons(modelNamed(model ?? CHIP_DEFAULTS.model));
}

function presetNamed(name: unknown): Preset {
  return PRESETS[checkChoice('BAD_SETTING', 'The preset', name, PRESET_NAMES)];
}

export function presetVolts(name: string): number | undefined {
  return presetNamed(name).volts;
}

function tableOf({ pins, firstCommon, commonPins = [] }: Preset, commonCount: number): string {
  const names = range(0, commonCount - 1).map((common) => `COM${common + (firstCommon ?? 1)}`);
  const rows = [
    ['pin', ...names],
    ...commonPins.map((pin, own) => [
      pin,
      ...names.map((name, common) => (common === own ? name : '')),
    ]),
    ...pins(Math.max(1, commonCount)).map(([pin, segments]) => [pin, ...segments.split(' ')]),
  ];
  return rows.map((row) => row.join(',')).join('\n');
}

/** A preset goes through the importer, so it is wired to a chip exactly as a table is. */
function readAsTable(preset: Preset, options: PresetOptions): Reading {
  const { model, commons, ports, keyRows, externalClock, wiring } = options;
  const table = tableOf(preset, preset.isPlain ? plainCommons(model, commons) : 4);
  const reading = readPinTable(table, {
    model,
    commons,
    ports,
    keyRows,
    externalClock,
    wiring,
    bars: preset.bars,
    digitOrder: 'left-to-right',
    lettering: 'adafruit',
  });
  const origin = preset.isPlain
    ? `${preset.source}.`
    : `Pin table model-transcribed from ${preset.source}.`;
  const source = `${preset.title}. ${origin} Not tried on the glass itself.`;
  const rating = preset.volts === undefined ? {} : { volts: preset.volts };
  return { ...reading, glass: { ...reading.glass, source, ...rating } };
}

/** Its commons are named as on the glass. */
export function readPreset(name: unknown, options: PresetOptions): Reading {
  return readAsTable(presetNamed(name), options);
}

/**
 * A ready-made glass, wired to the chip's free segment pins in order.
 * In `wiring` the glass's commons count from COM1, unless it names a COM0.
 */
export function presetGlass(name: PresetName, options: PresetOptions = {}): GlassLayout {
  const preset = presetNamed(name);
  const namesCom0 = readChoices('wiring', options.wiring).has(plain('COM0'));
  return readAsTable(namesCom0 ? preset : { ...preset, firstCommon: undefined }, options).glass;
}
