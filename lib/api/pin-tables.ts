import { createRequire } from 'node:module';
import type { GlassLayout } from '../glass/format';
import type * as Importer from '../glass/import';
import type * as Presets from '../glass/presets';

// Few programs read a pin table, and no node does, so the importer is loaded on first use.

const load = createRequire(__filename);

/** Turns a glass's pin table, as printed or saved, into a glass for one chip. Throws an LcdError that names the row, column and cause. */
export function importPinTable(
  input: string | Uint8Array,
  options: Importer.ImportOptions = {},
): Importer.ImportResult {
  return (load('../glass/import') as typeof Importer).importPinTable(input, options);
}

/**
 * A ready-made glass, wired to the chip's free segment pins in order.
 * In `wiring` the glass's commons count from COM1, unless it names a COM0.
 */
export function presetGlass(
  name: Presets.PresetName,
  options: Presets.PresetOptions = {},
): GlassLayout {
  return (load('../glass/presets') as typeof Presets).presetGlass(name, options);
}
