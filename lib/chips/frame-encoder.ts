import { sameBytes, setBit } from '../bits';
import {
  carriesBit,
  carriesField,
  encodeControls,
  type Fields,
  touchesFrame,
  writeDisplayBits,
} from './frame-codec';
import { ALL_ROWS_WAKE_BU, NO_KEYS_KM } from './frame-family';
import type { FrameModel } from './model';
import { portsTaken } from './port-settings';
import type { ChipSettings } from './settings';
import { type ChipState, type Controls, dutyOf, type Encoder, pwmWidth, type Scope } from './state';

/** Encodes for the BU97530 and BU9760x. */
export class FrameEncoder implements Encoder {
  /** The frames as last sent, by DD. */
  private frames: Uint8Array[] = [];
  private readonly picture: Uint8Array;
  private controls: Controls | undefined;
  /** Display bits that are 1 whatever the picture: those of high GPOs, and every segment's in a test. */
  private readonly heldBits: Uint8Array;

  constructor(
    private readonly model: FrameModel,
    private settings: ChipSettings,
  ) {
    this.picture = settings.space.addresses.blankPicture();
    this.heldBits = settings.space.addresses.blankPicture();
  }

  reconfigure(settings: ChipSettings): void {
    this.settings = settings;
    this.controls = undefined;
  }

  encode(state: ChipState, scope: Scope): Uint8Array[] {
    const { model } = this;
    const earlier = this.frames;
    if (state.controls !== this.controls) this.applyControls(state.controls);

    const changed: Uint8Array[] = [];
    // DD 11 first: a PWM port gets its width before it starts, and "display on" comes last.
    for (let dd = model.frames.length - 1; dd >= 0; dd--) {
      const frame = this.frames[dd];
      const mayDiffer =
        earlier !== this.frames || touchesFrame(model, dd, this.picture, state.segments);
      const pictureMoved =
        mayDiffer && writeDisplayBits(model, dd, frame, state.segments, this.heldBits);
      const differs =
        earlier === this.frames
          ? pictureMoved
          : earlier.length === 0 || !sameBytes(frame, earlier[dd]);
      if (differs || scope !== 'changes') changed.push(frame.slice());
    }
    this.picture.set(state.segments);
    if (changed.length === 0 || this.settings.partialWrites) return changed;
    return this.frames.map((frame) => frame.slice()).reverse();
  }

  encodeStop(state: ChipState, scope: Scope): Uint8Array[] {
    const {
      model,
      settings: { ports, space },
    } = this;
    const dds = model.frames.map((_, dd) => dd);
    const switches = dds.filter((dd) =>
      ports.some(
        ({ mode, spec }) =>
          mode === 'gpo' && carriesBit(model, dd, space.addresses.indexOf(spec.pin ?? 0, 0)),
      ),
    );
    const dimmers = dds.filter((dd) =>
      ports.some(({ mode, spec }) => mode === 'pwm' && carriesField(model, dd, `W${spec.number}`)),
    );
    const changed = this.encode(state, scope).map((frame) => frame[frame.length - 1] & 3);
    return [...new Set([...switches, ...dimmers, ...changed])].map((dd) => this.frames[dd].slice());
  }

  private applyControls(controls: Controls): void {
    const { addresses, freePins } = this.settings.space;
    const fields = this.controlFields(controls);
    this.controls = controls;
    this.frames = this.model.frames.map((_, dd) => encodeControls(this.model, dd, fields));
    this.heldBits.fill(0);
    if (controls.mode === 'test')
      for (const index of addresses.indexesOf(freePins)) setBit(this.heldBits, index, true);
    this.settings.ports.forEach((port) => {
      const { spec, mode } = port;
      // A GPO's level is the COM1 display bit of its pin.
      if (mode === 'gpo' && spec.pin !== undefined)
        setBit(this.heldBits, addresses.indexOf(spec.pin, 0), dutyOf(controls, port) > 0);
    });
  }

  private controlFields(controls: Controls): Fields {
    const { mode, contrastStep } = controls;
    const { model, settings } = this;
    const portCount = portsTaken(settings.ports, 'P');
    const fields: Record<string, number> = {
      KM: settings.keyRows === 0 ? NO_KEYS_KM : model.keys.rows - settings.keyRows,
      P: portCount,
      FL: Number(settings.inversion === 'frame'),
      DR: Number(settings.bias === 2),
      DT: model.dutyCodes.indexOf(settings.commons),
      FC: settings.frameRateCode,
      OC: Number(settings.externalClockHz !== undefined),
      SC: Number(mode === 'off' || mode === 'standby'),
      BU: mode === 'standby' ? (settings.wakeRows ?? ALL_ROWS_WAKE_BU) : 0,
      PF: settings.pwmRateCode,
      CT: contrastStep,
    };
    // Ports that the chip takes unasked are GPOs held low.
    for (let number = 1; number <= portCount; number++) fields[`PG${number}`] = 1;
    settings.ports.forEach((port) => {
      const {
        spec: { number },
        mode: portMode,
      } = port;
      fields[`PG${number}`] = Number(portMode === 'gpo');
      fields[`EP${number}`] = Number(portMode === 'external-pwm');
      if (portMode === 'pwm')
        fields[`W${number}`] = pwmWidth(dutyOf(controls, port), 256, model.maxPwmWidth);
    });
    return fields;
  }
}
