import type { Channel } from '../../bus/channel';
import { Alarm } from '../../base/clock';
import { closedError, type LcdError } from '../../base/errors';
import type { ChipSettings, Encoder } from '../../model/chip';
import type { ChipState, Controls, Scope, Step } from '../../model/state';
import { deviceFailed } from '../../transport/faults';
import { ignoringErrors, sendLastSteps } from './last-write';
import { Retry } from './retry';
import type { Waiter } from '../../model/device';

export interface DriverListener {
  /** After each transaction that went out. */
  onWrite(): void;
  /** After the last transaction of a flush, with the controls that the chip has now. */
  onWritten(controls: Controls): void;
  /** At start, and again after each fault. */
  onOnline(): void;
  /** After each failed attempt. `wasAwaited` says that a waiter was told as well. */
  onFault(wasAwaited: boolean): void;
}

interface Batch {
  steps: readonly Step[];
  doneCount: number;
  scope: Scope;
  controls: Controls;
  waiters: Waiter[];
  /** Why a line could not be claimed. It is reported once the steps have been tried. */
  openError: unknown;
}

/** Node's timers cannot keep a shorter pause, so it is waited out on the spot. */
const LONGEST_BUSY_PAUSE_MS = 1;

/** Brings one chip to the wanted state: start-up, differences, periodic refresh, and retries until it works. */
export class Driver {
  fault: LcdError | undefined;
  isOnline = false;
  /** Whether the chip has been set up. From then on its ports may be on, and it is not reset unasked. */
  hasStarted: boolean;
  private readonly encoder: Encoder;
  private readonly retry: Retry;
  private readonly pause: Alarm;
  private readonly refreshAlarm: Alarm;
  private scope: Scope;
  private batch: Batch | undefined;
  private waiters: Waiter[] = [];
  private isDirty = false;
  private hasTurn = false;
  private isClosed = false;
  private isSuspended = false;

  constructor(
    readonly channel: Channel,
    private readonly state: () => ChipState,
    private readonly listener: DriverListener,
    hasStarted: boolean,
  ) {
    this.hasStarted = hasStarted;
    this.scope = hasStarted ? 'recover' : 'start';
    this.encoder = channel.protocol.createEncoder(channel.chip.settings);
    const { clock } = channel.bus;
    this.retry = new Retry(clock, () => this.flush());
    this.pause = new Alarm(clock);
    this.refreshAlarm = new Alarm(clock);
  }

  /** Sends the difference soon. All calls in one tick share one flush. */
  flush(waiter?: Waiter): void {
    if (this.isClosed) return waiter?.(closedError());
    if (waiter) this.waiters.push(waiter);
    this.isDirty = true;
    // While the bus is down only a message is worth an early attempt; a scroll or a fade is not.
    if (waiter || !this.retry.isWaiting) this.askForTurn();
  }

  /** Sends the difference before returning, unless the chip needs a pause on the way. */
  flushNow(): void {
    this.isDirty = true;
    while (this.hasWork) this.step();
  }

  refresh(): void {
    if (this.scope === 'changes') this.scope = 'refresh';
    this.flush();
  }

  /** Runs the datasheet's start-up sequence again, and then restores the state. */
  reset(): void {
    this.scope = 'start';
    this.flush();
  }

  /** Sends nothing until `resume`, and then everything, since something else writes to the chip meanwhile. */
  suspend(): void {
    this.waiters = this.abandonBatch();
    this.isSuspended = true;
  }

  resume(): void {
    this.isSuspended = false;
    this.flush();
  }

  reconfigure(settings: ChipSettings): void {
    this.encoder.reconfigure(settings);
    if (this.isOnline) this.scheduleRefresh();
    this.flush();
  }

  /** Also for failures met outside a write. Nothing on the chip is relied on afterwards. */
  fail(error: unknown): void {
    this.retry.schedule(error);
    const waiters = this.abandonBatch();
    this.isOnline = false;
    this.refreshAlarm.cancel();
    ignoringErrors(() => this.channel.deselect());
    if (this.retry.isPassing(error)) {
      this.waiters = waiters;
      return;
    }
    const fault = deviceFailed('The bus', error);
    this.fault = fault;
    this.listener.onFault(waiters.length > 0);
    for (const waiter of waiters) waiter(fault);
  }

  /**
   * Sends `state` as the chip's last word, and lets go of its lines. Returns the fault if a chip
   * that had been set up could not be told, since a port may then be left on.
   */
  close(state: ChipState, isBlank: boolean): LcdError | undefined {
    const { channel, encoder, hasStarted } = this;
    const wasCutShort = this.batch !== undefined;
    const waiters = wasCutShort ? this.abandonBatch() : this.waiters;
    this.isClosed = true;
    this.isOnline = false;
    this.waiters = [];
    for (const alarm of [this.retry, this.pause, this.refreshAlarm]) alarm.cancel();
    const steps = hasStarted
      ? encoder.encodeStop(state, this.scope)
      : encoder.encode(state, this.scope);
    const fault = sendLastSteps(channel, steps, { hasStarted, isBlank });
    channel.close();
    for (const waiter of waiters) waiter(fault);
    return hasStarted ? fault : undefined;
  }

  private get hasWork(): boolean {
    if (this.isClosed || this.isSuspended || this.pause.isSet) return false;
    return this.batch !== undefined || this.isDirty;
  }

  /** Returns all who were waiting. The chip has an unknown part of the batch. */
  private abandonBatch(): Waiter[] {
    const { batch } = this;
    const waiters = batch ? batch.waiters.concat(this.waiters) : this.waiters;
    const needsStart =
      this.scope === 'start' || (batch?.scope === 'start' && batch.doneCount < batch.steps.length);
    this.scope = needsStart ? 'start' : 'recover';
    this.batch = undefined;
    this.waiters = [];
    this.isDirty = false;
    this.pause.cancel();
    return waiters;
  }

  private askForTurn(): void {
    if (this.hasTurn) return;
    this.hasTurn = true;
    this.channel.bus.turns.take(this.takeTurn);
  }

  private readonly takeTurn = (): void => {
    this.hasTurn = false;
    if (this.hasWork) this.step();
    if (this.hasWork) this.askForTurn();
  };

  /** One transaction, or a set that may not be parted. Listeners are told outside the `try`, so that their errors are not taken for the bus's. */
  private step(): void {
    let batch: Batch;
    try {
      batch = this.batch ?? this.begin();
      do this.advance(batch);
      while (batch.doneCount < batch.steps.length && !this.channel.protocol.allowsPartialWrites);
    } catch (error) {
      return this.fail(error);
    }
    if (batch.doneCount === batch.steps.length) this.finish(batch);
    if (batch.steps.length > 0) this.listener.onWrite();
  }

  /** The batch is fixed here, so a stream of messages cannot keep it from ending. */
  private begin(): Batch {
    const { scope, waiters } = this;
    const openError = scope === 'changes' ? undefined : this.openLines();
    const state = this.state();
    const steps = this.encoder.encode(state, scope);
    this.batch = { steps, doneCount: 0, scope, controls: state.controls, waiters, openError };
    this.scope = 'changes';
    this.waiters = [];
    this.isDirty = false;
    return this.batch;
  }

  /** A running chip is written to even if one of its other lines is missing, or a pulse could never end. */
  private openLines(): unknown {
    try {
      this.channel.link.open(!this.hasStarted);
    } catch (error) {
      if (this.scope === 'start') throw error;
      return error;
    }
    return undefined;
  }

  private advance(batch: Batch): void {
    const { channel } = this;
    const step = batch.steps.at(batch.doneCount);
    if (step instanceof Uint8Array) channel.write(step);
    else if (step) this.wait(step.pauseMs);
    if (step) batch.doneCount++;
    if (batch.doneCount < batch.steps.length || batch.scope === 'changes') return;
    this.hasStarted = true;
    if (batch.openError) throw deviceFailed('The bus', batch.openError);
    channel.protocol.releaseOutputs?.(channel.link);
  }

  private wait(pauseMs: number): void {
    if (pauseMs <= LONGEST_BUSY_PAUSE_MS) this.channel.link.wait(pauseMs * 1e6);
    else this.pause.set(pauseMs, () => this.askForTurn());
  }

  private finish({ scope, controls, waiters }: Batch): void {
    this.batch = undefined;
    if (scope !== 'changes') this.scheduleRefresh();
    this.listener.onWritten(controls);
    if (!this.isOnline) {
      this.isOnline = true;
      this.fault = undefined;
      this.retry.cancel();
      this.listener.onOnline();
    }
    for (const waiter of waiters) waiter();
  }

  private scheduleRefresh(): void {
    const { refreshSeconds } = this.channel.chip.settings;
    if (refreshSeconds > 0) this.refreshAlarm.set(refreshSeconds * 1000, () => this.refresh());
    else this.refreshAlarm.cancel();
  }
}
