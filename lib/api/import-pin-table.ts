import { createRequire } from 'node:module';
import type * as Importer from '../glass/import';

/** Turns a glass's pin table, as printed or saved, into a glass for one chip. Throws an LcdError that names the row, column and cause. */
export function importPinTable(
  input: string | Uint8Array,
  options: Importer.ImportOptions = {},
): Importer.ImportResult {
  // Few programs import a table, so the others do not wait for the importer to load.
  const importer = createRequire(__filename)('../glass/import') as typeof Importer;
  return importer.importPinTable(input, options);
}
