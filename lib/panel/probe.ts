import { Alarm, type Clock } from '../base/clock';
import { LcdError, quote, refusal } from '../base/errors';
import { isLate, tooLateError } from '../base/freshness';
import { IGNORE_PRESS, type KeyTaker, type PressHandler } from '../keys/router';
import type { Key, KeyChange } from '../model/key-settings';
import type { DeviceScreen } from '../model/device';
import { longestOnMs } from './ports/on-time-limit';
import type { Ports } from './ports/ports';

/** With no word from the browser for this long, the panel goes back to its content. */
const LEASE_MS = 4000;
const FLIP_MS = 1500;
/** After a stall, the requests that have queued up are all read within this time. */
const BACKLOG_MS = 500;

/** Lends the glass and the keys to the wizard or the guided check. The panel's content carries on underneath. */
export class Probe implements KeyTaker {
  private readonly lease: Alarm;
  private readonly flip: Alarm;
  private pressed: Key | undefined;
  /** When the browser was last heard. It calls several times a second, so a silence may be a stall. */
  private heardMs: number | undefined;
  private backlogEndMs = -Infinity;

  constructor(
    private readonly screen: DeviceScreen,
    private readonly ports: Ports,
    private readonly clock: Clock,
  ) {
    this.lease = new Alarm(clock);
    this.flip = new Alarm(clock);
  }

  /** Lights just these addresses, which cannot be a port's. Returns the key pressed since the last call, if any. */
  light(addresses: unknown): Key | undefined {
    if (!Array.isArray(addresses))
      throw refusal('BAD_PAYLOAD', 'lit', addresses, 'a list of addresses');
    this.screen.overlay(addresses);
    this.lease.set(LEASE_MS, () => this.giveBack());
    if (this.hasBeenSilent) this.backlogEndMs = this.clock.monotonicMs() + BACKLOG_MS;
    this.heardMs = this.clock.monotonicMs();
    const { pressed } = this;
    this.pressed = undefined;
    return pressed;
  }

  /** Turns a port the other way for a moment. Only the guided check asks, when the user presses its button. */
  flipPort(name: unknown): void {
    const output = this.ports.outputNamed(name);
    if (!this.lease.isSet)
      throw new LcdError('BAD_PAYLOAD', 'A port can be tried only during the guided check.');
    const mayHaveWaited = this.hasBeenSilent || this.clock.monotonicMs() < this.backlogEndMs;
    if (mayHaveWaited) throw tooLateError(`A request to try ${quote(output.mainPort.name)}`);
    this.ports.beginTrial(output);
    this.flip.set(Math.min(FLIP_MS, longestOnMs(output.ports)), () => this.ports.endTrial());
  }

  end(): void {
    this.heardMs = undefined;
    this.giveBack();
  }

  /** No listener hears a press that the probe takes. Otherwise naming a key could open a door. */
  takeKey({ key }: KeyChange): PressHandler | undefined {
    if (!this.lease.isSet) return undefined;
    this.pressed = key;
    return IGNORE_PRESS;
  }

  private get hasBeenSilent(): boolean {
    return this.heardMs !== undefined && isLate(this.clock, this.heardMs);
  }

  private giveBack(): void {
    this.lease.cancel();
    this.flip.cancel();
    this.pressed = undefined;
    this.ports.endTrial();
    this.screen.overlay(undefined);
  }
}
