/** Codes below 128 are those of MQTT 3.1.1. The others are those of MQTT 5. */
const REASON_CODES = {
  loginRefused: [4, 5, 134, 135, 140],
  unavailable: [3, 136, 137, 139, 150, 151, 159],
  // MQTT.js gives these codes to bytes that are not MQTT.
  wrongPort: [129, 130],
};

/** Matched in this order against an error's code and message. Over WebSockets, OpenSSL's reason is only in the message. */
const ERRORS = {
  noSuchHost: /^(ENOTFOUND|EAI_AGAIN)/,
  refused: /^ECONNREFUSED/,
  noAnswer: /(connack|keepalive) timeout/i,
  wrongPort: /^(ECONNRESET|EPIPE|HPE_)|wrong.version.number|packet.length.too.long/i,
  untrusted: /^\w*(SELF_SIGNED|UNABLE_TO_|CERT_(HAS_EXPIRED|NOT_YET_VALID|ALTNAME))/,
  tlsFailed: /^\w*(CERT|TLS|SSL|SIGNATURE|EPROTO)/,
};

/** Why there is no connection. Each has a status and a remedy among the strings. */
export type Problem = keyof typeof REASON_CODES | keyof typeof ERRORS | 'hungUp';

/** What ended a try. A number is the broker's reason code, and a text is a code of Node.js. */
export interface Failure {
  code?: string | number;
  message?: string;
}

export function problemOf({ code = '', message = '' }: Failure): Problem {
  if (typeof code === 'number') {
    const found = Object.entries(REASON_CODES).find(([, codes]) => codes.includes(code));
    return found ? (found[0] as Problem) : 'hungUp';
  }
  const found = Object.entries(ERRORS).find(([, pattern]) => pattern.test(`${code} ${message}`));
  if (found) return found[0] as Problem;
  // The other codes come from the network. With no code, something has answered, but not in MQTT.
  return code === '' ? 'wrongPort' : 'noAnswer';
}

/** For the log. Never the error's message, which may quote a secret in the address. */
export function reasonOf({ code = '' }: Failure): string {
  return typeof code === 'number' ? `MQTT code ${code}` : code;
}
