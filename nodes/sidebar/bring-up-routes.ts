import { toHex } from '../../lib/base/bits';
import { toVcd } from '../../lib/bus/vcd';
import { listDevices } from '../../lib/transport/devices';
import type { ProbeAnswer, TraceView } from '../shared/admin-api';
import type { AddRoute } from './route';

/** What the bus form, the wizard and the guided check ask of the runtime. */
export function addBringUpRoutes(addRoute: AddRoute): void {
  addRoute('get', 'host', () => listDevices());
  addRoute('post', 'chips/:id/probe', ({ body, panel }): ProbeAnswer => ({
    key: panel().probe.light(body.lit),
    fault: panel().fault?.message,
  }));
  addRoute('post', 'chips/:id/probe/port', ({ body, panel }) => panel().probe.flipPort(body.port));
  addRoute('post', 'chips/:id/probe/end', ({ panel }) => panel().probe.end());
  addRoute('post', 'chips/:id/self-test', ({ panel }) => panel().selfTest());
  // Key reads can spell out a PIN, so a read-only account may not have the trace.
  addRoute('post', 'chips/:id/trace', ({ panel }): TraceView => {
    const { settings } = panel().chip;
    const { channel } = panel().chip.connection;
    const { trace, timing } = channel;
    // With a code node on the chip they do, and then nobody may have them.
    const hidesReads = panel().screen.layers.dialogs.hasCodeEntry;
    const transactions = trace.list().filter(({ kind }) => kind === 'write' || !hidesReads);
    return {
      transactions: transactions.map((each) => ({
        hex: toHex(each.bytes),
        ...channel.describe(each),
        epochMs: each.epochMs,
        count: each.count,
      })),
      vcd: toVcd(settings.model, transactions, timing),
    };
  });
}
