import { hexByte, toHex } from '../../base/bits';
import { range } from '../../values/basic';
import type { Description } from '../../model/wires';
import { DISPLAY_ON, PULSE_SIXTEENTHS, READ_KEYS, SET_ADDRESS, windowEnd } from './commands';
import { isFromChip, KEY_MATRIX, keyBitsOf, keyMask } from './key-data';

export function describeWrite(bytes: Uint8Array): Description {
  const [command] = bytes;
  if (command >= DISPLAY_ON)
    return {
      title: `Display on ${hexByte(command)}`,
      fields: [['Pulse width', `${PULSE_SIXTEENTHS[command - DISPLAY_ON]}/16`]],
    };
  const fields: Description['fields'] = [];
  for (let start = 1; start < bytes.length; start = windowEnd(bytes, start)) {
    const data = bytes.subarray(start + 1, windowEnd(bytes, start));
    fields.push([`Address ${hexByte(bytes[start] - SET_ADDRESS)}`, toHex(data)]);
  }
  return { title: `Write ${hexByte(command)}`, fields };
}

export function describeKeyReply(reply: Uint8Array): Description {
  const title = `Key read ${hexByte(READ_KEYS)}`;
  const keyBits = keyBitsOf(reply);
  if (!isFromChip(keyBits)) return { title, fields: [['DIO', 'no answer']] };
  const down = range(1, KEY_MATRIX.rows).flatMap((row) =>
    range(1, KEY_MATRIX.columns)
      .filter((column) => keyBits & keyMask({ row, column }))
      .map((column) => `KS${row}/K${column}`),
  );
  return { title, fields: [['Keys', down.join(' ') || 'none']] };
}
