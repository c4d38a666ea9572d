/** The ways to carry MQTT, by their names in MQTT.js. */
export const DEFAULT_PORTS = { mqtt: 1883, mqtts: 8883, ws: 80, wss: 443 } as const;

export type Protocol = keyof typeof DEFAULT_PORTS;

export const PROTOCOLS = Object.keys(DEFAULT_PORTS) as Protocol[];

export function protocolFor(isSecure: boolean, isWebSocket: boolean): Protocol {
  if (isWebSocket) return isSecure ? 'wss' : 'ws';
  return isSecure ? 'mqtts' : 'mqtt';
}

export function usesTls(protocol: string | undefined): boolean {
  return protocol === 'mqtts' || protocol === 'wss';
}

export function usesWebSocket(protocol: string | undefined): boolean {
  return protocol === 'ws' || protocol === 'wss';
}
