import type { NodeAPI } from 'node-red';
import type { Bus } from '../../lib/bus/bus';
import { readBusSettings } from '../../lib/bus/settings';
import { LcdError } from '../../lib/base/errors';
import { attempt } from '../runtime/attempt';
import type { ConfigNode, StoredNode } from '../runtime/config';
import { registry } from '../runtime/deploy/registry';
import { StatusLine } from '../runtime/status';
import { translator } from '../shared/strings';

export function register(RED: NodeAPI): void {
  const t = translator((id) => RED._(id));
  RED.nodes.registerType('rohm-lcd-bus', function (this: ConfigNode<Bus>, config: StoredNode) {
    RED.nodes.createNode(this, config);
    this.resource = attempt(() => registry.claimBus(this.id, readBusSettings(config)));
    if (this.resource instanceof LcdError) new StatusLine(this, t).failed(this.resource);
    // The devices close with the bus's last chip, so there is nothing to wait for here.
    this.on('close', () => registry.park(this.id));
  });
}
