/** What one try at a connection has shown. */
export interface Evidence {
  /** Something has taken the TCP connection. */
  isReached: boolean;
  /** The start of what the other side has sent, inside any TLS and WebSocket. */
  firstBytes?: Buffer;
  /** Of a web server that has answered without opening a WebSocket. */
  httpStatus?: number;
  /** Of a CONNACK that refuses, or of a DISCONNECT. */
  reasonCode?: number;
  /** The first one, since a broker may cut the line after a refusal. */
  error?: { code: string; message: string };
}

/** Codes below 128 are those of a CONNACK in 3.1.1. The others are those of MQTT 5. */
const REASON_CODES = {
  versionRefused: [1, 132],
  clientIdRefused: [2, 133],
  unavailable: [3, 136, 139],
  loginRefused: [4, 5, 134, 135, 140],
  protocolError: [129, 130],
  busy: [137, 150, 151, 159],
  banned: [138],
  tooLarge: [149],
  featureMissing: [154, 155, 162],
  moved: [156, 157],
};

const HTTP_STATUSES = {
  webRefused: [401, 403],
  busy: [429],
  unavailable: [500, 502, 503, 504],
};

/** The first that matches an error's code and message counts. Over WebSockets, OpenSSL's reason is only in the message. */
const ERRORS = {
  noSuchHost: /^(ENOTFOUND|EAI_AGAIN)/,
  unreachable: /^E(NET|HOST)(UNREACH|DOWN)/,
  refused: /^ECONNREFUSED/,
  hungUp: /^(ECONNRESET|EPIPE)/,
  noAnswer: /^ETIMEDOUT|(connack|keepalive) timeout/i,
  notBroker: /subprotocol/,
  hasNoTls: /wrong.version.number|packet.length.too.long/i,
  clientCertificateRefused: /alert.(\w+.)?(certificate|unknown.ca)/i,
  certificateExpired: /^CERT_(HAS_EXPIRED|NOT_YET_VALID)/,
  certificateMismatch: /^ERR_TLS_CERT_ALTNAME_INVALID/,
  certificateUnknown: /^\w*(SELF_SIGNED|UNABLE_TO_GET_ISSUER|UNABLE_TO_VERIFY)/,
  badTlsFiles: /^ERR_OSSL/,
  tlsFailed: /^\w*(CERT|TLS|SSL|SIGNATURE|EPROTO)/,
};

/** Why there is no connection. Each has a status and a remedy among the strings. */
export type Problem =
  | keyof typeof REASON_CODES
  | keyof typeof HTTP_STATUSES
  | keyof typeof ERRORS
  | 'turnedAway'
  | 'wrongPath'
  | 'webServer'
  | 'needsTls'
  | 'needsWebSocket'
  | 'hasNoWebSocket'
  | 'failed';

export interface Diagnosis {
  problem: Problem;
  /** The code that it rests on, for the log. Never an error's message, which may quote the address. */
  reason: string;
}

const CONNACK = 0x20;
/** How a TLS alert begins. */
const TLS_ALERT = '\x15\x03';

function nameIn<Name extends string, Entry>(
  table: Record<Name, Entry>,
  matches: (entry: Entry) => boolean,
): Name | undefined {
  return (Object.keys(table) as Name[]).find((name) => matches(table[name]));
}

function problemOfStranger(firstBytes: Buffer): Problem {
  const text = firstBytes.toString('latin1');
  if (text.startsWith('HTTP/')) return 'webServer';
  return text.startsWith(TLS_ALERT) ? 'needsTls' : 'notBroker';
}

/** A broker's first packet is always a CONNACK. */
export function isFromBroker({ firstBytes }: Evidence): boolean {
  return firstBytes?.[0] === CONNACK;
}

export function diagnose(evidence: Evidence): Diagnosis {
  const { isReached, firstBytes, httpStatus, reasonCode, error } = evidence;
  if (firstBytes && !isFromBroker(evidence))
    return { problem: problemOfStranger(firstBytes), reason: '' };
  if (httpStatus) {
    const problem = nameIn(HTTP_STATUSES, (statuses) => statuses.includes(httpStatus));
    return { problem: problem ?? 'wrongPath', reason: `HTTP ${httpStatus}` };
  }
  if (reasonCode) {
    const problem = nameIn(REASON_CODES, (codes) => codes.includes(reasonCode));
    return { problem: problem ?? 'turnedAway', reason: `MQTT code ${reasonCode}` };
  }
  if (!error) return { problem: isReached ? 'hungUp' : 'noAnswer', reason: '' };
  const problem = nameIn(ERRORS, (pattern) => pattern.test(`${error.code} ${error.message}`));
  return { problem: problem ?? 'failed', reason: error.code };
}
