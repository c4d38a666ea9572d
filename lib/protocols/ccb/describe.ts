import { hexByte } from '../../base/bits';
import type { Description } from '../../model/wires';
import { decodeFrame } from './codec';
import type { FrameLayout } from './spec';

export function describeFrame(layout: FrameLayout, bytes: Uint8Array): Description {
  const write = `Write ${hexByte(layout.code)}`;
  const frame = decodeFrame(layout, bytes);
  if (!frame) return { title: `${write}, unknown DD`, fields: [] };
  const numbers = frame.display.map((_, offset) => frame.firstIndex + offset + 1);
  const lit = numbers.filter((_, offset) => frame.display[offset]).map((number) => `D${number}`);
  const controls = Object.entries(frame.fields).map(([name, value]): [string, string] => [
    name,
    String(value),
  ]);
  return {
    title:
      layout.frames.length > 1 ? `${write}, DD ${frame.dd.toString(2).padStart(2, '0')}` : write,
    fields: [[`D${numbers[0]}–D${numbers.at(-1)}`, lit.join(' ') || 'all 0'], ...controls],
  };
}
