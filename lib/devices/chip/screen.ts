import { setBit } from '../../base/bits';
import { Alarm } from '../../base/clock';
import { Signal } from '../../base/signal';
import type { DeviceScreen, Drawer, Waiter } from '../../model/device';
import { isBlanked, type PowerMode } from '../../model/state';
import type { Connection } from './connection';
import { Contrast } from './contrast';
import type { Wanted } from './wanted';

/** A chip's segments, as a panel sees them. */
export class ChipScreen implements DeviceScreen {
  readonly litChanged = new Signal();
  readonly contrast: Contrast;
  private readonly blink: Alarm;

  constructor(
    private readonly wanted: Wanted,
    private readonly connection: Connection,
  ) {
    this.contrast = new Contrast(wanted);
    this.blink = new Alarm(connection.channel.bus.clock);
  }

  get mode(): PowerMode {
    return this.wanted.controls.mode;
  }

  get isLit(): boolean {
    return this.mode === 'on' && this.wanted.overlay === undefined;
  }

  get isDark(): boolean {
    const { controls, settings } = this.wanted;
    const { brightnessPort } = settings.model;
    if (isBlanked(controls)) return true;
    return brightnessPort !== undefined && controls.portDuties.get(brightnessPort) === 0;
  }

  get blinking(): Uint8Array {
    return this.wanted.blinking;
  }

  setMode(mode: PowerMode): void {
    const wasLit = this.isLit;
    this.wanted.setControls({ mode });
    if (this.isLit !== wasLit) this.litChanged.emit();
  }

  overlay(addresses: readonly unknown[] | undefined): void {
    const wasLit = this.isLit;
    this.wanted.overlay = addresses && this.pictureOf(addresses);
    this.flush();
    if (this.isLit !== wasLit) this.litChanged.emit();
  }

  draw(drawer: Drawer): void {
    this.wanted.draw(drawer);
  }

  blankPictures(): void {
    this.wanted.blankPictures();
  }

  /** A timer blinks for chips that cannot do it by themselves. */
  blinkingChanged(): void {
    const { blinksItself } = this.wanted.settings.model;
    if (blinksItself || this.blinking.every((byte) => byte === 0)) this.stopBlinking();
    else if (!this.blink.isSet) this.scheduleBlink();
  }

  restartBlinking(): void {
    this.stopBlinking();
    this.blinkingChanged();
  }

  stopBlinking(): void {
    this.blink.cancel();
    this.wanted.isBlinkDark = false;
  }

  flush(waiter?: Waiter): void {
    this.connection.driver.flush(waiter);
  }

  refresh(): void {
    this.connection.driver.refresh();
  }

  reset(): void {
    this.connection.driver.reset();
  }

  /** Throws for an address that cannot drive a segment, such as a port's. */
  private pictureOf(addresses: readonly unknown[]): Uint8Array {
    const { space } = this.wanted.settings;
    const picture = space.addresses.blankPicture();
    for (const address of addresses) setBit(picture, space.locate(address, 'a segment'), true);
    return picture;
  }

  private scheduleBlink(): void {
    this.blink.set(500 / this.wanted.settings.blinkRateHz, () => {
      this.wanted.isBlinkDark = !this.wanted.isBlinkDark;
      this.scheduleBlink();
      this.flush();
    });
  }
}
