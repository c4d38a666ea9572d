import type { ChipSettings, Encoder, Protocol } from '../../model/chip';
import type { ChipState, Controls, Scope, Step } from '../../model/state';
import { type RamLayout, SentRam } from './sent-ram';

// The kit for chips with a display RAM. It decides when to send what, and a part gives the bytes.

/** What a part needs to know to set its chip up. */
export interface Update<Registers> {
  scope: Scope;
  registers: Registers;
  /** The writes of all of the RAM if `isWhole`, and otherwise of what has changed in it. */
  ramWrites: Uint8Array[];
  /** Always true, unless the part `setsRegistersSingly`. */
  isWhole: boolean;
  /** What the chip was last told. At first it is the same as what it is told now. */
  before: { registers: Registers; settings: ChipSettings };
}

/** `Registers` is plain data: whatever the chip must be told beside its picture. */
export interface RamPart<Registers> extends Omit<
  Protocol,
  'createEncoder' | 'allowsPartialWrites'
> {
  ram: RamLayout;
  /** For a chip that blinks by itself. */
  blinkRam?: RamLayout;
  registersFor(settings: ChipSettings, controls: Controls): Registers;
  /** What to write in place of the picture, as on a chip with no command to blank or test its glass. */
  ramFor?(picture: Uint8Array, controls: Controls, settings: ChipSettings): Uint8Array;
  /**
   * Sent at the start, at each refresh and when a register changes. It must bring back a chip that
   * has lost power, with the RAM written before the display goes on, and not show on a healthy one.
   */
  setUp(update: Update<Registers>): Step[];
  /** A changed register goes without the rest. Only for a chip whose ports must move quickly. */
  setsRegistersSingly?: boolean;
  /** The levels of its ports, which go out first at a stop. */
  portLevels?(registers: Registers): Step[];
}

interface Told<Registers> {
  settings: ChipSettings;
  controls: Controls;
  registers: Registers;
  /** The registers in a form that can be compared. */
  json: string;
}

/** Turns the wanted state into a part's transactions, and remembers what was sent. */
class RamEncoder<Registers> implements Encoder {
  private readonly displayRam: SentRam;
  private readonly blinkRam: SentRam | undefined;
  private told: Told<Registers> | undefined;

  constructor(
    private readonly part: RamPart<Registers>,
    private settings: ChipSettings,
  ) {
    this.displayRam = new SentRam(part.ram);
    this.blinkRam = part.blinkRam && new SentRam(part.blinkRam);
  }

  reconfigure(settings: ChipSettings): void {
    this.settings = settings;
  }

  encode(state: ChipState, scope: Scope): Step[] {
    const { part, settings, told: before } = this;
    const wanted = this.wantedFor(state.controls);
    this.told = wanted;
    const onlyRamMayDiffer = scope === 'changes' && wanted.json === before?.json;
    if (onlyRamMayDiffer && settings.partialWrites) return this.writeRam(state, false);
    if (onlyRamMayDiffer && !this.ramDiffersFrom(state)) return [];
    // The registers switch the display on, so they seldom go without the RAM: after a dip in the
    // supply that nobody noticed, it holds noise.
    const isWhole = scope !== 'changes' || !settings.partialWrites || !part.setsRegistersSingly;
    const { registers } = wanted;
    const ramWrites = this.writeRam(state, isWhole);
    return part.setUp({ scope, registers, ramWrites, isWhole, before: before ?? wanted });
  }

  encodeStop(state: ChipState, scope: Scope): Step[] {
    const levels = this.part.portLevels?.(this.wantedFor(state.controls).registers) ?? [];
    // The level of a brightness port is in the set-up, so that goes whether it has changed or not.
    const needsSetUp = scope === 'changes' && this.settings.model.brightnessPort !== undefined;
    return [...levels, ...this.encode(state, needsSetUp ? 'refresh' : scope)];
  }

  private wantedFor(controls: Controls): Told<Registers> {
    const { settings, told } = this;
    if (told?.controls === controls && told.settings === settings) return told;
    const registers = this.part.registersFor(settings, controls);
    return { settings, controls, registers, json: JSON.stringify(registers) };
  }

  private ramFor(picture: Uint8Array, controls: Controls): Uint8Array {
    return this.part.ramFor?.(picture, controls, this.settings) ?? picture;
  }

  private ramDiffersFrom({ segments, blinking, controls }: ChipState): boolean {
    if (this.displayRam.differsFrom(this.ramFor(segments, controls))) return true;
    return this.blinkRam?.differsFrom(this.ramFor(blinking, controls)) ?? false;
  }

  private writeRam({ segments, blinking, controls }: ChipState, isWhole: boolean): Uint8Array[] {
    const writes = this.displayRam.write(this.ramFor(segments, controls), isWhole);
    const blinkWrites = this.blinkRam?.write(this.ramFor(blinking, controls), isWhole);
    return blinkWrites?.length ? writes.concat(blinkWrites) : writes;
  }
}

export function ramProtocol<Registers>(part: RamPart<Registers>): Protocol {
  return {
    ...part,
    allowsPartialWrites: true,
    createEncoder: (settings) => new RamEncoder(part, settings),
  };
}
