import { TM1638 } from '../chips/tm1638';
import { type CellLayout, type FieldLayout, glassOf, type TextLayout } from '../glass/format';
import type { Board } from '../model/board';
import { range } from '../values/basic';

// What the boards with a TM1638 have in common.

const STROKES = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'dp'] as const;

/** `addressOf` gets the digit from the left, and the stroke from a to g and then the dot, each from 1. */
export function eightDigits(addressOf: (digit: number, stroke: number) => string): TextLayout {
  const cellOf = (digit: number): CellLayout =>
    Object.fromEntries(STROKES.map((name, index) => [name, addressOf(digit, index + 1)]));
  return { type: 'text', cells: range(1, 8).map(cellOf) };
}

export function tm1638Settings(
  fields: Record<string, FieldLayout>,
  { keyDiodes }: { keyDiodes: boolean },
): ReturnType<Board['settings']> {
  const glass = glassOf(Object.entries(fields));
  return { model: TM1638.name, commons: 8, vdd: 3.3, glass, keyRows: 8, keyDiodes };
}

/** A Raspberry Pi pulls GPIO 5 up, so that a missing board reads as all ones. */
export const TM1638_WIRING: Board['suggested'] = {
  transport: 'gpio',
  sclPin: 6,
  sdiPin: 5,
  enablePin: 13,
};

export const TM1638_WARNINGS = [
  'Connect VCC to 3.3 V, never to 5 V. The board pulls STB, CLK and DIO up to VCC, so 5 V would harm a Raspberry Pi.',
  "3.3 V is under the 4.5 V that the chip's datasheet asks for. Several people report that boards with red digits work on it; other colours may be dim or dark.",
  'Keep DIO on a GPIO that the host pulls up, such as GPIO 5 on a Raspberry Pi. On any other, an unplugged board may go unnoticed.',
];
