import { Alarm } from '../../base/clock';
import { Signal } from '../../base/signal';
import { dutyAt, STRAIGHT } from '../../panel/ports/curve';
import type { LevelWaiter } from '../../panel/ports/dimmer';
import type { PortControlSettings } from './options';
import { Night } from './night';
import { takeOldLevels } from '../../panel/ports/old-port-memory';
import type { Output } from '../../panel/ports/output';
import type { Panel } from '../../panel/panel';
import { type PortModifiers, readPortCommand } from '../../panel/ports/command';
import type { RestoreBar } from '../../panel/ports/rules';

/** Sets ports, limits them while the panel is idle and at night, and remembers their levels. */
export class PortControl {
  /** Fires when it has gone idle or woken, or the night has begun or ended. */
  readonly changed = new Signal();
  readonly night: Night;
  isIdle = false;
  /** Why a remembered level did not come back at the last start or edit. */
  restoreBar: RestoreBar | undefined;
  /** The ports that it looks after. */
  private outputs = new Set<Output>();
  private hasStarted = false;
  private readonly idle: Alarm;
  private readonly stoppers: (() => void)[];

  constructor(
    private readonly id: string,
    private readonly panel: Panel,
    public settings: PortControlSettings,
  ) {
    const { clock } = panel.screen;
    this.idle = new Alarm(clock);
    this.night = new Night(
      clock,
      () => this.applyCeiling(),
      (isNight) => this.rememberNight(isNight),
    );
    this.stoppers = [
      panel.used.listen(() => this.wake()),
      panel.ports.commanded.listen((output) => {
        if (!this.outputs.has(output)) return;
        this.wake();
        // Another control that remembered the same port may have given it up.
        if (!panel.portMemory.follows(output)) this.remember();
      }),
    ];
    this.wake();
  }

  /** `port` is undefined if each call to `set` names its own. */
  reconfigure(settings: PortControlSettings, port: Output | undefined): void {
    const before = this.settings;
    const earlier = this.outputs;
    const { ports, portMemory, home } = this.panel;
    const oldLevels = takeOldLevels(home.memory, this.id, ports.outputs);
    const named = [...earlier, ...portMemory.outputsOf(this.id), ...oldLevels.keys()];
    this.settings = settings;
    this.outputs = new Set(port ? [port] : named.filter((output) => ports.has(output)));
    for (const output of earlier) if (!this.outputs.has(output)) output.dropCeiling(this.id);
    this.restoreBar = undefined;
    for (const output of this.remember()) {
      const bar = portMemory.restore(output, settings, oldLevels.get(output));
      this.restoreBar ??= bar;
    }
    if (settings.idleSeconds !== before.idleSeconds) this.wake();
    const wasNight = settings.remember && home.memory.get(this.nightKey) === true;
    this.night.setTimes(settings.nightTimes);
    if (wasNight && !this.hasStarted) this.night.decide(true);
    if (before.remember && !settings.remember) home.memory.set(this.nightKey, undefined);
    this.hasStarted = true;
  }

  /** As `Ports.set`. `madeAtMs` is for a request that may have waited. */
  set(
    port: unknown,
    payload: unknown,
    modifiers: PortModifiers,
    waiter: LevelWaiter,
    madeAtMs?: number,
  ): RestoreBar | undefined {
    const { ports } = this.panel;
    const command = readPortCommand(payload, modifiers, this.settings);
    const output = ports.outputNamed(port);
    command.madeAtMs = madeAtMs;
    const bar = ports.set(port, command, waiter);
    if (!bar && !this.outputs.has(output)) this.adopt(output);
    return bar;
  }

  wake(): void {
    const { idleSeconds } = this.settings;
    if (idleSeconds > 0) this.idle.set(idleSeconds * 1000, () => this.setIdle(true));
    else this.idle.cancel();
    this.setIdle(false);
  }

  stop(): void {
    this.idle.cancel();
    this.night.stop();
    for (const stop of this.stoppers) stop();
    if (!this.panel.isClosed) for (const output of this.outputs) output.dropCeiling(this.id);
  }

  private get nightKey(): string {
    return `night ${this.id}`;
  }

  /** A relay that a message has put out for the night must not come back on with a restart. */
  private rememberNight(isNight: boolean): void {
    if (this.settings.remember) this.panel.home.memory.save(this.nightKey, isNight || undefined);
  }

  private get ceilingPercent(): number {
    const { idleLevel, nightLevel, nightIdleLevel } = this.settings;
    if (this.night.isNight) return this.isIdle ? Math.min(nightLevel, nightIdleLevel) : nightLevel;
    return this.isIdle ? idleLevel : 100;
  }

  /** Tells the port memory which outputs to remember, and returns them. */
  private remember(): Output[] {
    const outputs = this.settings.remember ? [...this.outputs] : [];
    this.panel.portMemory.follow(this.id, outputs);
    return outputs;
  }

  private adopt(output: Output): void {
    this.outputs.add(output);
    this.wake();
    this.applyCeiling();
    this.remember();
  }

  private setIdle(isIdle: boolean): void {
    if (isIdle === this.isIdle) return;
    this.isIdle = isIdle;
    this.applyCeiling();
  }

  private applyCeiling(): void {
    const { gamma, minLevel } = this.settings;
    for (const output of this.outputs) {
      if (gamma !== STRAIGHT.gamma || minLevel !== STRAIGHT.minLevel) output.curve = this.settings;
      output.setCeiling(this.id, dutyAt(this.ceilingPercent, this.settings));
    }
    this.changed.emit();
  }
}
