import type { NodeAPI } from 'node-red';
import type { Bus } from '../../lib/bus/bus';
import { readBusSettings } from '../../lib/bus/settings';
import { attempt } from '../runtime/attempt';
import { type ConfigNode, type StoredNode } from '../runtime/config';
import { registry } from '../runtime/registry';

export function registerBus(RED: NodeAPI): void {
  RED.nodes.registerType('rohm-lcd-bus', function (this: ConfigNode<Bus>, config: StoredNode) {
    RED.nodes.createNode(this, config);
    this.resource = attempt(() => registry.claimBus(this.id, readBusSettings(config)));
    if (this.resource instanceof Error)
      this.status({ fill: 'red', shape: 'ring', text: this.resource.code });
    // The devices close with the bus's last chip, so there is nothing to wait for here.
    this.on('close', () => registry.park(this.id));
  });
}
