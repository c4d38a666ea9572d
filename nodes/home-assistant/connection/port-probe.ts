import type { IClientOptions, MqttClient } from 'mqtt';
import { orUndefined } from '../../../lib/base/errors';
import { dial, MQTT_3_1_1 } from './dial';
import type { Connect } from './mqtt-client';
import { diagnose, isFromBroker, type Evidence, type Problem } from './problems';
import { PROTOCOLS, usesTls, usesWebSocket, type Protocol } from './protocols';

/** Only a server that speaks TLS can cause these. */
const SIGNS_OF_TLS: readonly Problem[] = [
  'certificateUnknown',
  'certificateExpired',
  'certificateMismatch',
  'clientCertificateRefused',
];

/**
 * Finds out whether the broker's port speaks another protocol than its address says. Such a port
 * mostly just hangs up, so each of the others is tried once. They carry no login and no last will.
 */
export class PortProbe {
  /** Undefined while it runs, and if the port speaks none of the others. */
  finding: Problem | undefined;
  private readonly clients = new Set<MqttClient>();

  constructor(
    private readonly connect: Connect,
    private readonly options: IClientOptions,
    private readonly onDone: () => void,
  ) {
    for (const protocol of PROTOCOLS) if (protocol !== options.protocol) this.try(protocol);
  }

  get isRunning(): boolean {
    return this.clients.size > 0;
  }

  stop(): void {
    for (const client of this.clients) client.end(true);
    this.clients.clear();
  }

  private try(protocol: Protocol): void {
    const { host, port, path, ca, servername, rejectUnauthorized } = this.options;
    const options = { protocol, host, port, path, ca, servername, rejectUnauthorized };
    const evidence: Evidence = { isReached: false };
    // A host that is fit for a socket may be unfit for a WebSocket's URL.
    const client = orUndefined(() =>
      dial(this.connect, { ...options, protocolVersion: MQTT_3_1_1 }, evidence),
    );
    if (!client) return;
    this.clients.add(client);
    client.on('connect', () => client.end());
    client.once('close', () => {
      if (!this.clients.delete(client)) return;
      this.finding = this.findingOf(protocol, evidence);
      if (this.finding) this.stop();
      if (!this.isRunning) this.onDone();
    });
  }

  private findingOf(tried: Protocol, evidence: Evidence): Problem | undefined {
    const isSecure = usesTls(this.options.protocol);
    if (!isSecure && SIGNS_OF_TLS.includes(diagnose(evidence).problem)) return 'needsTls';
    if (!isFromBroker(evidence)) return undefined;
    if (usesTls(tried) !== isSecure) return isSecure ? 'hasNoTls' : 'needsTls';
    return usesWebSocket(tried) ? 'needsWebSocket' : 'hasNoWebSocket';
  }
}
