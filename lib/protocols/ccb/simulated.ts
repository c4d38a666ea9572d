import { type Bit, packBits, reverseByte, setBit } from '../../base/bits';
import type { Clock } from '../../base/clock';
import { AddressMap } from '../../model/address';
import { driveVolts, isSafeStep } from '../../model/contrast';
import { type KeyMatrixSpec, portsOf, type PortSpec } from '../../model/facts';
import { keyPinClaims } from '../../model/pin-claims';
import type { ChipOutputs, Circuit, Quirks, SimulatedPin } from '../../model/simulated';
import type { Correction } from '../../model/wires';
import { PinLevelChip, powerOnNoise, type Random } from '../serial/pin-level-chip';
import type { SerialWindow } from '../serial/serial-decoder';
import { bodyBits, type DecodedFrame, decodeFrame, fieldSlots } from './codec';
import { KEY_READ_CODE, type KeyData, keyReadBits, MIN_READ_CLOCK_LOW_NS } from './key-data';
import { KeyScanner } from './simulated-keys';
import { correctedLayout, type FrameBehaviour, type FrameChipSpec } from './spec';

const BYTE_CLOCKS = 8;

/** A window with its device code taken from where this chip expects it. Undefined if the chip misses it. */
function windowAsChipReadsIt(
  window: SerialWindow,
  corrections: readonly Correction[],
  { isUpsetByPolls }: Quirks,
): SerialWindow | undefined {
  const enablesFirst = corrections.includes('enableFirst');
  const spareClocks = window.clocksBefore - (enablesFirst ? 0 : BYTE_CLOCKS);
  if (isUpsetByPolls && spareClocks >= BYTE_CLOCKS) return undefined;
  if (!enablesFirst) return window;
  if (window.bits.length < BYTE_CLOCKS) return undefined;
  const [code] = packBits(window.bits.slice(0, BYTE_CLOCKS));
  return {
    ...window,
    code: reverseByte(code),
    bits: window.bits.slice(BYTE_CLOCKS),
    clockFalls: window.clockFalls - BYTE_CLOCKS,
  };
}

/** A simulated chip of the frame protocol. */
export class FrameChip extends PinLevelChip {
  readonly keys: KeyScanner | undefined;
  /** The latched control fields, by datasheet name. */
  readonly fields: Record<string, number> = {};
  /** The latched display bits; D1 is at 0. */
  readonly display: boolean[] = [];
  quirks: Quirks = {};
  private behaviour: FrameBehaviour;
  /** The latest frames, on a chip that latches only whole sets. */
  private waitingFrames: DecodedFrame[] = [];
  /** The DDs that have come since power-on. */
  private readonly framesSeen = new Set<number>();
  private expectedDd = 0;
  private setBeganNs = 0;

  constructor(
    private readonly spec: FrameChipSpec,
    circuit: Circuit,
    clock: Clock,
  ) {
    super(circuit, 1);
    const matrix = spec.keys?.matrix;
    this.keys =
      matrix &&
      new KeyScanner(matrix, clock, {
        scannedRows: () =>
          this.isInhibited || this.awaitsFrames ? 0 : (this.behaviour.scannedRows ?? 0),
        oscillatorHz: () => this.quirks.oscillatorHz ?? this.externalClockHz ?? matrix.oscillatorHz,
        hasDiodes: () => this.circuit.keyDiodes,
        isInStandby: () => this.behaviour.isAsleep,
        onRequest: () => {
          if (!this.isMute) this.requested.emit();
        },
      });
    this.behaviour = { commons: circuit.space.addresses.commons, isLit: false, isAsleep: true };
    this.changed.listen(() => this.keys?.startScan());
    this.brownOut();
  }

  get answer(): Bit {
    const { window } = this.serial;
    const request = this.keys?.request;
    if (!request || this.isMute) return 1;
    if (!window) return 0;
    const understood = windowAsChipReadsIt(window, this.corrections, this.quirks);
    if (understood?.code !== KEY_READ_CODE) return 1;
    return this.keyBit(request, understood.clockFalls) ? 1 : 0;
  }

  override setPin(pin: SimulatedPin, level: Bit, timeNs: number): void {
    const { looseWire } = this.quirks;
    super.setPin(pin, looseWire === pin || looseWire === 'supply' ? 0 : level, timeNs);
  }

  brownOut(): void {
    const { resetFields } = this.spec;
    this.scramble(powerOnNoise());
    if (resetFields)
      for (const name of Object.keys(this.fields)) this.fields[name] = resetFields[name] ?? 0;
    this.framesSeen.clear();
    this.expectedDd = 0;
    this.applyFields();
    this.keys?.clearRequest();
  }

  scramble(random: Random): void {
    for (let index = 0; index < this.model.displayBits; index++)
      this.display[index] = random() < 0.5;
    for (const { name, bits } of fieldSlots(this.spec))
      this.fields[name] = Math.floor(random() * 2 ** bits);
    this.applyFields();
  }

  outputs(): ChipOutputs {
    const { model, behaviour } = this;
    const latched = new AddressMap(model, behaviour.commons);
    const rates = { commons: behaviour.commons, externalClockHz: this.externalClockHz, pwmBits: 8 };
    const ports = this.activePorts.map(
      (port, index) => [port.name, this.dutyOfPort(port, index, latched)] as const,
    );
    return {
      lit: this.litPicture(latched),
      blinking: latched.blankPicture(),
      blinkRateHz: 0,
      ports: Object.fromEntries(ports),
      driveVolts: driveVolts(model, this.circuit.vdd, behaviour.contrastStep ?? 0),
      frameRateHz: model.frameRatesHz?.(rates)[behaviour.frameRateCode ?? 0],
      pwmRateHz: model.pwm?.ratesHz(rates)[behaviour.pwmRateCode ?? 0],
    };
  }

  protected receive(seen: SerialWindow, closedNs: number): void {
    const window = windowAsChipReadsIt(seen, this.corrections, this.quirks);
    if (!window) return;
    const matrix = this.model.keys;
    if (window.code === this.spec.code) this.latch(window.bits, closedNs);
    else if (matrix && window.code === KEY_READ_CODE) this.finishRead(window, matrix);
    else
      this.violate(
        `SCE rose after ${window.code.toString(16)}h, which is not one of this chip's codes`,
      );
  }

  private get corrections(): readonly Correction[] {
    return this.quirks.corrections ?? this.circuit.corrections ?? [];
  }

  /** Whether the host sees only the pull-up on SDO. */
  private get isMute(): boolean {
    return this.quirks.looseWire === 'sdoPin' || this.quirks.looseWire === 'supply';
  }

  private get externalClockHz(): number | undefined {
    return this.behaviour.usesExternalClock ? this.circuit.externalClockHz : undefined;
  }

  private get awaitsFrames(): boolean {
    return (
      this.spec.staysBlankUntilAllFrames === true && this.framesSeen.size < this.spec.frames.length
    );
  }

  private get activePorts(): readonly PortSpec[] {
    return portsOf(this.model).slice(0, this.behaviour.ports?.length ?? 0);
  }

  private applyFields(): void {
    this.behaviour = this.spec.behaviourOf(this.fields);
    this.changed.emit();
  }

  /** The meaningless bits at both ends read 1, so that a reader that is out by one shows it. */
  private keyBit({ numbers, standby }: KeyData, position: number): boolean {
    const { rows = 0, columns = 0 } = this.model.keys ?? {};
    if (position === 0 || position > rows * columns + 1) return true;
    return position > rows * columns ? standby : numbers.includes(position);
  }

  private latch(bits: readonly Bit[], nowNs: number): void {
    const { spec } = this;
    if (bits.length !== bodyBits(spec))
      return this.violate(`a frame had ${bits.length} bits, not ${bodyBits(spec)}`);
    const layout = correctedLayout(spec, this.corrections);
    const frame = decodeFrame(layout, Uint8Array.of(reverseByte(spec.code), ...packBits(bits)));
    if (!frame) return this.violate('a frame had an unknown DD');
    if (frame.hasStrayBits) this.violate(`frame ${frame.dd} had a 1 where it must have 0`);
    this.checkOrder(frame.dd, nowNs);
    if (!this.quirks.needsAllFrames) return this.obey(frame);
    this.waitingFrames = [...this.waitingFrames, frame].slice(-spec.frames.length);
    if (new Set(this.waitingFrames.map(({ dd }) => dd)).size < spec.frames.length) return;
    const endsSet = spec.wholeSetWithinMs !== undefined || frame.dd === 0;
    if (endsSet) for (const waiting of this.waitingFrames.splice(0)) this.obey(waiting);
  }

  private obey(frame: DecodedFrame): void {
    const { model, circuit } = this;
    const stepBefore = this.behaviour.contrastStep;
    Object.assign(this.fields, frame.fields);
    this.display.splice(frame.firstIndex, frame.display.length, ...frame.display);
    this.framesSeen.add(frame.dd);
    this.applyFields();
    const step = this.behaviour.contrastStep ?? 0;
    if (step !== stepBefore && !isSafeStep(model, circuit.vdd, step))
      this.violate(`contrast step ${step} is unsafe at ${circuit.vdd} V`);
  }

  private checkOrder(dd: number, nowNs: number): void {
    const { wholeSetWithinMs, frames } = this.spec;
    if (wholeSetWithinMs === undefined) return;
    if (dd === 0) this.setBeganNs = nowNs;
    else if (dd !== this.expectedDd) this.violate(`frame ${dd} came without those before it`);
    else if (nowNs - this.setBeganNs > wholeSetWithinMs * 1e6)
      this.violate(`a set of frames took over ${wholeSetWithinMs} ms`);
    this.expectedDd = (dd + 1) % frames.length;
  }

  private finishRead({ bits, shortestLowNs }: SerialWindow, matrix: KeyMatrixSpec): void {
    if (!this.keys?.request) this.violate('keys were read without a request');
    if (bits.length < keyReadBits(matrix))
      this.violate(`a key read had ${bits.length} clocks, not ${keyReadBits(matrix)}`);
    this.requireTime('a low clock of a key read', shortestLowNs, MIN_READ_CLOCK_LOW_NS);
    this.keys?.clearRequest();
  }

  private litPicture(latched: AddressMap): Uint8Array {
    const wired = this.circuit.space.addresses;
    const lit = wired.blankPicture();
    if (this.isInhibited || this.awaitsFrames || !this.behaviour.isLit) return lit;
    const otherPins = this.pinsWithOtherJobs();
    for (let index = 0; index < this.display.length; index++) {
      if (!this.display[index]) continue;
      const { pin, common } = latched.crossingAt(index);
      const isDriven = latched.pins.includes(pin) && !otherPins.has(pin);
      const isWired = wired.pins.includes(pin) && common < wired.commons;
      if (isDriven && isWired) setBit(lit, wired.indexOf(pin, common), true);
    }
    return lit;
  }

  private pinsWithOtherJobs(): Set<number | undefined> {
    const { model, behaviour } = this;
    const pins = new Set(this.activePorts.map(({ pin }) => pin));
    if (model.keys)
      for (const pin of keyPinClaims(model.keys, behaviour.keyRows ?? 0).keys()) pins.add(pin);
    if (behaviour.usesPwmInput) pins.add(model.pwm?.inputPin);
    if (behaviour.usesExternalClock) pins.add(model.externalClock?.pin);
    return pins;
  }

  private dutyOfPort(
    { pin = 0 }: PortSpec,
    index: number,
    latched: AddressMap,
  ): number | 'external' {
    if (this.isInhibited) return 0;
    const drive = this.behaviour.ports?.[index] ?? 0;
    return drive === 'display bit' ? Number(this.display[latched.indexOf(pin, 0)]) : drive;
  }
}
