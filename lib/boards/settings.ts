import { badSetting } from '../base/errors';
import { isBlank, type Stored } from '../values/basic';
import { modelNamed } from '../chips/models';
import { CHIP_SCHEMA, readChipSettings } from '../chips/settings';
import type { ChipSettings } from '../model/chip';
import { boardNamed } from './boards';

/** A chip's properties, with its board's in place of each that it leaves out. */
export function withBoard(stored: Stored): Stored {
  const board = boardNamed(stored.board);
  if (!board) return stored;
  const settled = board.settings();
  if (!isBlank(stored.model) && modelNamed(stored.model) !== modelNamed(settled.model))
    throw badSetting(CHIP_SCHEMA.model, stored.model, `${settled.model}, which is on this board`);
  const missing = Object.entries(settled).filter(([name]) => isBlank(stored[name]));
  return { ...stored, ...Object.fromEntries(missing) };
}

/** As `readChipSettings`, for a chip that may be on a board. */
export function readBoardSettings(stored: Stored): ChipSettings {
  return readChipSettings(withBoard(stored), boardNamed(stored.board));
}
