import { hexByte, packBits, setBit } from '../../base/bits';
import type { ChipOutputs, Circuit } from '../../model/simulated';
import { PinLevelChip, powerOnNoise, type Random } from '../serial/pin-level-chip';
import type { SerialWindow } from '../serial/serial-decoder';
import { commandNameOf, type Drive, driveOf, RAM_NIBBLES, readWindow } from './codec';
import { LONGEST_PULSE_NS, SELECT_GAP_NS, SELECT_HOLD_NS, SELECT_SETUP_NS } from './timing';

const COM0_BIT = 8;
const FACTORY_TEST_CODE = 0xe0;

/** A simulated HT1621, without its timer, its buzzer and its reads. */
export class ThreeWireChip extends PinLevelChip {
  readonly keys = undefined;
  readonly answer = 1;
  /** A nibble for each pin, with COM0 in its top bit. */
  readonly ram: number[] = [];
  /** The datasheet gives it no value at power-on. */
  drive: Drive | undefined;
  isOscillating = false;
  isLcdOn = false;
  /** The addresses that still hold what they woke up with. */
  private readonly unwritten = new Set<number>();

  constructor(circuit: Circuit) {
    super(circuit, 0);
    this.brownOut();
  }

  brownOut(): void {
    this.fillRam(powerOnNoise());
    for (let address = 0; address < RAM_NIBBLES; address++) this.unwritten.add(address);
    this.drive = undefined;
    this.powerDown();
    this.changed.emit();
  }

  scramble(random: Random): void {
    this.fillRam(random);
    this.drive = { bias: random() < 0.5 ? 2 : 3, commons: 2 + Math.floor(random() * 3) };
    this.isOscillating = random() < 0.5;
    this.isLcdOn = random() < 0.5;
    this.changed.emit();
  }

  outputs(): ChipOutputs {
    const wired = this.circuit.space.addresses;
    const drivenCommons = this.isOscillating && this.isLcdOn ? (this.drive?.commons ?? 0) : 0;
    const commons = Math.min(drivenCommons, wired.commons);
    const lit = wired.blankPicture();
    for (const pin of wired.pins) {
      for (let common = 0; common < commons; common++)
        setBit(lit, wired.indexOf(pin, common), (this.ram[pin] & (COM0_BIT >> common)) !== 0);
    }
    return {
      lit,
      blinking: wired.blankPicture(),
      blinkRateHz: 0,
      ports: {},
      driveVolts: this.circuit.vdd,
      frameRateHz: undefined,
      pwmRateHz: undefined,
    };
  }

  protected receive(window: SerialWindow, closedNs: number): void {
    this.checkTimes(window, closedNs);
    const contents = readWindow(packBits(window.bits), window.bits.length);
    if (contents.mode === 'unknown')
      return this.violate('a window held neither a command nor a write');
    if (contents.mode === 'write') this.writeRam(contents.address, contents.nibbles);
    else for (const code of contents.codes) this.execute(code);
    this.changed.emit();
  }

  private checkTimes(window: SerialWindow, closedNs: number): void {
    const { openedNs, firstEdgeNs = openedNs, lastRiseNs, longestPulseNs } = window;
    this.requireTime('the high time of CS', openedNs - this.latchedNs, SELECT_GAP_NS);
    this.requireTime('the setup of CS', firstEdgeNs - openedNs, SELECT_SETUP_NS);
    this.requireTime('the hold of CS', closedNs - lastRiseNs, SELECT_HOLD_NS);
    const pulseNs = Math.round(longestPulseNs);
    if (pulseNs > LONGEST_PULSE_NS)
      this.violate(`a clock pulse took ${pulseNs} ns, over the most of ${LONGEST_PULSE_NS} ns`);
  }

  private execute(code: number): void {
    const drive = driveOf(code);
    const name = commandNameOf(code);
    if (drive) this.drive = drive;
    else if (name === 'SYS EN') this.isOscillating = true;
    else if (name === 'SYS DIS') this.powerDown();
    else if (name === 'LCD OFF') this.isLcdOn = false;
    else if (name === 'LCD ON') this.turnOn();
    else if (code === FACTORY_TEST_CODE) this.violate('TEST is for the factory only');
    else if (!name) this.violate(`the command ${hexByte(code)} is not one that a display needs`);
  }

  private powerDown(): void {
    this.isOscillating = false;
    this.isLcdOn = false;
  }

  private turnOn(): void {
    if (this.unwritten.size > 0) this.violate('LCD ON came before all of the RAM was written');
    if (!this.drive) this.violate('LCD ON came before BIAS & COM');
    this.isLcdOn = true;
  }

  /** It runs on into the first address, which is the worst that the real chip could do. */
  private writeRam(firstAddress: number, nibbles: readonly number[]): void {
    if (firstAddress >= RAM_NIBBLES) return this.violate(`there is no address ${firstAddress}`);
    nibbles.forEach((nibble, offset) => {
      const address = (firstAddress + offset) % RAM_NIBBLES;
      this.ram[address] = nibble;
      this.unwritten.delete(address);
    });
  }

  private fillRam(random: Random): void {
    for (let address = 0; address < RAM_NIBBLES; address++)
      this.ram[address] = Math.floor(random() * 16);
  }
}
