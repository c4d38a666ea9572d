import { sameBytes, setBit } from '../../base/bits';
import type { ChipSettings, Encoder } from '../../model/chip';
import type { PortSettings } from '../../model/port-settings';
import { type ChipState, type Controls, dutyOf, type Scope } from '../../model/state';
import { checkAllFieldsExist } from '../fields';
import {
  carriesBit,
  carriesField,
  ddOf,
  encodeControls,
  fieldSlots,
  touchesFrame,
  writeDisplayBits,
} from './codec';
import { correctedLayout, type FrameChipSpec } from './spec';

/** Turns the wanted state into frames, and remembers what was sent. */
export class FrameEncoder implements Encoder {
  /** The frames as last sent, by DD. */
  private frames: Uint8Array[] = [];
  private readonly picture: Uint8Array;
  private controls: Controls | undefined;
  /** Display bits that are 1 whatever the picture: those of high GPOs, and every segment's in a test. */
  private readonly heldBits: Uint8Array;
  private readonly fieldNames: ReadonlySet<string>;
  /** The DD values in the order sent. */
  private readonly order: readonly number[];

  constructor(
    private readonly spec: FrameChipSpec,
    private settings: ChipSettings,
  ) {
    const rising = spec.frames.map((_, dd) => dd);
    this.picture = settings.space.addresses.blankPicture();
    this.heldBits = settings.space.addresses.blankPicture();
    this.fieldNames = new Set(fieldSlots(spec).map(({ name }) => name));
    // With DD 00 last, a PWM port gets its width before it starts, and "display on" ends the set.
    this.order = this.needsWholeSet ? rising : rising.reverse();
  }

  reconfigure(settings: ChipSettings): void {
    this.settings = settings;
    this.controls = undefined;
  }

  encode(state: ChipState, scope: Scope): Uint8Array[] {
    const hasNewControls = state.controls !== this.controls;
    const changed = hasNewControls ? this.rebuild(state) : this.repaint(state.segments);
    this.picture.set(state.segments);
    const sendsOnlyChanges = this.settings.partialWrites && !this.needsWholeSet;
    const sendsAll = scope !== 'changes' || (changed.length > 0 && !sendsOnlyChanges);
    return (sendsAll ? this.order : changed).map((dd) => this.frames[dd].slice());
  }

  encodeStop(state: ChipState, scope: Scope): Uint8Array[] {
    // A whole set starts with DD 00, which is where those chips have their ports.
    if (this.needsWholeSet) return this.encode(state, 'refresh');
    const { ports } = this.settings;
    const switches = ports.filter(({ mode }) => mode === 'gpo');
    const dimmers = ports.filter(({ mode }) => mode === 'pwm');
    const withPorts = [...switches, ...dimmers].map((port) => this.frameWithLevelOf(port));
    const changed = this.encode(state, scope).map((frame) => ddOf(this.spec, frame));
    return [...new Set([...withPorts, ...changed])].map((dd) => this.frames[dd].slice());
  }

  private get needsWholeSet(): boolean {
    return this.spec.wholeSetWithinMs !== undefined;
  }

  /** Builds every frame afresh. Returns the DDs of those that differ from what was sent. */
  private rebuild({ controls, segments }: ChipState): number[] {
    const { spec } = this;
    const earlier = this.frames;
    const fields = spec.fieldsFor(this.settings, controls);
    checkAllFieldsExist(fields, this.fieldNames);
    const layout = correctedLayout(spec, this.settings.corrections);
    this.frames = spec.frames.map((_, dd) => encodeControls(layout, dd, fields));
    this.controls = controls;
    this.holdBits(controls);
    this.frames.forEach((frame, dd) => writeDisplayBits(spec, dd, frame, segments, this.heldBits));
    return this.order.filter(
      (dd) => earlier.length === 0 || !sameBytes(this.frames[dd], earlier[dd]),
    );
  }

  /** Puts a new picture into the frames. Returns the DDs of those that it changed. */
  private repaint(segments: Uint8Array): number[] {
    const changed: number[] = [];
    for (const dd of this.order) {
      if (!touchesFrame(this.spec, dd, this.picture, segments)) continue;
      const hasChanged = writeDisplayBits(this.spec, dd, this.frames[dd], segments, this.heldBits);
      if (hasChanged) changed.push(dd);
    }
    return changed;
  }

  private holdBits(controls: Controls): void {
    const { ports, space } = this.settings;
    const tested = controls.mode === 'test' ? space.addresses.indexesOf(space.freePins) : [];
    const high = ports.filter((port) => port.mode === 'gpo' && dutyOf(controls, port) > 0);
    this.heldBits.fill(0);
    for (const index of [...tested, ...high.map((port) => this.levelBitOf(port))])
      setBit(this.heldBits, index, true);
  }

  /** A GPO's level is the COM1 display bit of its pin. */
  private levelBitOf({ spec: { pin = 0 } }: PortSettings): number {
    return this.settings.space.addresses.indexOf(pin, 0);
  }

  private frameWithLevelOf(port: PortSettings): number {
    const { spec } = this;
    const widthField = spec.widthFieldOf?.(port.spec) ?? '';
    return spec.frames.findIndex((_, dd) =>
      port.mode === 'gpo'
        ? carriesBit(spec, dd, this.levelBitOf(port))
        : carriesField(spec, dd, widthField),
    );
  }
}
