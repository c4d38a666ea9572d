import { type Level, toHex } from '../bits';
import { type Command, unpackWindow } from '../chips/command-codec';
import { decodeFrame } from '../chips/frame-codec';
import type { FrameModel, KeyMatrixSpec } from '../chips/model';
import type { ChipSettings } from '../chips/settings';
import { decodeKeyData } from '../keys/key-data';
import type { Transaction } from './trace';

/** A transaction in the datasheet's terms. */
export interface Description {
  title: string;
  hex: string;
  fields: [name: string, value: string][];
}

type Decoded = Omit<Description, 'hex'>;

const hexByte = (byte: number): string => `${toHex([byte]).toUpperCase()}h`;

function describeFrame(model: FrameModel, bytes: Uint8Array): Decoded {
  const {
    dd = 0,
    display = new Map<number, boolean>(),
    fields = {},
  } = decodeFrame(model, bytes) ?? {};
  const bits = [...display.keys()].map((index) => index + 1);
  const lit = bits.filter((bit) => display.get(bit - 1)).map((bit) => `D${bit}`);
  return {
    title: `Write ${hexByte(model.code)}, DD ${dd.toString(2).padStart(2, '0')}`,
    fields: [
      [`D${bits[0]}–D${bits.at(-1)}`, lit.join(' ') || 'all 0'],
      ...Object.entries(fields).map(([name, value]): [string, string] => [name, String(value)]),
    ],
  };
}

function describeKeyRead(keys: KeyMatrixSpec, bytes: Uint8Array, clockIdle: Level): Decoded {
  const data = decodeKeyData(bytes, keys, clockIdle);
  return {
    title: `Key read ${hexByte(keys.readCode)}`,
    fields: data
      ? [
          ['KD', data.numbers.join(' ') || 'none'],
          ['PA', String(Number(data.standby))],
        ]
      : [['SDO', 'stayed high: no answer']],
  };
}

function describeOperands({ name, operands }: Command): string {
  const [value] = operands;
  const bits = (shift: number, count: number): number => (value >> shift) & (2 ** count - 1);
  switch (name) {
    case 'MODESET':
      return `display ${bits(3, 1) ? 'on' : 'off'}, ${bits(2, 1) ? 'line' : 'frame'} inversion, current ${bits(0, 2)}`;
    case 'DISCTL':
      return `duty ${bits(2, 2)}, frame rate ${bits(0, 2)}`;
    case 'OUTSET2':
      return `${bits(2, 1) ? 8 : 12}-bit PWM, ${bits(0, 2)} LED ports`;
    case 'OSCSET':
      return `PWM ${bits(1, 1) ? 'on' : 'off'}, ${bits(0, 1) ? 'external' : 'internal'} clock`;
    case 'PWM1SET':
    case 'PWM2SET':
      return `width ${(value << 6) | operands[1]}`;
    case 'ADSET':
    case 'BLKADSET':
      return `SEG${value}`;
    case 'GPOSET':
    case 'RAMWR':
    case 'BLKWR':
      return toHex(operands);
    default:
      return operands.join(' ');
  }
}

export function describeTransaction(
  { model }: ChipSettings,
  { kind, bytes }: Transaction,
  clockIdle: Level,
): Description {
  const hex = toHex(bytes);
  if (model.protocol === 'frames')
    return {
      hex,
      ...(kind === 'read'
        ? describeKeyRead(model.keys, bytes, clockIdle)
        : describeFrame(model, bytes)),
    };
  const { commands } = unpackWindow(bytes);
  const title =
    commands.length > 3
      ? `${commands[0].name} … ${commands[commands.length - 1].name}`
      : commands.map(({ name }) => name).join(' ');
  return {
    hex,
    title,
    fields: commands.map((command) => [command.name, describeOperands(command)]),
  };
}
