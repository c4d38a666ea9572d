import { refusal } from '../../base/errors';
import { tableError } from './table';

const MAX_BYTES = 1_000_000;
const LEGACY_ENCODING = 'windows-1252';
const DOCUMENT_SIGNATURES = {
  xlsx: [0x50, 0x4b, 3, 4],
  xls: [0xd0, 0xcf, 0x11, 0xe0],
  pdf: [0x25, 0x50, 0x44, 0x46],
};

const startsWith = (bytes: Uint8Array, ...mark: number[]): boolean =>
  mark.every((byte, index) => bytes[index] === byte);

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return 'utf-16le';
  if (startsWith(bytes, 0xfe, 0xff)) return 'utf-16be';
  if (startsWith(bytes, 0xef, 0xbb, 0xbf)) return 'utf-8';
  // A table is mostly ASCII, so UTF-16 with no mark has a zero in every other byte. Half of those will do.
  const head = [...bytes.subarray(0, 200)];
  const zerosAt = (parity: number): number =>
    head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zerosAt(1) > head.length / 4) return 'utf-16le';
  return zerosAt(0) > head.length / 4 ? 'utf-16be' : undefined;
}

function decodeBytes(
  view: ArrayBufferView,
  encoding: string | undefined,
  warnings: string[],
): string {
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  if (Object.values(DOCUMENT_SIGNATURES).some((signature) => startsWith(bytes, ...signature))) {
    throw tableError(
      'This is a workbook or a PDF, not text. Copy the table and paste it, or save it as CSV.',
    );
  }
  const known = markedEncoding(bytes) ?? encoding;
  try {
    return new TextDecoder(known, { fatal: known === undefined }).decode(bytes);
  } catch {
    if (known !== undefined)
      throw refusal('BAD_SETTING', 'encoding', known, 'a name like "windows-1251" or "gbk"');
    warnings.push(
      `The file is not UTF-8, so it was read as ${LEGACY_ENCODING}. If a name looks wrong, choose its encoding.`,
    );
    return new TextDecoder(LEGACY_ENCODING).decode(bytes);
  }
}

export function checkTableSize(bytes: number): void {
  if (bytes > MAX_BYTES)
    throw tableError(
      `The table has ${bytes} bytes, and the limit is 1 MB. A pin table is a few thousand at most.`,
    );
}

/** The one place where a table becomes text: with plain line ends and spaces, and nothing invisible. */
export function decodeTable(
  input: unknown,
  encoding: string | undefined,
  warnings: string[],
): string {
  if (typeof input !== 'string' && !ArrayBuffer.isView(input))
    throw refusal('BAD_TABLE', 'A pin table', input, 'text or bytes');
  const isText = typeof input === 'string';
  checkTableSize(isText ? new TextEncoder().encode(input).length : input.byteLength);
  const text = isText ? input : decodeBytes(input, encoding, warnings);
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/\p{Zs}/gu, ' ')
    .replace(/(?![\n\t])[\p{Cc}\p{Cf}]/gu, '')
    .normalize('NFC');
}
