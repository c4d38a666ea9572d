import type { Memory } from '../../memory/memory';
import type { PortSettings } from '../../model/port-settings';
import type { FeatureHost } from '../../panel/feature-host';
import { TopicMemory } from '../../panel/topic-memory';
import type { ThermostatSettings } from './options';

/**
 * Whether a thermostat is disabled. That belongs to its port, whichever thermostat comes to work it.
 * With no port it belongs to its set point, and passes to a thermostat that comes in its place.
 * No edit enables a thermostat, so it also takes this along to another port, set point or chip.
 */
export class DisabledFlag {
  /** As it was when the thermostat was attached. */
  readonly wasSet: boolean;
  private readonly memory: Memory;
  private readonly portKey: string | undefined;
  private readonly topic: string;
  private readonly topics: TopicMemory;

  /** `lastHolderId` is the thermostat that had the port before this start. */
  constructor(
    host: FeatureHost,
    { mode, setPoint }: ThermostatSettings,
    port: PortSettings | undefined,
    lastHolderId = host.id,
  ) {
    const { home } = host.panel;
    this.memory = home.memory;
    this.portKey = port && `port-disabled ${home.id} ${port.spec.name}`;
    this.topic = port ? `port ${port.spec.name}` : `${mode} ${setPoint}`;
    this.topics = new TopicMemory(home, 'thermostats-disabled', host);

    const own = this.topics.own() ?? this.topics.inherit([this.topic], true);
    // Release 0.3 stored it under the thermostat's id.
    const oldKeys = [host.id, lastHolderId].map((id) => `thermostat-disabled ${id}`);
    const keys = this.portKey ? [this.portKey, ...oldKeys] : oldKeys;
    this.wasSet = [...own.values(), ...keys.map((key) => this.memory.get(key))].includes(true);
    this.note(this.wasSet);
    this.memory.set(oldKeys[0], undefined);
  }

  save(isDisabled: boolean): void {
    this.note(isDisabled);
    this.topics.save();
  }

  private note(isDisabled: boolean): void {
    if (this.portKey) this.memory.set(this.portKey, isDisabled || undefined);
    this.topics.replace(new Map([[this.topic, isDisabled]]));
  }
}
