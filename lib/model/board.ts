import type { Key } from './key-settings';
import type { LineProperty, TransportName } from './wires';

/** What a pin of a board's header is for. */
export type HeaderSignal = 'supply' | 'ground' | 'clock' | 'data' | LineProperty | 'unused';

/** A key as it is printed and numbered on the board, with its place in the chip's matrix. */
export interface BoardKey extends Key {
  /** Where it is on the board: the row from the top and the place from the left, each from 1. */
  printedAt: { row: number; column: number };
}

/** A ready board: a chip, its glass and perhaps keys, behind a header. */
export interface Board<Name extends string = string> {
  /** What a flow stores. */
  name: Name;
  /** What a buyer would look for. */
  title: string;
  /** The chip's properties that the board settles. A node's own come first. */
  settings(): {
    model: string;
    commons: number;
    vdd: number;
    glass: object;
    keyRows?: number;
    keyDiodes?: boolean;
  };
  keys?: readonly BoardKey[];
  /** In the order printed. */
  header: readonly { label: string; signal: HeaderSignal }[];
  /** Wiring that suits it on a Raspberry Pi, as the properties of a bus and a chip. */
  suggested: { transport: TransportName; sclPin?: number; sdiPin?: number; enablePin?: number };
  /** Whether its segments shine, and which of its icons are round lamps. Left out for an LCD. */
  leds?: { lamps: readonly string[] };
  /** What the wiring sheet must say about it, in plain sentences. */
  warnings: readonly string[];
}
