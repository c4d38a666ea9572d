import type { NodeAPI } from 'node-red';
import type { Bus } from '../../lib/bus/bus';
import { LcdError } from '../../lib/base/errors';
import type { ChipPanel } from '../../lib/assembly/chip-panel';
import { planPanel } from '../../lib/assembly/plan';
import { attempt } from '../runtime/attempt';
import { type ConfigNode, resourceOf, type StoredNode } from '../runtime/config';
import { memoryOf } from '../runtime/deploy/memory';
import { registry } from '../runtime/deploy/registry';
import { requests } from '../runtime/deploy/kept';
import { StatusLine } from '../runtime/status';
import { translator } from '../shared/strings';
import { reportToUsers } from '../runtime/faults';

export function register(RED: NodeAPI): void {
  const t = translator((id) => RED._(id));
  RED.nodes.registerType(
    'rohm-lcd-chip',
    function (this: ConfigNode<ChipPanel>, config: StoredNode) {
      RED.nodes.createNode(this, config);
      const status = new StatusLine(this, t);
      let stopWatching: (() => void) | undefined;

      const answer = (result: ChipPanel | LcdError): void => {
        this.resource = result;
        if (result instanceof LcdError) {
          this.error(result);
          status.failed(result);
          const bus = RED.nodes.getNode(String(config.bus)) as ConfigNode<Bus> | null;
          const nodeId = bus?.resource === result ? bus.id : this.id;
          registry.noteFault(this.id, { name: this.name ?? '', error: result, nodeId });
        } else {
          status.follow(result);
          stopWatching = result.watchFault((fault, wasAwaited) => {
            if (!fault) this.debug(t('logRecovered'));
            // A fault that a message was waiting on has reached Catch with that message.
            else if (!wasAwaited) reportToUsers(RED, this, fault);
          });
        }
      };
      const wanted = attempt(() => ({
        bus: resourceOf<Bus>(RED, config, 'bus'),
        plan: planPanel(config),
      }));
      if (wanted instanceof LcdError) {
        registry.stop(this.id);
        answer(wanted);
      } else {
        const home = { id: this.id, memory: memoryOf(RED), requests };
        registry.claimPanel({ id: this.id, busId: String(config.bus), ...wanted, home, answer });
      }

      this.on('close', (removed: boolean, done: () => void) => {
        stopWatching?.();
        registry.noteFault(this.id, undefined);
        status.stop();
        if (removed) registry.remove(this.id);
        else registry.park(this.id);
        done();
      });
    },
  );
}
