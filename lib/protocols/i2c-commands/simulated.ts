import { type Bit, hexByte, packBits, setBit } from '../../base/bits';
import type { ChipOutputs, Circuit, SimulatedPin } from '../../model/simulated';
import type { FieldValues } from '../fields';
import { PinLevelChip, powerOnNoise, type Random } from '../serial/pin-level-chip';
import type { SerialWindow } from '../serial/serial-decoder';
import { type Command, type CommandName, LAST_ADSET_ADDRESS, unpackTransfer } from './codec';
import { FRAME_RATES_HZ, I2C_ADDRESS, type I2cChipSpec } from './spec';

type Registers = Record<Exclude<CommandName, 'ADSET'>, FieldValues>;

/** Eight bits and the acknowledge. */
const CLOCKS_PER_BYTE = 9;
const LEAST_CLOCK_LOW_NS = 1300;
const COM0_BIT = 8;
/** By BLKCTL's code. */
const BLINK_RATES_HZ = [0, 0.5, 1, 2];

const AFTER_RESET: Readonly<Registers> = {
  DISCTL: { rate: 0, frameInversion: 0, current: 2 },
  MODESET: { on: 0, halfBias: 0 },
  ICSET: { upperAddresses: 0, reset: 0, externalClock: 0 },
  BLKCTL: { rate: 0 },
  APCTL: { allOn: 0, allOff: 0 },
};

/** Whether a transfer opens with this chip's address and the bit for a write. */
function isForThisChip({ bits }: SerialWindow): boolean {
  return bits.length >= 8 && packBits(bits.slice(0, 8))[0] === I2C_ADDRESS << 1;
}

/** A simulated chip of the I²C command protocol. START and STOP stand in for an enable line. */
export class I2cCommandChip extends PinLevelChip {
  readonly keys = undefined;
  /** Each register's fields, under the name of the command that sets it. */
  registers: Registers = { ...AFTER_RESET };
  /** One nibble for each address. */
  readonly ram: number[] = [];
  private address = 0;
  private dataLevel: Bit = 1;
  private isPluggedIn = true;

  constructor(
    private readonly spec: I2cChipSpec,
    circuit: Circuit,
  ) {
    super(circuit, 0);
    this.brownOut();
  }

  /** It pulls SDA low from the fall of each byte's eighth clock to the fall of the ninth. */
  get answer(): Bit {
    const { window } = this.serial;
    if (!this.isPluggedIn || !window || !isForThisChip(window)) return 1;
    return window.clockFalls % CLOCKS_PER_BYTE === 0 ? 0 : 1;
  }

  override setPin(pin: SimulatedPin, level: Bit, timeNs: number): void {
    const { serial } = this;
    if (pin === 'clock') serial.setPin(pin, level, timeNs);
    if (pin !== 'data') return;
    const isStartOrStop = serial.clock === 1 && level !== this.dataLevel;
    this.dataLevel = level;
    serial.setPin(pin, level, timeNs);
    if (!isStartOrStop) return;
    // Either one ends the running transfer, and a START opens the next.
    serial.setPin('enablePin', 1, timeNs);
    serial.setPin('enablePin', level, timeNs);
  }

  /** The glass goes blank, and nothing is acknowledged. */
  unplug(): void {
    this.isPluggedIn = false;
    this.brownOut();
  }

  /** It wakes as at power-on: display off, and noise in the RAM. */
  plugIn(): void {
    this.isPluggedIn = true;
  }

  brownOut(): void {
    this.fillRam(powerOnNoise());
    this.reset();
    this.changed.emit();
  }

  scramble(random: Random): void {
    const below = (limit: number): number => Math.floor(random() * limit);
    this.fillRam(random);
    this.address = below(this.spec.ramNibbles);
    this.registers = {
      DISCTL: { rate: below(4), frameInversion: below(2), current: below(4) },
      MODESET: { on: below(2), halfBias: below(2) },
      ICSET: { upperAddresses: below(2), reset: 0, externalClock: below(2) },
      BLKCTL: { rate: below(4) },
      APCTL: { allOn: below(2), allOff: below(2) },
    };
    this.changed.emit();
  }

  outputs(): ChipOutputs {
    const { DISCTL, MODESET, ICSET, BLKCTL, APCTL } = this.registers;
    const { addresses } = this.circuit.space;
    // OSCIN is tied to ground, so the external clock is no clock at all.
    const isDriven = MODESET.on === 1 && APCTL.allOff === 0 && ICSET.externalClock === 0;
    const lit = addresses.blankPicture();
    for (const pin of isDriven ? addresses.pins : []) {
      const nibble = APCTL.allOn === 1 ? 0x0f : this.ram[pin];
      for (let common = 0; common < addresses.commons; common++)
        setBit(lit, addresses.indexOf(pin, common), (nibble & (COM0_BIT >> common)) !== 0);
    }
    const blinkRateHz = BLINK_RATES_HZ[BLKCTL.rate];
    return {
      lit,
      blinking: blinkRateHz > 0 ? lit : addresses.blankPicture(),
      blinkRateHz,
      ports: {},
      driveVolts: this.circuit.vdd,
      frameRateHz: FRAME_RATES_HZ[DISCTL.rate],
      pwmRateHz: undefined,
    };
  }

  protected receive(window: SerialWindow): void {
    if (!this.isPluggedIn || !isForThisChip(window)) return;
    const { bits, shortestLowNs } = window;
    this.requireTime('a low pulse of SCL', shortestLowNs, LEAST_CLOCK_LOW_NS);
    // SCL rises once more after the last byte, ahead of the STOP.
    if (bits.length % CLOCKS_PER_BYTE > 1) this.violate('a transfer ended in the middle of a byte');
    const wholeBytes = bits.slice(CLOCKS_PER_BYTE, bits.length - (bits.length % CLOCKS_PER_BYTE));
    const { commands, data, unknownByte } = unpackTransfer(
      packBits(wholeBytes.filter((_bit, index) => index % CLOCKS_PER_BYTE < 8)),
    );
    for (const command of commands) {
      this.execute(command);
      this.changed.emit();
    }
    this.writeRam(data);
    if (unknownByte !== undefined) this.violate(`unknown command ${hexByte(unknownByte)}`);
  }

  private fillRam(random: Random): void {
    for (let address = 0; address < this.spec.ramNibbles; address++)
      this.ram[address] = Math.floor(random() * 16);
  }

  /** The RAM keeps what it holds. */
  private reset(): void {
    this.registers = { ...AFTER_RESET };
    this.address = 0;
  }

  private execute({ name, fields }: Command): void {
    if (name === 'ADSET') return this.setAddress(fields.address);
    if (name === 'ICSET' && fields.reset === 1) return this.reset();
    if (name === 'ICSET' && fields.externalClock === 1)
      this.violate('the external clock was selected, with OSCIN tied to ground');
    this.registers[name] = fields;
  }

  private setAddress(lowerBits: number): void {
    const { ramNibbles } = this.spec;
    const firstUpperAddress = LAST_ADSET_ADDRESS + 1;
    const isUpper = ramNibbles > firstUpperAddress && this.registers.ICSET.upperAddresses === 1;
    this.address = isUpper ? firstUpperAddress + lowerBits : lowerBits;
    if (this.address < ramNibbles) return;
    this.violate(`the address ${hexByte(this.address)} is beyond the RAM`);
    this.address = 0;
  }

  private writeRam(data: Uint8Array): void {
    const { ramNibbles, wrapsAround } = this.spec;
    const nibbles = [...data].flatMap((byte) => [byte >> 4, byte & 0x0f]);
    if (!wrapsAround && this.address + nibbles.length > ramNibbles)
      this.violate('a write ran past the end of the RAM');
    for (const nibble of nibbles) {
      this.ram[this.address] = nibble;
      this.address = (this.address + 1) % ramNibbles;
    }
    if (nibbles.length > 0) this.changed.emit();
  }
}
