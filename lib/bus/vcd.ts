import { getBit, type Bit } from '../base/bits';
import type { ChipModel } from '../model/chip';
import type { Timing, Wires } from '../model/wires';
import { BitPulser } from '../transport/bit-pulser';
import type { Transaction } from './trace';

const TICK_NS = 10;
const ENABLE_EDGE_NS = 500;
/** The real pauses are mostly seconds long, and would bury the edges. */
const PAUSE_NS = 20_000;
const WIRE_IDS = { clock: 'c', data: 'i', enable: 'e', sdo: 'o' };

/** Wires that write their changes down. */
class Recorder implements Wires {
  readonly lines = ['#0'];
  /** What SDO says during the next read. */
  answer: Uint8Array = new Uint8Array();
  private answerBit: number | undefined;
  private nowNs = 0;
  private tick = 0;
  private readonly levels = new Map<string, Bit>();
  private readonly pulser = new BitPulser({
    setScl: (level) => this.set('clock', level),
    setSdi: (level) => {
      this.set('data', level);
      if (this.answerBit === undefined) return;
      this.set('sdo', getBit(this.answer, this.answerBit));
      this.answerBit++;
    },
    wait: (nanoseconds) => this.wait(nanoseconds),
  });

  set(wire: keyof typeof WIRE_IDS, level: Bit): void {
    if (this.levels.get(wire) === level) return;
    this.levels.set(wire, level);
    this.stamp();
    this.lines.push(`${level}${WIRE_IDS[wire]}`);
  }

  stamp(): void {
    const tick = Math.round(this.nowNs / TICK_NS);
    if (tick === this.tick) return;
    this.tick = tick;
    this.lines.push(`#${tick}`);
  }

  wait(nanoseconds: number): void {
    this.nowNs += nanoseconds;
  }

  idleClock(level: Bit): void {
    this.pulser.idleAt(level);
  }

  setEnable(level: Bit): void {
    this.wait(ENABLE_EDGE_NS);
    this.set('enable', level);
    this.set('sdo', 1);
    this.wait(ENABLE_EDGE_NS);
  }

  write(bytes: Uint8Array, speedHz: number): void {
    this.pulser.write(bytes, speedHz);
  }

  read(byteCount: number, speedHz: number): Uint8Array {
    this.answerBit = 0;
    this.pulser.write(new Uint8Array(byteCount), speedHz);
    this.answerBit = undefined;
    return this.answer;
  }
}

/** The transactions as a Value Change Dump, played through the same code that drives the pins. It is no measurement. */
export function toVcd(
  model: ChipModel,
  transactions: readonly Transaction[],
  timing: Timing,
): string {
  const {
    protocol,
    pinNames: { clock, dataIn, enable, dataOut },
  } = model;
  const names = { clock, data: dataIn, enable, ...(dataOut && { sdo: dataOut }) };
  const recorder = new Recorder();
  recorder.idleClock(timing.clockIdle);
  recorder.set('data', 0);
  recorder.set('enable', protocol.enableIdleLevel);
  recorder.set('sdo', 1);
  for (const { kind, bytes } of transactions) {
    recorder.wait(PAUSE_NS);
    if (kind === 'read' && model.keys) {
      recorder.answer = bytes;
      recorder.set('sdo', 0);
      recorder.wait(PAUSE_NS);
      protocol.keys?.read(recorder, model.keys, timing);
    } else {
      protocol.send(recorder, bytes, timing);
    }
  }
  recorder.wait(PAUSE_NS);
  recorder.stamp();
  return [
    `$comment What the driver sent to a ${model.name}, with the pauses shortened. $end`,
    `$timescale ${TICK_NS} ns $end`,
    '$scope module bus $end',
    ...Object.entries(names).map(
      ([wire, name]) => `$var wire 1 ${WIRE_IDS[wire as keyof typeof WIRE_IDS]} ${name} $end`,
    ),
    '$upscope $end',
    '$enddefinitions $end',
    ...recorder.lines.filter((line) => 'sdo' in names || !line.endsWith(WIRE_IDS.sdo)),
    '',
  ].join('\n');
}
