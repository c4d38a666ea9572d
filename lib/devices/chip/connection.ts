import type { Bus } from '../../bus/bus';
import type { Channel } from '../../bus/channel';
import { isSameChip, type NamedChip, writePath } from '../../bus/wiring-rules';
import { LcdError, quote } from '../../base/errors';
import type { Ending } from '../../model/device';
import type { KeyChange } from '../../model/key-settings';
import type { KeyProtocol, KeyReader } from '../../model/key-reading';
import type { ChipState, Controls } from '../../model/state';
import { LINE_PROPERTIES } from '../../model/wires';
import { DeviceFailed } from '../../transport/faults';
import { Driver } from './driver';
import { HiddenKeys } from './hidden-keys';

export interface ConnectionListener {
  /** The chip's outputs may have changed. */
  onOutputs(): void;
  onWritten(controls: Controls): void;
  onKey(change: KeyChange): void;
  /** After anything that may have changed `fault` or `isOnline`. */
  onHealth(wasAwaited: boolean): void;
  /** The last write before letting go of a chip failed. */
  onStopFailed(error: LcdError): void;
}

function blanked({ segments, controls }: ChipState): ChipState {
  const blank = new Uint8Array(segments.length);
  return {
    segments: blank,
    blinking: blank,
    controls: { ...controls, mode: 'standby', portDuties: new Map() },
  };
}

/** Both directions of one chip's wiring: the driver that writes, and the reader of its keys. */
export class Connection {
  driver: Driver;
  private keyProtocol: KeyProtocol | undefined;
  private reader: KeyReader | undefined;
  private keyFault: LcdError | undefined;
  private isLent = false;
  private readonly hiddenKeys: HiddenKeys;

  constructor(
    bus: Bus,
    chip: NamedChip,
    private readonly state: () => ChipState,
    private readonly listener: ConnectionListener,
  ) {
    this.hiddenKeys = new HiddenKeys(bus.clock, () => this.channel.chip.settings);
    this.driver = this.drive(bus.attach(chip), false);
  }

  get channel(): Channel {
    return this.driver.channel;
  }

  get fault(): LcdError | undefined {
    return this.driver.fault ?? this.keyFault;
  }

  get wires(): string {
    return writePath(this.channel.bus.settings, this.channel.chip.settings);
  }

  /** Whether these settings reach the chip through devices other than those that are open now. */
  needsOtherDevices(bus: Bus, chip: NamedChip): boolean {
    return bus !== this.channel.bus || !this.leadsToSameChip(bus, chip);
  }

  /** Takes on new settings, which the caller has checked against the bus. Call it before the state follows them. */
  reconfigure(bus: Bus, chip: NamedChip): void {
    // On another board the same number is another key, so one that is down was never let go.
    if (chip.settings.board !== this.channel.chip.settings.board) this.stopKeys();
    if (!this.needsOtherDevices(bus, chip)) return this.reconfigureInPlace(chip);
    const isSame = this.leadsToSameChip(bus, chip);
    const hasStarted = isSame && this.driver.hasStarted;
    // A chip that is left behind must not keep a relay on.
    if (isSame) this.release('hold');
    else this.close('blank');
    this.reader?.suspend();
    this.driver = this.drive(bus.connect(chip, hasStarted), hasStarted);
  }

  /** Leaves the chip to a self-test: nothing is written, and no key is heard. */
  lend(): void {
    this.isLent = true;
    this.driver.suspend();
    this.stopKeys();
    // This reader would keep quiet about a key that is down already. A new one reports it.
    this.keyProtocol = undefined;
    this.reader = undefined;
  }

  /** `hasPassed` says that the chip has answered as it should, up to the end. */
  takeBack(hasPassed: boolean): void {
    if (!this.isLent) return;
    this.hiddenKeys.suspectAll(hasPassed);
    this.isLent = false;
    this.driver.resume();
    // After a fault, the keys start when the chip is back.
    this.driver.flush(() => {
      if (!this.reader && this.driver.isOnline) this.startKeys();
    });
  }

  close(ending: Ending): void {
    this.stopKeys();
    this.release(ending);
  }

  leadsToSameChip(bus: Bus, { settings }: NamedChip): boolean {
    const { channel } = this;
    // Each simulated bus has chips of its own.
    if (channel.link.simulated && bus !== channel.bus) return false;
    return isSameChip(channel.bus.settings, channel.chip.settings, bus.settings, settings);
  }

  private reconfigureInPlace(chip: NamedChip): void {
    const { channel, driver } = this;
    const before = channel.chip.settings;
    const { settings } = chip;
    channel.chip = chip;
    channel.link.reconfigure(settings);
    driver.reconfigure(settings);
    if (before.corrections.join() !== settings.corrections.join()) driver.refresh();
    // A refresh claims the new lines.
    if (LINE_PROPERTIES.some((line) => before[line] !== settings[line])) driver.refresh();
    // Reading keys waits for the deploy to end, since a neighbour may still hold the new pin.
    if (driver.isOnline) channel.bus.turns.take(() => this.driver.isOnline && this.startKeys());
    this.reader?.suspend();
  }

  private release(ending: Ending): void {
    const isBlank = ending === 'blank';
    const fault = this.driver.close(isBlank ? blanked(this.state()) : this.state(), isBlank);
    if (!fault) return;
    const cause = fault instanceof DeviceFailed ? fault.problem : fault.message;
    const text = `Chip ${quote(this.channel.chip.name)} could not be told to stop, so its ports may still be on. ${cause}`;
    this.listener.onStopFailed(new LcdError(fault.code, text));
  }

  private drive(channel: Channel, hasStarted: boolean): Driver {
    const { listener } = this;
    const driver = new Driver(
      channel,
      this.state,
      {
        onWrite: () => {
          this.reader?.noteWrite?.();
          listener.onOutputs();
        },
        onWritten: (controls) => {
          this.hiddenKeys.noteStandby(controls.mode === 'standby');
          listener.onWritten(controls);
        },
        onOnline: () => {
          this.startKeys();
          listener.onHealth(false);
        },
        onFault: (wasAwaited) => {
          this.stopKeys();
          listener.onHealth(wasAwaited);
        },
      },
      hasStarted,
    );
    channel.link.simulated?.changed.listen(() => listener.onOutputs());
    driver.flush();
    return driver;
  }

  private startKeys(): void {
    if (this.isLent) return;
    const { channel } = this;
    const { settings } = channel.chip;
    const protocol = settings.keys.length > 0 ? channel.protocol.keys : undefined;
    if (protocol !== this.keyProtocol) {
      this.stopKeys();
      this.keyProtocol = protocol;
      this.reader = protocol?.createReader(channel.bus.clock, {
        onChange: (change) => {
          if (!this.hiddenKeys.hides(change)) this.listener.onKey(change);
        },
        onBusError: (error) => this.driver.fail(error),
        onKeyFault: (fault) => {
          this.keyFault = fault;
          // A board that has been unplugged has lost its picture.
          if (!fault) this.driver.refresh();
          this.listener.onHealth(false);
        },
      });
    }
    this.hiddenKeys.noteReading(true);
    this.reader?.start(channel, settings);
  }

  private stopKeys(): void {
    this.keyFault = undefined;
    this.hiddenKeys.noteReading(false);
    this.reader?.stop();
  }
}
