import type { KeyOwner, LayerEntry } from '../../lib/layers/layer';
import type { Key } from '../../lib/model/key-settings';
import type { Description } from '../../lib/model/wires';

// What the editor and the runtime say to each other.

/** Under the admin root. */
export const ROUTES = 'rohm-lcd';
/** Carries no data: the list of chips has changed, so fetch it again. */
export const CHIPS_TOPIC = 'rohm-lcd/chips';
/**
 * Followed by a chip's id. Carries no data either, because Node-RED sends it to every editor
 * whatever its permissions. The LiveView itself is fetched from a guarded route.
 */
export const LIVE_TOPIC = 'rohm-lcd/live/';

export interface LayerView extends Omit<LayerEntry, 'endsAtMs'> {
  /** Whether `leftMs` is running down. */
  isRunning: boolean;
}

export interface KeyOwnerView extends KeyOwner {
  keys: string[];
}

export interface LiveView {
  /** From the top. */
  layers: LayerView[];
  /** A key that is in none of these goes to keyscan-in. */
  keyOwners: KeyOwnerView[];
  /** Segment indexes. */
  lit: number[];
  blinking: number[];
  blinkRateHz: number;
  /** Duty from 0 to 1, by datasheet name. */
  ports: Record<string, number | 'external'>;
  driveVolts: number;
  /** Empty when all is well. */
  problem: string;
}

/** The settings that bear on bring-up. None of them can hold text that a user typed. */
export interface SetupView {
  transport: string;
  speedHz: number;
  clockIdle: string;
  hasSdoPin: boolean;
  hasInhibitPin: boolean;
  externalClockHz: number | undefined;
  bias: number;
  initialContrast: number;
  keyRows: number;
  refreshSeconds: number;
  partialWrites: boolean;
  corrections: readonly string[];
}

export interface ChipView {
  id: string;
  name: string;
  /** Left out for a circuit of one's own. */
  board?: string;
  model: string;
  commons: number;
  vdd: number;
  isSimulated: boolean;
  /** JSON text, so that a field named `__proto__` arrives too. */
  glass: string;
  /** The segment pins that have no other job. */
  freePins: readonly number[];
  keys: readonly Key[];
  ports: { port: string; name: string; mode: string }[];
  setup: SetupView;
  /** Of this package. */
  version: string;
  live: LiveView;
}

/** A chip that cannot start. */
export interface FaultView {
  id: string;
  name: string;
  message: string;
  /** The node and the property to put right. */
  nodeId: string;
  property: string | undefined;
  /** The value that was refused, in quotes if it is a text. */
  refusedValue: string | undefined;
}

export interface ProbeAnswer {
  /** The key pressed since the last request. */
  key?: Key;
  fault?: string;
}

export interface TraceView {
  transactions: (Description & { hex: string; epochMs: number; count: number })[];
  vcd: string;
}

/** A file of the manual, as its route gives it. */
export interface ManualFile {
  /** Markdown for a page, and a data URL for a picture. */
  content: string;
}
