import { sameBytes } from '../../base/bits';
import type { ChipSettings, Encoder } from '../../model/chip';
import {
  type ChipState,
  isBlanked,
  type PowerMode,
  type Scope,
  type Step,
} from '../../model/state';
import { COMMANDS, commandWindow, driveCode, RAM_NIBBLES, writeWindow } from './codec';

const LAST_ADDRESS = RAM_NIBBLES - 1;
/** For an even address and an odd one, which share a byte of the picture. */
const NIBBLE_MASKS = [0xf0, 0x0f];
/** A new write takes two bytes for its first address, and two more bytes of this one reach four. */
const FURTHEST_REACH = 4;

/** The writes that turn one picture into the other in the fewest bytes. */
function cheapestWrites(before: Uint8Array, after: Uint8Array): Uint8Array[] {
  const writes: Uint8Array[] = [];
  let first: number | undefined;
  let last = 0;
  for (let address = 0; address < RAM_NIBBLES; address++) {
    const flips = before[address >> 1] ^ after[address >> 1];
    if ((flips & NIBBLE_MASKS[address & 1]) === 0) continue;
    if (first !== undefined && address - last > FURTHEST_REACH) {
      writes.push(writeWindow(after, first, last));
      first = undefined;
    }
    first ??= address;
    // Whole bytes always hold an odd number of nibbles.
    last = address + ((address - first) % 2);
  }
  if (first !== undefined) writes.push(writeWindow(after, first, last));
  return writes;
}

/**
 * Turns the wanted state into windows, and remembers what was sent. A dark chip is sent no picture:
 * it may lose power unseen, so it is set up in full whenever it is lit again.
 */
export class ThreeWireEncoder implements Encoder {
  /** The chip has no command for its test picture. */
  private readonly allOn: Uint8Array;
  private readonly sentPicture: Uint8Array;
  private sentMode: PowerMode | undefined;
  private sentDrive: number | undefined;

  constructor(private settings: ChipSettings) {
    const { addresses } = settings.space;
    this.allOn = addresses.blankPicture().fill(0xff);
    this.sentPicture = addresses.blankPicture();
  }

  reconfigure(settings: ChipSettings): void {
    this.settings = settings;
  }

  encode({ segments, controls }: ChipState, scope: Scope): Step[] {
    const { mode } = controls;
    const isModeDue = scope !== 'changes' || mode !== this.sentMode;
    this.sentMode = mode;
    if (isBlanked(controls)) return isModeDue ? this.darken(mode) : [];

    const picture = mode === 'test' ? this.allOn : segments;
    const drive = driveCode(this.settings);
    const needsSetUp = isModeDue || drive !== this.sentDrive;
    if (!needsSetUp && sameBytes(picture, this.sentPicture)) return [];
    const isWhole = needsSetUp || !this.settings.partialWrites;
    const steps = isWhole ? this.setUp(drive, picture) : cheapestWrites(this.sentPicture, picture);
    this.sentDrive = drive;
    this.sentPicture.set(picture);
    return steps;
  }

  /** It has no ports whose levels would have to go first. */
  encodeStop(state: ChipState, scope: Scope): Step[] {
    return this.encode(state, scope);
  }

  private darken(mode: PowerMode): Step[] {
    const off = commandWindow(COMMANDS['LCD OFF']);
    return mode === 'standby' ? [off, commandWindow(COMMANDS['SYS DIS'])] : [off];
  }

  /** Nothing in it shows on a chip that is running, so it serves as the refresh too. */
  private setUp(drive: number, picture: Uint8Array): Step[] {
    return [
      commandWindow(drive),
      commandWindow(COMMANDS['RC 256K']),
      commandWindow(COMMANDS['SYS EN']),
      writeWindow(picture, 0, LAST_ADDRESS),
      commandWindow(COMMANDS['LCD ON']),
    ];
  }
}
