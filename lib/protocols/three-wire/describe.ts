import { hexByte, toHex } from '../../base/bits';
import type { Description } from '../../model/wires';
import { commandNameOf, driveOf, readWindow } from './codec';

function describeCommand(code: number): [name: string, value: string] {
  const drive = driveOf(code);
  if (drive) return ['BIAS & COM', `1/${drive.bias} bias, ${drive.commons} commons`];
  return [commandNameOf(code) ?? 'Unknown command', hexByte(code)];
}

export function describeWindow(bytes: Uint8Array): Description {
  const contents = readWindow(bytes);
  if (contents.mode === 'unknown') return { title: 'Unknown', fields: [['Bytes', toHex(bytes)]] };
  if (contents.mode === 'command') {
    const fields = contents.codes.map(describeCommand);
    return { title: fields.map(([name]) => name).join(', '), fields };
  }
  return {
    title: 'WRITE',
    fields: [
      ['Address', `SEG${contents.address}`],
      ['Data', contents.nibbles.map((nibble) => nibble.toString(16)).join('')],
    ],
  };
}
