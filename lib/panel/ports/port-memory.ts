import type { Memory } from '../../memory/memory';
import { isRecord, type Stored } from '../../values/basic';
import type { Output } from './output';
import { type LevelSettings, readPortCommand } from './command';
import type { RestoreBar } from './rules';
import type { Ports } from './ports';

/** What the memory holds for one port. */
export interface RememberedLevel {
  /** The level at rest, so a pulse is never stored. */
  percent: number;
  lastOnPercent: number;
}

interface Entry extends RememberedLevel {
  /** The device's wires, and the name and mode of each port. A level is good for nothing else. */
  identity: string;
  /** Who asked for it to be remembered. */
  owner: string;
}

interface PanelPorts {
  id: string;
  ports: Ports;
  memory: Memory;
}

function isPercent(value: unknown): value is number {
  return typeof value === 'number' && value >= 0 && value <= 100;
}

export function isRememberedLevel(stored: unknown): stored is RememberedLevel & Stored {
  return isRecord(stored) && isPercent(stored.percent) && isPercent(stored.lastOnPercent);
}

/** The remembered levels of one panel's ports. Each follows its port, whoever sets that. */
export class PortMemory {
  /** The outputs that are followed, with who asked for that. */
  private readonly owners = new Map<Output, string>();
  /** What each had come to when it was last stored. */
  private readonly noted = new WeakMap<Output, string>();
  private readonly awaitingSave = new Set<Output>();
  /** An on/off port that has stayed off since the start is not switched on by a later deploy. */
  private isStarting = true;

  constructor(private readonly panel: PanelPorts) {
    panel.ports.changed.listen(() => this.storeChanges());
    this.reconfigure();
  }

  /** After an edit of the chip. An entry whose port has gone, or is another port now, is dropped. */
  reconfigure(): void {
    const { memory, ports } = this.panel;
    for (const output of this.owners.keys()) if (!ports.has(output)) this.owners.delete(output);
    for (const output of ports.outputs) {
      const owner = this.owners.get(output) ?? this.entryOf(output)?.owner;
      if (owner !== undefined) this.owners.set(output, owner);
    }
    const followed = [...this.owners.keys()].map((output) => this.keyOf(output));
    const gone = memory.keys().filter((key) => this.isOwnKey(key) && !followed.includes(key));
    for (const key of gone) memory.save(key, undefined);
    this.storeChanges();
    if (!this.isStarting) this.endStart();
  }

  follows(output: Output): boolean {
    return this.owners.has(output);
  }

  outputsOf(owner: string): Output[] {
    return [...this.owners.keys()].filter((output) => this.owners.get(output) === owner);
  }

  /** From now on this owner has these outputs remembered, and no others. */
  follow(owner: string, outputs: readonly Output[]): void {
    for (const output of this.outputsOf(owner)) {
      if (outputs.includes(output)) continue;
      this.owners.delete(output);
      this.noted.delete(output);
      this.panel.memory.save(this.keyOf(output), undefined);
    }
    for (const output of outputs) this.owners.set(output, owner);
    this.storeChanges();
  }

  /**
   * Brings the level back, if nothing has set the port yet. `earlier` stands in if the port has no
   * entry. Returns the reason if the rules keep the port off.
   */
  restore(
    output: Output,
    options: LevelSettings,
    earlier?: RememberedLevel,
  ): RestoreBar | undefined {
    const level = this.entryOf(output) ?? earlier;
    if (!level || output.hasBeenSet) return undefined;
    output.dimmer.lastOnPercent = level.lastOnPercent || 100;
    if (output.isSwitch && !this.isStarting) return undefined;
    const command = readPortCommand(level.percent, { transition: 0, event: 'start' }, options);
    const bar = this.panel.ports.set(output.mainPort.spec.name, command, () => undefined);
    if (bar) this.save(output);
    return bar;
  }

  /** An on/off port that nothing has restored by now is remembered as it is. */
  endStart(): void {
    this.isStarting = false;
    for (const output of this.owners.keys()) {
      const isLeftOut = output.isSwitch && !output.hasBeenSet;
      if (isLeftOut && this.panel.memory.get(this.keyOf(output))) this.save(output);
    }
  }

  private keyOf({ ports }: Output): string {
    return `port ${this.panel.id} ${ports[0].spec.name}`;
  }

  private isOwnKey(key: string): boolean {
    return key.slice(0, key.lastIndexOf(' ')) === `port ${this.panel.id}`;
  }

  private identityOf({ ports, device }: Output): string {
    const names = ports.map(({ name, mode }) => `${name} (${mode})`);
    return `${names.join(', ')} on ${device.wires}`;
  }

  private entryOf(output: Output): Entry | undefined {
    const stored = this.panel.memory.get(this.keyOf(output));
    const identity = this.identityOf(output);
    if (!isRememberedLevel(stored) || stored.identity !== identity) return undefined;
    return { ...stored, identity, owner: String(stored.owner) };
  }

  private entryFor(output: Output, owner: string): Entry {
    const { restPercent: percent, lastOnPercent } = output.dimmer;
    return { identity: this.identityOf(output), owner, percent, lastOnPercent };
  }

  private storeChanges(): void {
    for (const [output, owner] of this.owners) {
      const entry = this.entryFor(output, owner);
      // An off counts even if the port was off, since another process may have stored an on.
      const state = JSON.stringify([output.setCount, entry]);
      if (!output.hasBeenSet || state === this.noted.get(output)) continue;
      this.noted.set(output, state);
      this.panel.memory.set(this.keyOf(output), entry);
      if (entry.percent === 0) this.saveAfterWrite(output);
    }
  }

  /** The disk may be slow, so the port goes off first. Its message is done only after both. */
  private saveAfterWrite(output: Output): void {
    if (this.awaitingSave.has(output)) return;
    this.awaitingSave.add(output);
    output.device.flush(() => {
      this.awaitingSave.delete(output);
      this.save(output);
    });
  }

  private save(output: Output): void {
    const owner = this.owners.get(output);
    if (owner !== undefined)
      this.panel.memory.save(this.keyOf(output), this.entryFor(output, owner));
  }
}
