import { hexByte } from '../base/bits';
import { badSetting, forProperty } from '../base/errors';
import { AddressMap } from '../model/address';
import type { Board } from '../model/board';
import { type ChipModel, type ChipSettings, type CorrectionSpec, lineOf } from '../model/chip';
import { type ChipFacts, DRIVE_CURRENTS, type RateSettings } from '../model/facts';
import { keyRowChoices, keysInUse, readKeys } from '../model/key-settings';
import { claimPins, SegmentSpace } from '../model/pin-claims';
import { readPorts } from '../model/port-settings';
import { BLINK_RATES_HZ, nearestIndex } from '../model/rates';
import type { LineProperty } from '../model/wires';
import { SettingsReader } from '../values/settings-reader';
import { DELAY_SECONDS, isBlank, PERCENT, type Stored } from '../values/basic';
import { DEFAULT_MODEL, modelNamed } from './models';

export const CHIP_DEFAULTS = {
  board: '',
  model: DEFAULT_MODEL.name,
  commons: 4,
  bias: 3,
  inversion: 'line',
  frameRateHz: 80,
  pwmRateHz: 600,
  vdd: 5,
  initialContrast: 100,
  externalClock: false,
  externalClockHz: 600_000,
  driveCurrent: 'normal',
  pwmBits: 8,
  blinkRateHz: 2,
  i2cAddress: '',
  enablePin: '',
  sdoPin: '',
  inhibitPin: '',
  ports: [],
  keyRows: 0,
  keyNames: {},
  keyDiodes: false,
  keyPollMs: 50,
  wakeRows: '',
  standbySeconds: 0,
  swallowWakeKey: false,
  glass: '',
  refreshSeconds: 5,
  partialWrites: true,
  corrections: [],
  onStop: 'blank',
} as const;

type ChipReader = SettingsReader<keyof typeof CHIP_DEFAULTS>;

const RATE_HZ = { min: 0.1, max: 100_000 };

/** Four, or on a part that cannot drive four, as many as it can. */
export function defaultCommons({ commons }: ChipFacts): number {
  return commons.includes(CHIP_DEFAULTS.commons) ? CHIP_DEFAULTS.commons : Math.max(...commons);
}

function readExternalClockHz(read: ChipReader, model: ChipFacts): number | undefined {
  if (!read.flag('externalClock')) return undefined;
  if (!model.externalClock)
    throw badSetting(
      'externalClock',
      true,
      `false, since the ${model.name} has no setting for one`,
    );
  return read.number('externalClockHz', model.externalClock.hz);
}

function readHostPins(read: ChipReader, model: ChipModel): Pick<ChipSettings, LineProperty> {
  const pinOf = (property: LineProperty, name: string): number | undefined => {
    const gpio = read.pin(property);
    if (gpio === undefined || lineOf(model, property)) return gpio;
    throw badSetting(property, gpio, `empty, since the ${model.name} has no ${name} pin`);
  };
  return {
    enablePin: pinOf('enablePin', 'enable'),
    sdoPin: pinOf('sdoPin', 'SDO'),
    inhibitPin: pinOf('inhibitPin', 'INHb'),
  };
}

/** The ways to write one address: `113`, `0x71` and `71h`. */
function spellingsOf(address: number): string[] {
  const hex = address.toString(16);
  return [String(address), `0x${hex}`, `${hex}h`];
}

function readI2cAddress(read: ChipReader, { name, i2cAddresses }: ChipFacts): number | undefined {
  const stored = read.raw('i2cAddress');
  if (isBlank(stored)) return i2cAddresses?.[0];
  if (!i2cAddresses)
    throw badSetting('i2cAddress', stored, `empty, since the ${name} is not on I²C`);
  const written = read.text('i2cAddress').trim().toLowerCase();
  const address = i2cAddresses.find((each) => spellingsOf(each).includes(written));
  if (address === undefined)
    throw badSetting('i2cAddress', stored, i2cAddresses.map(hexByte).join(', '));
  return address;
}

function readWakeRows(read: ChipReader, model: ChipFacts): number | undefined {
  const max = model.keys?.mostWakeRows ?? 1;
  const stored = read.raw('wakeRows');
  if (max === 0 && !isBlank(stored))
    throw badSetting('wakeRows', stored, `empty, since every key wakes the ${model.name}`);
  return read.optionalNumber('wakeRows', { min: 1, max, whole: true });
}

function readStandbySeconds(read: ChipReader, keyRows: number): number {
  const seconds = read.number('standbySeconds', DELAY_SECONDS);
  if (seconds > 0 && keyRows === 0)
    throw badSetting('standbySeconds', seconds, '0, since there is no key to wake the chip');
  return seconds;
}

function readCorrections(read: ChipReader, model: ChipModel): CorrectionSpec[] {
  const offered = model.protocol.corrections ?? [];
  const stored = read.list('corrections');
  if (offered.length === 0 && stored.length > 0)
    throw badSetting('corrections', stored[0], `none, since none concerns the ${model.name}`);
  const names = offered.map(({ name }) => name);
  const chosen = read.choices('corrections', names);
  return offered.filter(({ name }) => chosen.includes(name));
}

/** Checks every stored property of a chip but its glass. Throws on the first that is wrong. */
export function readChipSettings(stored: Stored, board?: Board): ChipSettings {
  const model = modelNamed(new SettingsReader(stored, CHIP_DEFAULTS).raw('model'));
  const read: ChipReader = new SettingsReader(stored, {
    ...CHIP_DEFAULTS,
    commons: defaultCommons(model),
  });
  const rates: RateSettings = {
    commons: read.choice('commons', model.commons),
    externalClockHz: readExternalClockHz(read, model),
    pwmBits: read.choice('pwmBits', [8, 12]),
  };
  const ports = forProperty('ports', () => readPorts(model, read.json('ports')));
  const keyRows = read.choice('keyRows', keyRowChoices(model));
  const keys = keyRows > 0 && board?.keys ? board.keys : keysInUse(model, keyRows);
  const corrections = readCorrections(read, model);
  const frameRateCodes = Math.min(...corrections.map((each) => each.frameRateCodes ?? Infinity));
  const uses = { ...rates, model, ports, keyRows };
  return {
    ...uses,
    board,
    i2cAddress: readI2cAddress(read, model),
    ...readHostPins(read, model),
    space: new SegmentSpace(new AddressMap(model, rates.commons), claimPins(uses)),
    bias: read.choice('bias', model.biases),
    inversion: read.choice('inversion', ['line', 'frame']),
    frameRateCode: nearestIndex(
      model.frameRatesHz?.(rates).slice(0, frameRateCodes) ?? [0],
      read.number('frameRateHz', RATE_HZ),
    ),
    pwmRateCode: nearestIndex(model.pwm?.ratesHz(rates) ?? [0], read.number('pwmRateHz', RATE_HZ)),
    vdd: read.number('vdd', model.supplyVolts),
    initialContrast: read.number('initialContrast', PERCENT),
    driveCurrent: read.choice('driveCurrent', model.driveCurrents ?? DRIVE_CURRENTS),
    blinkRateHz: BLINK_RATES_HZ[nearestIndex(BLINK_RATES_HZ, read.number('blinkRateHz', RATE_HZ))],
    keys: forProperty('keyNames', () => readKeys(keys, read.json('keyNames'))),
    keyDiodes: read.flag('keyDiodes'),
    keyPollMs: read.number('keyPollMs', { min: 1, max: 1000 }),
    wakeRows: readWakeRows(read, model),
    standbySeconds: readStandbySeconds(read, keyRows),
    swallowWakeKey: read.flag('swallowWakeKey'),
    refreshSeconds: read.number('refreshSeconds', DELAY_SECONDS),
    partialWrites: read.flag('partialWrites'),
    corrections: corrections.map(({ name }) => name),
    onStop: read.choice('onStop', ['blank', 'hold']),
  };
}
