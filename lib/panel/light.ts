import { Alarm } from '../clock';
import type { Memory } from '../memory';
import { Signal } from '../signal';
import { isRecord, type Stored } from '../values';
import { dutyAt, STRAIGHT } from './curve';
import type { LevelWaiter } from './dimmer';
import type { LightSettings } from './light-options';
import { Night } from './night';
import type { Output } from './output';
import type { Panel } from './panel';
import { type PortModifiers, readPortCommand } from './port-command';

/** What one pwm-gpo node keeps up between messages: the ceiling of idleness and night, and the remembered levels. */
export class Light {
  /** Fires when it has gone idle or woken, or the night has begun or ended. */
  readonly changed = new Signal();
  readonly night: Night;
  isIdle = false;
  /** The ports that it looks after. */
  private outputs = new Set<Output>();
  private readonly idle: Alarm;
  private readonly stoppers: (() => void)[];

  constructor(
    private readonly owner: string,
    private readonly panel: Panel,
    private readonly memory: Memory,
    private settings: LightSettings,
  ) {
    const { clock } = panel.screen;
    this.idle = new Alarm(clock);
    this.night = new Night(clock, () => this.applyCeiling());
    this.stoppers = [
      panel.used.listen(() => this.wake()),
      panel.ports.commanded.listen((output) => {
        if (this.outputs.has(output)) this.wake();
      }),
      panel.ports.changed.listen(() => this.store()),
    ];
    this.wake();
  }

  /** `port` is the node's own. It is undefined for a node whose messages name theirs. */
  reconfigure(settings: LightSettings, port: Output | undefined): void {
    const before = this.settings;
    const earlier = this.outputs;
    const { ports } = this.panel;
    this.settings = settings;
    this.outputs = new Set(
      port
        ? [port]
        : [...earlier, ...this.rememberedOutputs()].filter((output) => ports.has(output)),
    );
    for (const output of earlier) if (!this.outputs.has(output)) output.setCeiling(this.owner, 1);
    if (before.remember && !settings.remember) this.memory.set(this.memoryKey, undefined);
    this.restore();
    if (settings.idleSeconds !== before.idleSeconds) this.wake();
    this.night.setTimes(settings.nightTimes);
  }

  /** Throws at once for a bad message; otherwise answers through `waiter`. */
  set(port: unknown, payload: unknown, modifiers: PortModifiers, waiter: LevelWaiter): void {
    const { ports } = this.panel;
    const command = readPortCommand(payload, modifiers, this.settings);
    const output = ports.outputNamed(port);
    ports.set(port, command, waiter);
    if (this.outputs.has(output)) return;
    this.outputs.add(output);
    this.wake();
    this.applyCeiling();
    this.store();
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
    if (!this.panel.isClosed) for (const output of this.outputs) output.setCeiling(this.owner, 1);
  }

  private get memoryKey(): string {
    return `ports ${this.owner}`;
  }

  private get remembered(): Stored {
    const stored = this.settings.remember ? this.memory.get(this.memoryKey) : undefined;
    return isRecord(stored) ? stored : {};
  }

  private get ceilingPercent(): number {
    const { idleLevel, nightLevel, nightIdleLevel } = this.settings;
    if (this.night.isNight) return this.isIdle ? Math.min(nightLevel, nightIdleLevel) : nightLevel;
    return this.isIdle ? idleLevel : 100;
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
      output.setCeiling(this.owner, dutyAt(this.ceilingPercent, this.settings));
    }
    this.changed.emit();
  }

  private rememberedOutputs(): Output[] {
    const settable = this.panel.settings.ports.filter(
      ({ spec, mode }) => mode !== 'external-pwm' && Object.hasOwn(this.remembered, spec.name),
    );
    return settable.map(({ spec }) => this.panel.ports.outputNamed(spec.name));
  }

  /** Only onto a port that nothing has set yet, and that is what it was when the level was stored. */
  private restore(): void {
    const { remembered } = this;
    for (const output of [...this.outputs].filter(({ hasBeenSet }) => !hasBeenSet)) {
      const [{ spec, mode }] = output.ports;
      const stored = remembered[spec.name];
      if (!isRecord(stored) || stored.mode !== mode) continue;
      const isPercent = (value: unknown): value is number =>
        typeof value === 'number' && value >= 0 && value <= 100;
      if (!isPercent(stored.percent) || !isPercent(stored.lastOnPercent)) continue;
      output.dimmer.lastOnPercent = stored.lastOnPercent || 100;
      const command = readPortCommand(stored.percent, { pulse: 0, transition: 0 }, this.settings);
      output.hasBeenSet = true;
      output.dimmer.set(command, output.isSwitch, () => undefined);
    }
  }

  /** It is the level at rest, so a pulse is never stored. */
  private store(): void {
    if (!this.settings.remember) return;
    const levels = [...this.outputs]
      .filter(({ hasBeenSet }) => hasBeenSet)
      .map(
        ({ ports: [{ spec, mode }], dimmer }) =>
          [
            spec.name,
            { mode, percent: dimmer.restPercent, lastOnPercent: dimmer.lastOnPercent },
          ] as const,
      );
    if (levels.length > 0) this.memory.set(this.memoryKey, Object.fromEntries(levels));
  }
}
