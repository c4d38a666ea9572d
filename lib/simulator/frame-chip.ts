import { type Level, packBits, reverseByte, setBit } from '../bits';
import { AddressMap } from '../chips/address';
import { driveVolts, isSafeStep } from '../chips/contrast';
import { bodyBits, decodeFrame } from '../chips/frame-codec';
import { INHIBIT_DELAY_NS, MIN_READ_CLOCK_LOW_NS } from '../chips/frame-family';
import type { FrameModel, PortSpec } from '../chips/model';
import type { Clock } from '../clock';
import { KeyMatrix } from './key-matrix';
import type { SerialWindow } from './serial-decoder';
import {
  type ChipOutputs,
  type Circuit,
  powerOnNoise,
  type Random,
  SimulatedChip,
} from './simulated-chip';

/** A BU97530 or BU9760x. */
export class FrameChip extends SimulatedChip {
  readonly keys: KeyMatrix;
  /** The latched control fields, by datasheet name. */
  readonly fields: Record<string, number> = {};
  /** The latched display bits; D1 is at 0. */
  readonly display: boolean[] = [];

  /** An edit may swap the part for another of its family. */
  private get model(): FrameModel {
    return this.circuit.space.addresses.model as FrameModel;
  }

  constructor(model: FrameModel, circuit: Circuit, clock: Clock) {
    super(circuit, 1, INHIBIT_DELAY_NS);
    this.keys = new KeyMatrix(model.keys, clock, {
      firstRow: () => this.firstScannedRow(),
      oscillatorHz: () => this.oscillatorHz(),
      hasDiodes: () => this.circuit.keyDiodes,
      isInStandby: () => this.fields.BU !== 0,
      onRequest: () => this.requested.emit(),
    });
    this.changed.listen(() => this.keys.startScan());
    this.brownOut();
  }

  get sdo(): Level {
    const { window } = this.serial;
    const { request } = this.keys;
    if (!window) return request ? 0 : 1;
    if (window.code !== this.model.keys.readCode || !request) return 1;
    // Position 0, and all after PA, mean nothing. They read 1 here so that a reader that is out by one shows it.
    const position = window.clockFalls;
    const count = this.model.keys.rows * this.model.keys.columns;
    if (position === 0 || position > count + 1) return 1;
    return (position > count ? request.standby : request.numbers.includes(position)) ? 1 : 0;
  }

  brownOut(): void {
    this.scramble(powerOnNoise());
    for (const name of Object.keys(this.fields))
      this.fields[name] = this.model.resetFields[name] ?? 0;
    this.keys.clearRequest();
    this.changed.emit();
  }

  scramble(random: Random): void {
    for (let index = 0; index < this.model.displayBits; index++)
      this.display[index] = random() < 0.5;
    for (const slot of this.model.frames.flat())
      if (slot.kind === 'field') this.fields[slot.name] = Math.floor(random() * 2 ** slot.bits);
    this.changed.emit();
  }

  outputs(): ChipOutputs {
    const { model, fields } = this;
    const wired = this.circuit.space.addresses;
    const latched = new AddressMap(model, model.dutyCodes[fields.DT]);
    const lit = wired.blankPicture();
    if (!this.isInhibited && fields.SC === 0 && fields.BU === 0) {
      for (const pin of latched.pins.filter(
        (each) => wired.pins.includes(each) && this.drivesSegments(each),
      )) {
        for (let common = 0; common < Math.min(latched.commons, wired.commons); common++) {
          setBit(lit, wired.indexOf(pin, common), this.display[latched.indexOf(pin, common)]);
        }
      }
    }
    return {
      lit,
      blinking: wired.blankPicture(),
      blinkRateHz: 0,
      ports: Object.fromEntries(
        model.ports.slice(0, fields.P).map((port) => [port.name, this.portDuty(port, latched)]),
      ),
      driveVolts: driveVolts(model, this.circuit.vdd, fields.CT),
      frameRateHz: this.oscillatorHz() / model.frameDivisors[fields.FC],
      pwmRateHz: this.oscillatorHz() / (4096 - 256 * fields.PF),
    };
  }

  protected receive(window: SerialWindow): void {
    if (window.code === this.model.code) this.latch(window.bits);
    else if (window.code === this.model.keys.readCode) this.finishRead(window);
    else
      this.violate(
        `SCE rose after ${window.code.toString(16)}h, which is not one of this chip's codes`,
      );
  }

  private latch(bits: readonly Level[]): void {
    const { model } = this;
    if (bits.length !== bodyBits(model))
      return this.violate(`a frame had ${bits.length} bits, not ${bodyBits(model)}`);
    const frame = decodeFrame(model, Uint8Array.of(reverseByte(model.code), ...packBits(bits)));
    if (!frame) return this.violate('a frame had an unknown DD');
    if (frame.hasStrayBits) this.violate(`frame ${frame.dd} had a 1 where it must have 0`);
    if ('CT' in frame.fields && !isSafeStep(model, this.circuit.vdd, frame.fields.CT))
      this.violate(`contrast step ${frame.fields.CT} is unsafe at ${this.circuit.vdd} V`);
    Object.assign(this.fields, frame.fields);
    for (const [index, isOn] of frame.display) this.display[index] = isOn;
    this.changed.emit();
  }

  private finishRead({ bits, shortestLowNs }: SerialWindow): void {
    const needed = this.model.keys.rows * this.model.keys.columns + 2;
    if (!this.keys.request) this.violate('keys were read without a request');
    if (bits.length < needed) this.violate(`a key read had ${bits.length} clocks, not ${needed}`);
    this.requireTime('a low clock of a key read', shortestLowNs, MIN_READ_CLOCK_LOW_NS);
    this.keys.clearRequest();
  }

  private oscillatorHz(): number {
    return (
      (this.fields.OC === 1 ? this.circuit.externalClockHz : undefined) ?? this.model.oscillatorHz
    );
  }

  private firstScannedRow(): number {
    const { KM, BU } = this.fields;
    if (this.isInhibited) return Infinity;
    return Math.max(KM, BU === 0 ? 0 : this.model.keys.rows - BU) + 1;
  }

  private drivesSegments(pin: number): boolean {
    const { model, fields } = this;
    const { rows, columns, firstRowPin, firstColumnPin } = model.keys;
    const isKeyRow = pin >= firstRowPin + fields.KM && pin < firstRowPin + rows;
    const isKeyColumn = fields.KM < rows && pin >= firstColumnPin && pin < firstColumnPin + columns;
    const isPort = model.ports.slice(0, fields.P).some((port) => port.pin === pin);
    const isPwmInput =
      pin === model.externalPwmPin && model.ports.some(({ number }) => fields[`EP${number}`] === 1);
    return !(
      isKeyRow ||
      isKeyColumn ||
      isPort ||
      isPwmInput ||
      (pin === model.clockPin && fields.OC === 1)
    );
  }

  private portDuty({ number, pin = 0 }: PortSpec, latched: AddressMap): number | 'external' {
    const { fields } = this;
    if (this.isInhibited) return 0;
    const followsInput = fields[`EP${number}`] === 1;
    // Ports with no PG bit are GPOs unless they follow PWMIN.
    const isGpo = `PG${number}` in fields ? fields[`PG${number}`] === 1 : !followsInput;
    if (isGpo) return Number(this.display[latched.indexOf(pin, 0)]);
    if (fields.BU !== 0) return 0;
    return followsInput ? 'external' : Math.min(1, fields[`W${number}`] / 256);
  }
}
