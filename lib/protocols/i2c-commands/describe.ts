import { hexByte, toHex } from '../../base/bits';
import { DRIVE_CURRENTS } from '../../model/facts';
import type { Description } from '../../model/wires';
import type { FieldValues } from '../fields';
import { type CommandName, unpackTransfer } from './codec';
import { FRAME_RATES_HZ } from './spec';

const BLINKING = ['no blinking', 'blinking at 0.5 Hz', 'blinking at 1 Hz', 'blinking at 2 Hz'];

const DESCRIBERS: Record<CommandName, (fields: FieldValues) => string> = {
  ADSET: ({ address }) => `SEG${address}`,
  DISCTL: ({ rate, frameInversion, current }) =>
    `${FRAME_RATES_HZ[rate]} Hz, ${frameInversion ? 'frame' : 'line'} inversion, current ${DRIVE_CURRENTS[current]}`,
  MODESET: ({ on, halfBias }) => `display ${on ? 'on' : 'off'}, 1/${halfBias ? 2 : 3} bias`,
  ICSET: ({ reset, externalClock }) =>
    `${reset ? 'reset, ' : ''}${externalClock ? 'external' : 'internal'} clock`,
  BLKCTL: ({ rate }) => BLINKING[rate],
  APCTL({ allOn, allOff }) {
    if (allOff) return 'all off';
    return allOn ? 'all on' : 'normal';
  },
};

export function describeTransfer(bytes: Uint8Array): Description {
  const { commands, data, unknownByte } = unpackTransfer(bytes);
  const fields: Description['fields'] = commands.map((command) => [
    command.name,
    DESCRIBERS[command.name](command.fields),
  ]);
  if (data.length > 0) fields.push(['data', toHex(data)]);
  if (unknownByte !== undefined) fields.push(['unknown', hexByte(unknownByte)]);
  return { title: fields.map(([name]) => name).join(' '), fields };
}
