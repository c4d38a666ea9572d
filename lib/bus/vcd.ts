import { type Bit, getBit } from '../base/bits';
import type { ChipModel } from '../model/chip';
import type { LineProperty, RecordingWires, Timing } from '../model/wires';
import { BitPulser, type SerialPins } from '../transport/bit-pulser';
import { pulseI2cWrite } from '../transport/i2c-pulser';
import type { Transaction } from './trace';

const TICK_NS = 10;
const LINE_EDGE_NS = 500;
/** The real pauses are mostly seconds long, and would bury the edges. */
const PAUSE_NS = 20_000;
const WIRE_IDS = { clock: 'c', data: 'i', enablePin: 'e', sdoPin: 'o', inhibitPin: 'h' };

class Recorder implements RecordingWires {
  readonly rows = ['#0'];
  answer: Uint8Array = new Uint8Array();
  /** During a read: the line that the answer comes on, and its next bit. */
  private reading: { line: LineProperty | 'data'; bit: number } | undefined;
  private nowNs = 0;
  private tick = 0;
  private readonly levels = new Map<string, Bit>();
  private readonly pins: SerialPins = {
    setScl: (level) => this.set('clock', level),
    setSdi: (level) => {
      const { reading } = this;
      if (reading?.line !== 'data') this.set('data', level);
      if (!reading) return;
      this.set(reading.line, getBit(this.answer, reading.bit));
      reading.bit++;
    },
    wait: (nanoseconds) => this.wait(nanoseconds),
  };
  private readonly pulser = new BitPulser(this.pins);

  /** `address` is the chip's, if it is on I²C. */
  constructor(private readonly address: number | undefined) {}

  set(wire: keyof typeof WIRE_IDS, level: Bit): void {
    if (this.levels.get(wire) === level) return;
    this.levels.set(wire, level);
    this.stamp();
    this.rows.push(`${level}${WIRE_IDS[wire]}`);
  }

  stamp(): void {
    const tick = Math.round(this.nowNs / TICK_NS);
    if (tick === this.tick) return;
    this.tick = tick;
    this.rows.push(`#${tick}`);
  }

  wait(nanoseconds: number): void {
    this.nowNs += nanoseconds;
  }

  idleClock(level: Bit): void {
    this.pulser.idleAt(level);
  }

  setLine(line: LineProperty, level: Bit): void {
    this.wait(LINE_EDGE_NS);
    this.set(line, level);
    this.wait(LINE_EDGE_NS);
  }

  write(bytes: Uint8Array, speedHz: number): void {
    const { address } = this;
    if (address === undefined) return this.pulser.write(bytes, speedHz);
    // Only what was acknowledged is in the trace.
    pulseI2cWrite(this.pins, { address, bytes, speedHz }, () => {
      this.set('data', 0);
      return 0;
    });
  }

  releaseData(): void {
    this.set('data', 1);
  }

  read(byteCount: number, speedHz: number, from: LineProperty | 'data'): Uint8Array {
    this.reading = { line: from, bit: 0 };
    this.pulser.write(new Uint8Array(byteCount), speedHz);
    this.reading = undefined;
    return this.answer;
  }
}

/** The transactions as a Value Change Dump, played through the same code that drives the pins. It is no measurement. */
export function toVcd(
  { name, protocol, pinNames }: ChipModel,
  transactions: readonly Transaction[],
  timing: Timing,
): string {
  // A line that may be tied high has no part in a transaction.
  const lines = protocol.lines.filter(({ mayBeTiedHigh }) => !mayBeTiedHigh);
  const declare = (wire: keyof typeof WIRE_IDS, pin: string): string =>
    `$var wire 1 ${WIRE_IDS[wire]} ${pin} $end`;
  const recorder = new Recorder(timing.i2cAddress);
  recorder.idleClock(timing.clockIdle);
  recorder.set('data', timing.i2cAddress === undefined ? 0 : 1);
  for (const { property, levels } of lines) recorder.set(property, levels?.running ?? 1);
  for (const { kind, bytes, corrections } of transactions) {
    recorder.wait(PAUSE_NS);
    if (kind === 'read') protocol.keys?.replay(recorder, bytes, { ...timing, corrections });
    else protocol.send(recorder, bytes, { ...timing, corrections });
  }
  recorder.wait(PAUSE_NS);
  recorder.stamp();
  return [
    `$comment What the driver sent to a ${name}, with the pauses shortened. $end`,
    `$timescale ${TICK_NS} ns $end`,
    '$scope module bus $end',
    declare('clock', pinNames.clock),
    declare('data', pinNames.data),
    ...lines.map(({ property, pin }) => declare(property, pin)),
    '$upscope $end',
    '$enddefinitions $end',
    ...recorder.rows,
    '',
  ].join('\n');
}
