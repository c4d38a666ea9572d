import { range } from '../values/basic';

// What a datasheet says about a part. Whatever is optional here is a capability: a part that lacks
// it is not offered it, does not accept it and does not simulate it.

export interface Bounds {
  min: number;
  max: number;
}

/** One crossing of a segment pin and a common. Commons count from 0 here on every chip. */
export interface Crossing {
  pin: number;
  common: number;
}

/** Where a segment's bit is in the chip's display memory, when it drives this many commons. */
export interface Addressing {
  indexOf(crossing: Crossing, commons: number): number;
  crossingAt(index: number, commons: number): Crossing;
  /** Whether the datasheet calls the bit at index 0 "D1", and so on. */
  hasDNumbers: boolean;
  /** A segment pin that serves as a common instead. */
  pinLostAt?(commons: number): number | undefined;
}

export type PortMode = 'pwm' | 'gpo' | 'external-pwm';

export interface PortSpec {
  name: string;
  /** The segment pin that it replaces, if any. */
  pin?: number;
  /** Using a port also takes every lower-numbered port of its bank. */
  bank: string;
  number: number;
  /** The highest port of the bank that comes along with it, if that is a higher one. */
  takesUpTo?: number;
  modes: readonly PortMode[];
  /** Ports with the same generator always have the same level. */
  generator?: number;
  /** It only pulls to ground, as for an LED. Other ports swing between ground and the supply. */
  isOpenDrain?: boolean;
  /** Its level at the start when a node gives none. Left out for off. */
  initialPercent?: number;
}

export interface KeyMatrixSpec {
  rows: number;
  columns: number;
  /** The chip cannot scan fewer rows than this, other than none. */
  fewestRows: number;
  /** The segment pin that KSn or KIn shares, if it shares one. */
  rowPin(row: number): number | undefined;
  columnPin(column: number): number | undefined;
  /** Standby can scan up to this many of the last rows, or else all of them. 0 if it always scans all. */
  mostWakeRows: number;
  /** Which rows it scans when it has this many. */
  rowsInUse(count: number): number[];
}

export interface ContrastSpec {
  /** The steps are the chip's own codes. Step 0 drives the glass with the whole supply. */
  lastStep: number;
  voltsAt(vdd: number, step: number): number;
  /** The drop is how far the drive is under the supply. */
  isSafe(volts: number, dropVolts: number): boolean;
}

/** The settings that a chip's rates depend on. */
export interface RateSettings {
  commons: number;
  /** Undefined on the internal oscillator. */
  externalClockHz: number | undefined;
  pwmBits: number;
}

export const DRIVE_CURRENTS = ['save1', 'save2', 'normal', 'high'] as const;
export type DriveCurrent = (typeof DRIVE_CURRENTS)[number];

/** The datasheet's names for the pins that every chip has. Its protocol names the others. */
export interface PinNames {
  supply: string;
  clock: string;
  data: string;
}

/** A pin that is tied to something steady. `logic` is the host's 3.3 V. */
export interface PowerPin {
  name: string;
  to: 'supply' | 'logic' | 'ground';
}

export interface ChipFacts {
  name: string;
  maker: string;
  /** Other makers' names for the same part. */
  aliases?: readonly string[];
  /** The parts of one family take the same bytes, so a change among them needs no new start-up. */
  family: string;
  pinNames: PinNames;
  /** Left out where they are only the supply pin and VSS. */
  powerPins?: readonly PowerPin[];
  /** The package's pins from number 1 on, where the datasheet gives numbers. One with two names has both: `S78/COM5`. */
  packagePins?: readonly string[];
  /** What to order it as. Left out where it comes in several packages, or in one that we do not know. */
  packageName?: string;
  /** Left out where these facts are from the maker's own datasheet. */
  datasheet?: 'second-source' | 'none';
  /** The datasheet's lowest supply, where `supplyVolts` allows less. */
  lowestRatedVolts?: number;
  /** Its glass and ports may be on from power-on until it is first written, unless it is inhibited. */
  isUndefinedAtPowerOn?: boolean;
  /** Its power-on reset works only if the supply takes at least this long to rise. */
  leastRiseMs?: number;
  /** The pin of an oscillator that needs a resistor and a capacitor. */
  oscillatorPin?: string;
  pinPrefix: string;
  /** What the datasheet calls the commons, if not COM. An address may use either. */
  commonAlias?: string;
  firstCommon: 0 | 1;
  segmentPins: readonly number[];
  /** The numbers of commons that it can drive, in rising order. */
  commons: readonly number[];
  biases: readonly number[];
  displayBits: number;
  addressing: Addressing;
  supplyVolts: Bounds;
  /** The lowest voltage that an input takes for high. Left out where a 3.3 V host always suits. */
  inputHighVolts?(vdd: number): number;
  maxClockHz: number;
  /** For a part on I²C: the addresses that it can have, in rising order. */
  i2cAddresses?: readonly number[];
  /** The pins that add 1, 2 and 4 to its lowest address when they are tied to the supply. */
  addressPins?: readonly string[];

  ports?: readonly PortSpec[];
  /** The ports that it has when a node lists none, as a node would write them. */
  defaultPorts?: readonly object[];
  /** For segments that shine: the port that dims them. At 0 nothing can be seen. */
  brightnessPort?: string;
  keys?: KeyMatrixSpec;
  contrast?: ContrastSpec;
  pwm?: {
    /** By the chip's rate code. */
    ratesHz(settings: RateSettings): number[];
    hasRateChoice: boolean;
    bitChoices?: readonly number[];
    /** The segment pin that takes a PWM signal from outside. */
    inputPin?: number;
  };
  externalClock?: {
    hz: Bounds;
    pinName: string;
    /** The segment pin that it takes, if any. */
    pin?: number;
    feedsOnlyPwm?: boolean;
  };
  /** By the chip's rate code. */
  frameRatesHz?(settings: RateSettings): number[];
  hasInversionChoice?: boolean;
  driveCurrents?: readonly DriveCurrent[];
  blinksItself?: boolean;
}

/** Like `S1`, `S2`, `S3`. */
export function pinRun(prefix: string, first: number, last: number): string[] {
  return range(first, last).map((number) => `${prefix}${number}`);
}

export function powerPinsOf({ powerPins, pinNames }: ChipFacts): readonly PowerPin[] {
  return (
    powerPins ?? [
      { name: pinNames.supply, to: 'supply' },
      { name: 'VSS', to: 'ground' },
    ]
  );
}

/** How the pins that choose the I²C address must be tied. */
export function addressPinsOf(model: ChipFacts, i2cAddress = 0): PowerPin[] {
  const offset = model.i2cAddresses?.indexOf(i2cAddress) ?? 0;
  const names = model.addressPins ?? [];
  return names.map((name, bit) => ({ name, to: (offset >> bit) & 1 ? 'supply' : 'ground' }));
}

export function hasAddressChoice({ i2cAddresses = [] }: ChipFacts): boolean {
  return i2cAddresses.length > 1;
}

export function packageNumberOf({ packagePins = [] }: ChipFacts, name: string): number | undefined {
  return packagePins.findIndex((names) => names.split('/').includes(name)) + 1 || undefined;
}

export function portsOf(model: ChipFacts): readonly PortSpec[] {
  return model.ports ?? [];
}
