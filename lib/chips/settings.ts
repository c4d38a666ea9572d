import { refusal } from '../errors';
import { DELAY_SECONDS, PERCENT, SettingsReader, type Stored } from '../values';
import { AddressMap } from './address';
import { BU9798KV, DRIVE_CURRENTS } from './bu9798';
import { type Key, readKeys } from './key-settings';
import { commonsChoices, modelNamed } from './models';
import { claimPins, type PinUses, SegmentSpace } from './pin-claims';
import { readPorts } from './port-settings';
import { type Clocking, frameRatesHz, nearestIndex, pwmRatesHz } from './rates';

export const CHIP_DEFAULTS = {
  model: 'BU97530KVT-M',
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
  onStop: 'blank',
} as const;

/** The host's GPIO lines that belong to one chip. */
export interface ChipWiring {
  enablePin: number | undefined;
  sdoPin: number | undefined;
  inhibitPin: number | undefined;
}

export interface ChipSettings extends Clocking, PinUses, ChipWiring {
  space: SegmentSpace;
  bias: number;
  inversion: 'line' | 'frame';
  frameRateCode: number;
  pwmRateCode: number;
  vdd: number;
  initialContrast: number;
  driveCurrent: (typeof DRIVE_CURRENTS)[number];
  blinkRateHz: number;
  keys: readonly Key[];
  keyDiodes: boolean;
  keyPollMs: number;
  /** How many of the last rows can report a key in standby; undefined for all. */
  wakeRows: number | undefined;
  standbySeconds: number;
  swallowWakeKey: boolean;
  refreshSeconds: number;
  partialWrites: boolean;
  onStop: 'blank' | 'hold';
}

const RATE_HZ = { min: 0.1, max: 100_000 };

/** Checks every stored property of a chip but its glass. Throws on the first that is wrong. */
export function readChipSettings(stored: Stored): ChipSettings {
  const read = new SettingsReader(stored, CHIP_DEFAULTS);
  const model = modelNamed(read.raw('model'));
  const clocking: Clocking = {
    model,
    commons: read.choice('commons', commonsChoices(model)),
    externalClockHz: read.flag('externalClock')
      ? read.number('externalClockHz', model.externalClockHz)
      : undefined,
    pwmBits: read.choice('pwmBits', [8, 12]),
  };
  const uses: PinUses = {
    ...clocking,
    ports: readPorts(model, read.json('ports')),
    keyRows: read.number('keyRows', { min: 0, max: model.keys?.rows ?? 0, whole: true }),
  };
  const pinIf = (
    name: 'sdoPin' | 'inhibitPin',
    exists: boolean,
    pinName: string,
  ): number | undefined => {
    const pin = read.pin(name);
    if (pin !== undefined && !exists)
      throw refusal(
        'BAD_SETTING',
        name,
        pin,
        `empty, since the ${model.name} has no ${pinName} pin`,
      );
    return pin;
  };
  const blinkRateHz = read.number('blinkRateHz', RATE_HZ);
  const standbySeconds = read.number('standbySeconds', DELAY_SECONDS);
  if (standbySeconds > 0 && uses.keyRows === 0)
    throw refusal(
      'BAD_SETTING',
      'standbySeconds',
      standbySeconds,
      '0, since there is no key to wake the chip',
    );

  return {
    ...clocking,
    ...uses,
    space: new SegmentSpace(new AddressMap(model, clocking.commons), claimPins(uses)),
    bias: read.choice('bias', model.biases),
    inversion: read.choice('inversion', ['line', 'frame']),
    frameRateCode: nearestIndex(frameRatesHz(clocking), read.number('frameRateHz', RATE_HZ)),
    pwmRateCode: nearestIndex(pwmRatesHz(clocking), read.number('pwmRateHz', RATE_HZ)),
    vdd: read.number('vdd', model.supplyVolts),
    initialContrast: read.number('initialContrast', PERCENT),
    driveCurrent: read.choice('driveCurrent', DRIVE_CURRENTS),
    // Chips that blink in software keep to the BU9798's rates, so a flow looks the same on all.
    blinkRateHz: BU9798KV.blinkRatesHz[nearestIndex(BU9798KV.blinkRatesHz, blinkRateHz)],
    enablePin: read.pin('enablePin'),
    sdoPin: pinIf('sdoPin', model.keys !== undefined, 'SDO'),
    inhibitPin: pinIf('inhibitPin', model.hasInhibit, 'INHb'),
    keys: readKeys(model, uses.keyRows, read.json('keyNames')),
    keyDiodes: read.flag('keyDiodes'),
    keyPollMs: read.number('keyPollMs', { min: 1, max: 1000 }),
    wakeRows: read.optionalNumber('wakeRows', { min: 1, max: model.keys?.rows ?? 1, whole: true }),
    standbySeconds,
    swallowWakeKey: read.flag('swallowWakeKey'),
    refreshSeconds: read.number('refreshSeconds', DELAY_SECONDS),
    partialWrites: read.flag('partialWrites'),
    onStop: read.choice('onStop', ['blank', 'hold']),
  };
}
