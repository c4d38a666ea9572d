import { sameBytes } from '../../base/bits';
import type { ChipSettings, Encoder } from '../../model/chip';
import { nearestIndex } from '../../model/rates';
import { type ChipState, type Controls, isBlanked, type Scope, type Step } from '../../model/state';
import {
  BRIGHTNESS_PORT,
  DISPLAY_ON,
  RAM_BYTES,
  SET_ADDRESS,
  STEP_DUTIES,
  WRITE_FIXED,
  WRITE_RUN,
} from './commands';

/** What the controls mean for this chip. */
interface Look {
  controls: Controls;
  displayCommand: number;
  /** Shown in place of the picture. */
  cover: Uint8Array | undefined;
}

const ALL_OFF = new Uint8Array(RAM_BYTES);
/** Each GRID has eight segments in its first byte and two in its second. */
const ALL_ON = ALL_OFF.map((_, address) => (address % 2 === 0 ? 0xff : 0x03));

/** The display is never switched off, since the datasheet does not say that keys are scanned then. */
function lookOf(controls: Controls): Look {
  const { mode, portDuties } = controls;
  const duty = mode === 'standby' ? 0 : (portDuties.get(BRIGHTNESS_PORT) ?? 0);
  const displayCommand = DISPLAY_ON + nearestIndex(STEP_DUTIES, duty);
  if (duty === 0 || isBlanked(controls)) return { controls, displayCommand, cover: ALL_OFF };
  return { controls, displayCommand, cover: mode === 'test' ? ALL_ON : undefined };
}

/** Turns the wanted state into commands, and remembers what was sent. */
export class LedEncoder implements Encoder {
  private readonly sentRam = new Uint8Array(RAM_BYTES);
  private sentLook: Look | undefined;

  constructor(private settings: ChipSettings) {}

  reconfigure(settings: ChipSettings): void {
    this.settings = settings;
  }

  encode({ controls, segments }: ChipState, scope: Scope): Step[] {
    const before = this.sentLook;
    const look = before?.controls === controls ? before : lookOf(controls);
    const ram = look.cover ?? segments;
    this.sentLook = look;
    // A new brightness also switches on a board that has just lost power, whose RAM holds noise.
    if (scope !== 'changes' || look.displayCommand !== before?.displayCommand)
      return this.writeAll(ram, look);
    if (this.settings.partialWrites) return this.writeChanges(ram);
    return sameBytes(ram.subarray(0, RAM_BYTES), this.sentRam) ? [] : this.writeAll(ram, look);
  }

  encodeStop(state: ChipState): Step[] {
    return this.encode(state, 'refresh');
  }

  private writeAll(ram: Uint8Array, { displayCommand }: Look): Step[] {
    return [this.writeRun(ram, 0, RAM_BYTES - 1), Uint8Array.of(displayCommand)];
  }

  private writeChanges(ram: Uint8Array): Step[] {
    let count = 0;
    let first = 0;
    let last = 0;
    for (let address = 0; address < RAM_BYTES; address++) {
      if (ram[address] === this.sentRam[address]) continue;
      if (count === 0) first = address;
      last = address;
      count++;
    }
    if (count === 0) return [];
    const runBytes = 1 + (last - first + 1);
    const pairBytes = 2 * count;
    return [runBytes <= pairBytes ? this.writeRun(ram, first, last) : this.writePairs(ram, count)];
  }

  private writeRun(ram: Uint8Array, first: number, last: number): Uint8Array {
    const bytes = new Uint8Array(2 + (last - first + 1));
    bytes[0] = WRITE_RUN;
    bytes[1] = SET_ADDRESS + first;
    for (let address = first; address <= last; address++) {
      bytes[2 + address - first] = ram[address];
      this.sentRam[address] = ram[address];
    }
    return bytes;
  }

  /** Each changed byte with its own address. */
  private writePairs(ram: Uint8Array, count: number): Uint8Array {
    const bytes = new Uint8Array(1 + 2 * count);
    bytes[0] = WRITE_FIXED;
    let next = 1;
    for (let address = 0; address < RAM_BYTES; address++) {
      if (ram[address] === this.sentRam[address]) continue;
      bytes[next] = SET_ADDRESS + address;
      bytes[next + 1] = ram[address];
      next += 2;
      this.sentRam[address] = ram[address];
    }
    return bytes;
  }
}
