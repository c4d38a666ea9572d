import type { ModelName } from '../chips/models';
import type { GlassLayout } from '../glass/format';
import type { KeyEventName } from '../features/keys/options';

// The exact types of the library's options. Each is a node's property of the same name, and
// docs/nodes.md has the details.

export interface BusOptions {
  /** Default `simulator`. `gpio` bit-bangs on any pins. */
  transport?: 'simulator' | 'spi' | 'gpio';
  /** The B of /dev/spidevB.D. Default 0. */
  spiBus?: number;
  /** The D of /dev/spidevB.D. Default 0. */
  spiDevice?: number;
  /** The clock line of the `gpio` transport. */
  sclPin?: number;
  /** The data line of the `gpio` transport. */
  sdiPin?: number;
  /** From 10000 to the chip's limit. Default 1000000. */
  speedHz?: number;
  /** Default `low`, which is SPI mode 0. */
  clockIdle?: 'low' | 'high';
  /** Default `auto`: sysfs where it works, else the character device. */
  gpioDriver?: 'auto' | 'sysfs' | 'cdev';
  /** A GPIO controller's label. By default a Raspberry Pi's header, or the only one. */
  gpioChip?: string;
  /** The JSON file for what outlives a restart. Each bus needs its own. By default nothing is kept. */
  memoryFile?: string;
}

export interface ChipPortOptions {
  /** The datasheet's name, such as `P1` or `LED1`. */
  port: string;
  /** `gpo` is on or off. By default the port's first mode, which is `pwm` where it has that. */
  mode?: 'pwm' | 'gpo' | 'external-pwm';
  /** Your own name for it. */
  name?: string;
  /** The level at start, in percent. Default 0. */
  initial?: number | boolean;
  /** It goes off after this long, whatever the program does. Default 0, which is never. */
  maxOnSeconds?: number;
}

export interface ChipOptions {
  /** Names the chip in errors. */
  name?: string;
  /** Default `BU97530KVT-M`. */
  model?: ModelName;
  /** The duty. Default 4, or the most that the chip has. */
  commons?: 1 | 2 | 3 | 4 | 5;
  /** The supply that feeds the glass, in volts. Default 5. */
  vdd?: number;
  /** A glass, or its JSON text. Raw addresses work without one. */
  glass?: GlassLayout | string;
  /** The pins that switch or dim something. */
  ports?: readonly ChipPortOptions[];
  /** How many rows of the key matrix are read. Default 0. */
  keyRows?: number;
  /** Names by the datasheet's key number: `{ 26: 'up' }`. */
  keyNames?: Readonly<Record<number, string>>;
  /** Whether every key has a diode, so that none can be a ghost. Default false. */
  keyDiodes?: boolean;
  /** How often SDO is looked at with no `sdoPin`. Default 50. */
  keyPollMs?: number;
  /** How many of the last rows are scanned in standby. By default all. */
  wakeRows?: number;
  /** Standby after this long with no key. Default 0, which is never. */
  standbySeconds?: number;
  /** Whether the press that wakes the chip goes unheard. Default false. */
  swallowWakeKey?: boolean;
  /** The GPIO that is wired to SCE, CE or CSB. */
  enablePin?: number;
  /** The GPIO that is wired to SDO, whose edges announce keys. */
  sdoPin?: number;
  /** The GPIO that is wired to INHb. */
  inhibitPin?: number;
  /** In percent. Default 100. */
  initialContrast?: number;
  /** 3 for 1/3 bias, which is the default, or 2 for 1/2. */
  bias?: 2 | 3;
  /** Default `line`. */
  inversion?: 'line' | 'frame';
  /** The chip runs at its nearest rate. Default 80. */
  frameRateHz?: number;
  /** The chip runs at its nearest rate. Default 600. */
  pwmRateHz?: number;
  /** The resolution of a BU9798's PWM. Default 8. */
  pwmBits?: 8 | 12;
  /** Default `normal`. */
  driveCurrent?: 'save1' | 'save2' | 'normal' | 'high';
  /** Whether a clock is fed to the chip. Default false. */
  externalClock?: boolean;
  /** That clock's rate. Default 600000. */
  externalClockHz?: number;
  /** The nearest of 1.6, 2, 2.6 and 4. Default 2. */
  blinkRateHz?: number;
  /** How often everything is sent again. Default 5; 0 is never. */
  refreshSeconds?: number;
  /** False sends everything on each change. Default true. */
  partialWrites?: boolean;
  /** What `close` does. Default `blank`. */
  onStop?: 'blank' | 'hold';
}

/** What one field can show. Bytes are UTF-8 text, and null is dashes. */
export type FieldValue = string | number | bigint | boolean | Date | Uint8Array | null;

/** A value for one field, or values by field name or address. */
export type DisplayValue = FieldValue | Readonly<Record<string, FieldValue>>;

export interface FormatOptions {
  /** A field's name or a segment's address. By default the first text field. */
  field?: string;
  /** Default `auto`. */
  format?: 'auto' | 'text' | 'number' | 'time' | 'duration';
  /** At most this many. By default as many as the value has. */
  decimals?: number;
  /** For numbers that come as text. Default `auto`. */
  decimalMark?: 'auto' | 'point' | 'comma';
  /** Default `auto`: text left, numbers right. */
  align?: 'auto' | 'left' | 'center' | 'right';
  /** Fills the field with leading zeros. Default false. */
  zeroPad?: boolean;
  /** Shown after a number. */
  unit?: string;
  /** Dashes after this long with no new value. Default 0, which is never. */
  staleSeconds?: number;
  /** What long text does. Default `loop`. */
  scroll?: 'loop' | 'once';
  /** Default 300. */
  scrollStepMs?: number;
  /** At the start of each round. Default 1000. */
  scrollPauseMs?: number;
  /** Shows times from 1 to 12. Default false. */
  hour12?: boolean;
  /** An icon that is lit after noon on a 12-hour time. */
  pmIcon?: string;
  /** Default false. */
  showSeconds?: boolean;
  /** For a running clock. Default true. */
  blinkColon?: boolean;
  /** An IANA name. By default the host's zone. */
  timeZone?: string;
  /** The value at which a bar is empty. Default 0. */
  barMin?: number;
  /** The value at which a bar is full. Default 100. */
  barMax?: number;
  /** Default false. */
  blink?: boolean;
}

export interface ValueOptions extends FormatOptions {
  /** Seconds after which the field goes back to its ordinary value. */
  showFor?: number;
}

/** Home Assistant's light command. */
export interface LightCommand {
  /** By default on, if a brightness is given. */
  state?: 'ON' | 'OFF' | 'TOGGLE';
  /** From 0 to 255. */
  brightness?: number;
  /** From 0 to 100. */
  brightness_pct?: number;
  /** From -255 to 255, added to the present brightness. */
  brightness_step?: number;
  /** From -100 to 100, likewise. */
  brightness_step_pct?: number;
  /** Seconds. */
  transition?: number;
}

/** A percentage, or a word. `on` is the last level above 0. */
export type PortLevel = number | boolean | 'on' | 'off' | 'toggle' | LightCommand;

export interface LevelOptions {
  /** About 2.2 makes an LED dim evenly to the eye. Default 1. */
  gamma?: number;
  /** Seconds to fade. */
  transition?: number;
  /** Seconds after which the port goes back. */
  pulse?: number;
}

/** A percentage, one step either way, or the chip's own code. */
export type ContrastValue = number | 'up' | 'down' | { step: number };

export interface GestureOptions {
  /** Default `['press']`. */
  events?: readonly KeyEventName[];
  /** Names, numbers, or chords like `up+down`. By default all. */
  keys?: readonly (string | number)[];
  /** The keys that no page, notice, menu or code uses, which is the default. */
  hears?: 'free';
  /** The longest wait for a second press. Default 350. */
  doubleMs?: number;
  /** Default 600. */
  holdMs?: number;
  /** Default 150. */
  repeatMs?: number;
  /** How long a chord waits for another key. Default 80. */
  chordMs?: number;
}
