import { type Bit, packBits, setBit } from '../../base/bits';
import type { ChipOutputs, Circuit } from '../../model/simulated';
import { PinLevelChip, powerOnNoise, type Random } from '../serial/pin-level-chip';
import type { SerialWindow } from '../serial/serial-decoder';
import type { RamLayout } from './sent-ram';

/** Gives a random whole number under `limit`. */
export type RandomBelow = (limit: number) => number;

/** What a part says of its outputs. By default nothing is lit, nothing blinks and there is no port. */
export type Shown = Partial<ChipOutputs>;

const COM0_BIT = 8;

/** A simulated chip with a display RAM. A part says how it reads a window, and what it then shows. */
export abstract class RamChip<Registers extends object> extends PinLevelChip {
  readonly keys: PinLevelChip['keys'] = undefined;
  /** One entry for each address. */
  readonly ram: Uint8Array;
  registers: Registers;
  protected isPluggedIn = true;
  /** The addresses that still hold what they woke up with. */
  private unwritten = new Set<number>();

  constructor(
    circuit: Circuit,
    private readonly size: Pick<RamLayout, 'addressCount' | 'addressBits'>,
    private readonly afterReset: Readonly<Registers>,
  ) {
    super(circuit, 0);
    this.ram = new Uint8Array(size.addressCount);
    this.registers = { ...afterReset };
    this.loseRam();
  }

  protected abstract read(window: SerialWindow, closedNs: number): void;
  protected abstract shown(): Shown;
  protected abstract scrambleRegisters(below: RandomBelow): void;

  get answer(): Bit {
    return 1;
  }

  outputs(): ChipOutputs {
    const { space, vdd } = this.circuit;
    return {
      lit: space.addresses.blankPicture(),
      blinking: space.addresses.blankPicture(),
      blinkRateHz: 0,
      ports: {},
      driveVolts: vdd,
      frameRateHz: undefined,
      pwmRateHz: undefined,
      ...this.shown(),
    };
  }

  /** It goes dark, and neither hears nor answers. */
  unplug(): void {
    this.isPluggedIn = false;
    this.brownOut();
  }

  /** It wakes as at power-on. */
  plugIn(): void {
    this.isPluggedIn = true;
  }

  brownOut(): void {
    this.loseRam();
    this.reset();
    this.changed.emit();
  }

  scramble(random: Random): void {
    this.fillRam(random);
    this.scrambleRegisters((limit) => Math.floor(random() * limit));
    this.changed.emit();
  }

  protected receive(window: SerialWindow, closedNs: number): void {
    if (!this.isPluggedIn) return;
    this.read(window, closedNs);
    this.changed.emit();
  }

  /** The RAM keeps what it holds. */
  protected reset(): void {
    this.registers = { ...this.afterReset };
  }

  protected store(address: number, value: number): void {
    this.ram[address] = value;
    this.unwritten.delete(address);
  }

  /** Call it when the display goes on, which would show any noise. */
  protected requireRamWritten(): void {
    if (this.unwritten.size > 0)
      this.violate('the display went on before all of the RAM was written');
  }

  /** The whole bytes of a window, top bit first. `pin` is the one whose rise closed it. */
  protected bytesOf({ bits }: SerialWindow, pin: string): Uint8Array {
    const spareBits = bits.length % 8;
    if (spareBits > 0)
      this.violate(`${pin} rose after ${bits.length} bits, in the middle of a byte`);
    return packBits(bits.slice(0, bits.length - spareBits));
  }

  /** What a nibble for each pin lights, on a chip that drives this many commons and these pins. */
  protected pictureOf(
    nibbles: Uint8Array,
    drivenCommons: number,
    pins = this.circuit.space.addresses.pins,
  ): Uint8Array {
    const wired = this.circuit.space.addresses;
    const commons = Math.min(drivenCommons, wired.commons);
    const picture = wired.blankPicture();
    for (const pin of pins) {
      for (let common = 0; common < commons; common++)
        setBit(picture, wired.indexOf(pin, common), (nibbles[pin] & (COM0_BIT >> common)) !== 0);
    }
    return picture;
  }

  private loseRam(): void {
    this.fillRam(powerOnNoise());
    this.unwritten = new Set(this.ram.keys());
  }

  private fillRam(random: Random): void {
    for (const address of this.ram.keys())
      this.ram[address] = Math.floor(random() * 2 ** this.size.addressBits);
  }
}
