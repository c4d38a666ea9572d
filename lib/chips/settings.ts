import { hexByte } from '../base/bits';
import { badSetting, forProperty } from '../base/errors';
import { AddressMap } from '../model/address';
import type { Board } from '../model/board';
import { type ChipModel, type ChipSettings, type CorrectionSpec, lineOf } from '../model/chip';
import { type ChipFacts, DRIVE_CURRENTS, type DriveCurrent } from '../model/facts';
import { keyRowChoices, keysInUse, readKeys } from '../model/key-settings';
import { claimPins, SegmentSpace } from '../model/pin-claims';
import { readPorts } from '../model/port-settings';
import { BLINK_RATES_HZ, nearestIndex } from '../model/rates';
import type { Correction, LineProperty } from '../model/wires';
import { ANY_NUMBER, isBlank, type Stored } from '../values/basic';
import * as option from '../values/schema';
import { DEFAULT_MODEL, MODEL_SETTING, type ModelName, modelNamed } from './models';

const RATE_HZ = { min: 0.1, max: 100_000 };
const POLL_MS = { min: 1, max: 1000 };
const USUAL_COMMONS = 4;
const ON_STOP_LABELS = { blank: 'Blank, with ports off', hold: 'Hold' };

/** The model narrows some of these further, in `readChipSettings`. */
export const CHIP_SCHEMA = option.defineSchema({
  board: option.unchecked('Board'),
  /** Default `BU97530KVT-M`. */
  model: option.unchecked<ModelName>(MODEL_SETTING.label, DEFAULT_MODEL.name as ModelName),
  /** The duty. Default 4, or the most that the chip has. */
  commons: option.choice('Duty', USUAL_COMMONS, {
    1: 'Static (1 common)',
    2: '1/2 (2 commons)',
    3: '1/3 (3 commons)',
    4: '1/4 (4 commons)',
    5: '1/5 (5 commons)',
    8: '1/8 (8 commons)',
  }),
  /** 3 for 1/3 bias, which is the default, or 2 for 1/2. */
  bias: option.choice('Bias', 3, { 2: '1/2', 3: '1/3' }),
  /** Default `line`. */
  inversion: option.choice('Inversion', 'line', { line: 'Line', frame: 'Frame' }),
  /** The chip runs at its nearest rate. Default 80. */
  frameRateHz: option.number('Frame rate', 80, RATE_HZ, { unit: 'Hz' }),
  /** The chip runs at its nearest rate. Default 600. */
  pwmRateHz: option.number('PWM rate', 600, RATE_HZ, { unit: 'Hz' }),
  /** The supply that feeds the glass, in volts. Default 5. */
  vdd: option.number('Supply', 5, ANY_NUMBER, { unit: 'V' }),
  /** In percent. Default 100. */
  initialContrast: option.percent('Contrast', 100),
  /** Whether a clock is fed to the chip. Default false. */
  externalClock: option.flag('External clock', false),
  /** That clock's rate. Default 600000. */
  externalClockHz: option.unchecked<number>('Clock rate', 600_000, { unit: 'Hz' }),
  /** Default `normal`. */
  driveCurrent: option.choice<DriveCurrent>('Drive current', 'normal', {
    save1: 'Lowest',
    save2: 'Low',
    normal: 'Normal',
    high: 'High (large glasses)',
  }),
  /** The resolution of the PWM, on a part that has a choice. Default 8. */
  pwmBits: option.choice('PWM steps', 8, {
    8: '8 bits',
    12: '12 bits (flickers without an external clock)',
  }),
  /** The nearest of 1.6, 2, 2.6 and 4. Default 2. */
  blinkRateHz: option.number('Blink rate', 2, RATE_HZ, { unit: 'Hz' }),
  /** For a part that has a choice: `0x39`, or text such as `'39h'`. By default its lowest. */
  i2cAddress: option.unchecked<number | string>('I²C address'),
  /** The GPIO that is wired to SCE, CE or CSB. */
  enablePin: option.pin('Enable pin'),
  /** The GPIO that is wired to SDO, whose edges announce keys. */
  sdoPin: option.pin('SDO pin', {
    hint: "A GPIO wired to the chip's SDO (or DO), whose edges announce keys. Empty polls SDO through MISO.",
  }),
  /** The GPIO that is wired to INHb. */
  inhibitPin: option.pin('INHb pin', {
    hint: 'Keeps the glass dark until it has been set up. Empty if INHb is tied high.',
  }),
  ports: option.unchecked<unknown>('Ports', []),
  /** How many rows of the key matrix are read. Default 0. */
  keyRows: option.unchecked<number>('Key rows', 0),
  /** Names by the datasheet's key number: `{ 26: 'up' }`. */
  keyNames: option.unchecked<Readonly<Record<number, string>>>('Key names', {}),
  /** Whether every key has a diode, so that none can be a ghost. Default false. */
  keyDiodes: option.flag('Diodes', false, {
    hint: 'Tick if every key has a diode. Otherwise keys that may be ghosts of three others are held back.',
  }),
  /** How often SDO is looked at with no `sdoPin`. Default 50. */
  keyPollMs: option.number('Poll every', 50, POLL_MS, {
    unit: 'ms',
    hint: 'The longest that a press waits. None is missed, since the chip keeps it.',
  }),
  /** How many of the last rows are scanned in standby. By default all. */
  wakeRows: option.unchecked<number>('Wake rows', '', {
    hint: 'The rows that still report keys in standby.',
  }),
  /** Standby after this long with no key. Default 0, which is never. */
  standbySeconds: option.seconds('Standby after', 0, {
    hint: 'Time without a key press. A key wakes the panel. 0 is never.',
  }),
  /** Whether the press that wakes the chip goes unheard. Default false. */
  swallowWakeKey: option.flag('Swallow press', false, {
    hint: 'The first press on a dark panel sends no message.',
  }),
  glass: option.unchecked<unknown>('Glass'),
  /** How often everything is sent again. Default 5; 0 is never. */
  refreshSeconds: option.seconds('Refresh every', 5, {
    hint: 'Sends everything again, invisibly, which heals a brown-out. 0 is never.',
  }),
  /** False sends everything on each change. Default true. */
  partialWrites: option.flag('Partial writes', true, {
    hint: 'Send only what changed. Untick to send everything on each change.',
  }),
  /** Other readings of the datasheet, as `selfTest` finds them. By default none. */
  corrections: option.list<Correction>('Corrections', {
    hint: "For a chip that differs from our reading of its datasheet. Tick one only if the sidebar's self-test or check offers it: a wrong one can switch a port.",
  }),
  /** What `close` does. Default `blank`. */
  onStop: option.choice('On stop', 'blank', ON_STOP_LABELS, {
    hint: 'What the panel does when Node-RED stops.',
    section: 'sectionUpkeep',
  }),
});

export const CHIP_DEFAULTS = option.defaultsOf(CHIP_SCHEMA);

/** Four, or on a part that cannot drive four, as many as it can. */
export function defaultCommons({ commons }: ChipFacts): number {
  return commons.includes(USUAL_COMMONS) ? USUAL_COMMONS : Math.max(...commons);
}

function readExternalClockHz(stored: Stored, model: ChipFacts): number | undefined {
  const { externalClock, externalClockHz } = CHIP_SCHEMA;
  if (!option.readOption(externalClock, stored)) return undefined;
  if (!model.externalClock)
    throw badSetting(externalClock, true, `false, since the ${model.name} has no setting for one`);
  return option.readOption(externalClockHz, stored, option.numberIn(model.externalClock.hz));
}

function checkHostPins(pins: Pick<ChipSettings, LineProperty>, model: ChipModel): void {
  const check = (property: LineProperty, name: string): void => {
    if (pins[property] === undefined || lineOf(model, property)) return;
    const allowed = `empty, since the ${model.name} has no ${name} pin`;
    throw badSetting(CHIP_SCHEMA[property], pins[property], allowed);
  };
  check('enablePin', 'enable');
  check('sdoPin', 'SDO');
  check('inhibitPin', 'INHb');
}

/** The ways to write one address: `113`, `0x71` and `71h`. */
function spellingsOf(address: number): string[] {
  const hex = address.toString(16);
  return [String(address), `0x${hex}`, `${hex}h`];
}

function readI2cAddress(stored: Stored, { name, i2cAddresses }: ChipFacts): number | undefined {
  const { i2cAddress } = CHIP_SCHEMA;
  if (isBlank(stored.i2cAddress)) return i2cAddresses?.[0];
  if (!i2cAddresses)
    throw badSetting(i2cAddress, stored.i2cAddress, `empty, since the ${name} is not on I²C`);
  const written = option.readOption(i2cAddress, stored, option.asName).trim().toLowerCase();
  const address = i2cAddresses.find((each) => spellingsOf(each).includes(written));
  if (address !== undefined) return address;
  throw badSetting(i2cAddress, stored.i2cAddress, i2cAddresses.map(hexByte).join(', '));
}

function readWakeRows(stored: Stored, model: ChipFacts): number | undefined {
  const { wakeRows } = CHIP_SCHEMA;
  if (isBlank(stored.wakeRows)) return undefined;
  const max = model.keys?.mostWakeRows ?? 1;
  if (max === 0)
    throw badSetting(wakeRows, stored.wakeRows, `empty, since every key wakes the ${model.name}`);
  return option.readOption(wakeRows, stored, option.numberIn({ min: 1, max, whole: true }));
}

function readCorrections(stored: Stored, model: ChipModel): CorrectionSpec[] {
  const { corrections } = CHIP_SCHEMA;
  const offered = model.protocol.corrections ?? [];
  const chosen = option.readOption(corrections, stored);
  if (offered.length === 0 && chosen.length > 0)
    throw badSetting(corrections, chosen[0], `none, since none concerns the ${model.name}`);
  const isOffered = option.oneOf(offered.map(({ name }) => name));
  for (const name of chosen) option.checkOption(corrections, name, isOffered);
  return offered.filter(({ name }) => chosen.includes(name));
}

/** Checks every stored property of a chip but its glass. Throws on the first that is wrong. */
export function readChipSettings(stored: Stored, board?: Board): ChipSettings {
  const model = option.readOption(CHIP_SCHEMA.model, stored, modelNamed);
  const read = <Checked>(name: keyof typeof CHIP_SCHEMA, check: option.Check<Checked>): Checked =>
    option.readOption(CHIP_SCHEMA[name], stored, check);
  // These come first, so that an error lists only what this model allows.
  const narrowed = {
    commons: isBlank(stored.commons)
      ? defaultCommons(model)
      : read('commons', option.oneOf(model.commons)),
    bias: read('bias', option.oneOf(model.biases)),
    vdd: read('vdd', option.numberIn(model.supplyVolts)),
    driveCurrent: read('driveCurrent', option.oneOf(model.driveCurrents ?? DRIVE_CURRENTS)),
    externalClockHz: readExternalClockHz(stored, model),
    i2cAddress: readI2cAddress(stored, model),
    keyRows: read('keyRows', option.oneOf(keyRowChoices(model))),
    wakeRows: readWakeRows(stored, model),
    ports: forProperty('ports', () => readPorts(model, read('ports', option.asJson))),
  };
  const settings = { ...option.readSettings(CHIP_SCHEMA, stored), ...narrowed, model, board };
  const { commons, keyRows, standbySeconds } = settings;
  checkHostPins(settings, model);
  if (standbySeconds > 0 && keyRows === 0)
    throw badSetting(
      CHIP_SCHEMA.standbySeconds,
      standbySeconds,
      '0, since there is no key to wake the chip',
    );
  const keys = keyRows > 0 && board?.keys ? board.keys : keysInUse(model, keyRows);
  const corrections = readCorrections(stored, model);
  const frameRateCodes = Math.min(...corrections.map((each) => each.frameRateCodes ?? Infinity));
  const frameRatesHz = model.frameRatesHz?.(settings).slice(0, frameRateCodes) ?? [0];
  return {
    ...settings,
    space: new SegmentSpace(new AddressMap(model, commons), claimPins(settings)),
    frameRateCode: nearestIndex(frameRatesHz, settings.frameRateHz),
    pwmRateCode: nearestIndex(model.pwm?.ratesHz(settings) ?? [0], settings.pwmRateHz),
    blinkRateHz: BLINK_RATES_HZ[nearestIndex(BLINK_RATES_HZ, settings.blinkRateHz)],
    keys: forProperty('keyNames', () => readKeys(keys, read('keyNames', option.asJson))),
    corrections: corrections.map(({ name }) => name),
  };
}
