import type { NamedChip } from '../bus/wiring-rules';
import { readBoardSettings, withBoard } from '../boards/settings';
import { forProperty } from '../base/errors';
import { Glass } from '../glass/glass';
import { readName, type Stored } from '../values/basic';

/** A chip's options, checked. The editor makes one too, to find errors before a deploy. */
export interface PanelPlan extends NamedChip {
  glass: Glass;
}

export function planPanel(stored: Stored): PanelPlan {
  const settings = readBoardSettings(stored);
  return {
    name: readName('name', stored.name, settings.model.name),
    settings,
    glass: forProperty('glass', () => new Glass(withBoard(stored).glass, settings.space)),
  };
}
