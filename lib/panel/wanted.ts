import { Alarm, type Clock } from '../base/clock';
import type { LcdError } from '../base/errors';
import type { ChipSettings } from '../model/chip';
import { stopsInStandby } from '../model/port-settings';
import { type ChipState, type Controls, dutyOf } from '../model/state';
import { Signal } from '../base/signal';

/** Called once the wanted state is on the wire, or with the reason why it is not. */
export type Waiter = (error?: LcdError) => void;

/** Stands in for the panel's content, which carries on underneath. */
export interface Overlay {
  picture: Uint8Array;
  /** Ports, by datasheet name, that are off if they should be on and on if they should be off. */
  flippedPorts: readonly string[];
}

export interface Drawer {
  drawInto(picture: Uint8Array): void;
}

/** The one state that messages change and the driver sends. There is no queue behind it. */
export class Wanted implements ChipState {
  readonly litChanged = new Signal();
  blinking: Uint8Array;
  controls: Controls = { mode: 'on', contrastStep: 0, portDuties: new Map() };
  overlay: Overlay | undefined;
  private picture: Uint8Array;
  /** The latest drawing, which is not in the picture yet. Drawing waits for the flush, so a burst on one field is drawn once. */
  private undrawn: Drawer | undefined;
  private readonly blink: Alarm;
  private isBlinkDark = false;
  private holdsPwmOff = false;

  /** `flush` asks the driver to send what has changed. */
  constructor(
    public settings: ChipSettings,
    clock: Clock,
    readonly flush: (waiter?: Waiter) => void,
  ) {
    this.picture = settings.space.addresses.blankPicture();
    this.blinking = settings.space.addresses.blankPicture();
    this.blink = new Alarm(clock);
  }

  get segments(): Uint8Array {
    this.undrawn?.drawInto(this.picture);
    this.undrawn = undefined;
    return this.picture;
  }

  /** Drawings keep their order, since two fields may share a segment. */
  draw(drawer: Drawer): void {
    if (drawer !== this.undrawn) this.undrawn?.drawInto(this.picture);
    this.undrawn = drawer;
  }

  /** Whether the panel's own content can be seen. */
  get isLit(): boolean {
    return this.controls.mode === 'on' && this.overlay === undefined;
  }

  setControls(change: Partial<Controls>): void {
    const wasLit = this.isLit;
    this.controls = { ...this.controls, ...change };
    this.flush();
    if (this.isLit !== wasLit) this.litChanged.emit();
  }

  setOverlay(overlay: Overlay | undefined): void {
    const wasLit = this.isLit;
    this.overlay = overlay;
    this.flush();
    if (this.isLit !== wasLit) this.litChanged.emit();
  }

  /** For a new glass, on which the same bit may be another segment. */
  blankPictures(): void {
    this.undrawn = undefined;
    this.picture = this.settings.space.addresses.blankPicture();
    this.blinking = this.settings.space.addresses.blankPicture();
  }

  /** Call after changing `blinking`. A timer blinks for chips that cannot do it by themselves. */
  blinkingChanged(): void {
    const { blinksItself } = this.settings.model;
    if (blinksItself || this.blinking.every((byte) => byte === 0)) this.stopBlinking();
    else if (!this.blink.isSet) this.scheduleBlink();
  }

  /** Starts the lit phase afresh, so that a new value is seen at once. */
  restartBlinking(): void {
    this.stopBlinking();
    this.blinkingChanged();
  }

  stopBlinking(): void {
    this.blink.cancel();
    this.isBlinkDark = false;
  }

  /** What the chip should show at this moment. */
  current(): ChipState {
    const { overlay, segments, blinking } = this;
    // Standby stops PWM, so waking the glass for an overlay must not start it. The widths stay 0
    // until the standby ends, since they are sent ahead of the frame that would stop PWM again.
    this.holdsPwmOff =
      this.controls.mode === 'standby' && (this.holdsPwmOff || overlay !== undefined);
    if (overlay) {
      const controls: Controls = { ...this.controls, mode: 'on', portDuties: this.alteredDuties() };
      return { segments: overlay.picture, blinking: new Uint8Array(blinking.length), controls };
    }
    if (this.holdsPwmOff)
      return {
        segments,
        blinking,
        controls: { ...this.controls, portDuties: this.alteredDuties() },
      };
    if (!this.isBlinkDark) return this;
    return {
      segments: segments.map((byte, index) => byte & ~blinking[index]),
      blinking,
      controls: this.controls,
    };
  }

  private alteredDuties(): Map<string, number> {
    const { ports } = this.settings;
    const duties = new Map<string, number>();
    for (const port of ports) {
      const isHeldOff = this.holdsPwmOff && stopsInStandby(ports, port);
      const duty = isHeldOff ? 0 : dutyOf(this.controls, port);
      const isFlipped = this.overlay?.flippedPorts.includes(port.spec.name);
      duties.set(port.spec.name, isFlipped ? Number(duty === 0) : duty);
    }
    return duties;
  }

  private scheduleBlink(): void {
    this.blink.set(500 / this.settings.blinkRateHz, () => {
      this.isBlinkDark = !this.isBlinkDark;
      this.scheduleBlink();
      this.flush();
    });
  }
}
