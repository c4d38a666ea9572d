import type { ChipSettings } from '../../model/chip';
import type { Drawer, Waiter } from '../../model/device';
import { stopsInStandby } from '../../model/port-settings';
import type { ChipState, Controls, Duties } from '../../model/state';

/** The one state that messages change and the driver sends. There is no queue behind it. */
export class Wanted implements ChipState {
  blinking: Uint8Array;
  isBlinkDark = false;
  controls: Controls = { mode: 'on', contrastStep: 0, portDuties: new Map() };
  /** Stands in for the panel's content, which carries on underneath. */
  overlay: Uint8Array | undefined;
  /** The ports that the wiring check is trying, by their datasheet names. */
  triedPorts: readonly string[] = [];
  private picture: Uint8Array;
  /** The latest drawing, which is not in the picture yet. Drawing waits for the flush, so a burst on one field is drawn once. */
  private undrawn: Drawer | undefined;
  private holdsPwmOff = false;

  /** `flush` asks the driver to send what has changed. */
  constructor(
    public settings: ChipSettings,
    readonly flush: (waiter?: Waiter) => void,
  ) {
    this.picture = settings.space.addresses.blankPicture();
    this.blinking = settings.space.addresses.blankPicture();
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

  setControls(change: Partial<Controls>): void {
    this.controls = { ...this.controls, ...change };
    this.flush();
  }

  blankPictures(): void {
    this.undrawn = undefined;
    this.picture = this.settings.space.addresses.blankPicture();
    this.blinking = this.settings.space.addresses.blankPicture();
  }

  /** What the chip should show at this moment. */
  current(): ChipState {
    const { overlay, segments, blinking } = this;
    // Standby stops PWM, so waking the glass for an overlay must not start it. The widths stay 0
    // until the standby ends, since they are sent ahead of the frame that would stop PWM again.
    this.holdsPwmOff =
      this.controls.mode === 'standby' && (this.holdsPwmOff || overlay !== undefined);
    const controls = this.holdsPwmOff
      ? { ...this.controls, portDuties: this.dutiesWithoutPwm() }
      : this.controls;
    if (overlay) {
      const noBlinking = new Uint8Array(blinking.length);
      return { segments: overlay, blinking: noBlinking, controls: { ...controls, mode: 'on' } };
    }
    if (this.holdsPwmOff) return { segments, blinking, controls };
    if (!this.isBlinkDark) return this;
    return { segments: segments.map((byte, index) => byte & ~blinking[index]), blinking, controls };
  }

  private dutiesWithoutPwm(): Duties {
    const { ports } = this.settings;
    const duties = new Map(this.controls.portDuties);
    for (const port of ports) {
      const { name } = port.spec;
      if (stopsInStandby(ports, port) && !this.triedPorts.includes(name)) duties.set(name, 0);
    }
    return duties;
  }
}
