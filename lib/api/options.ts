import type { BoardName } from '../boards/boards';
import type { ModelName } from '../chips/models';
import type { GlassLayout } from '../glass/format';
import type { Correction } from '../model/wires';

// The pages in docs/nodes/ describe each of these options in full.

export interface BusOptions {
  /** Default `simulator`. `gpio` bit-bangs on any pins. */
  transport?: 'simulator' | 'spi' | 'gpio' | 'i2c';
  /** The B of /dev/spidevB.D. Default 0. */
  spiBus?: number;
  /** The D of /dev/spidevB.D. Default 0. */
  spiDevice?: number;
  /** The N of /dev/i2c-N. Default 1. */
  i2cBus?: number;
  /** The clock line of the `gpio` transport. */
  sclPin?: number;
  /** The data line of the `gpio` transport. */
  sdiPin?: number;
  /** From 10000 to 4000000. Default 1000000. A slower chip is clocked at its own limit. */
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
  /** A ready board. It supplies every option that is left out. */
  board?: BoardName;
  /** Default `BU97530KVT-M`. */
  model?: ModelName;
  /** The duty. Default 4, or the most that the chip has. */
  commons?: 1 | 2 | 3 | 4 | 5 | 8;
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
  /** For a part that has a choice: `0x39`, or text such as `'39h'`. By default its lowest. */
  i2cAddress?: number | string;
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
  /** Other readings of the datasheet, as `selfTest` finds them. By default none. */
  corrections?: readonly Correction[];
  /** What `close` does. Default `blank`. */
  onStop?: 'blank' | 'hold';
}
