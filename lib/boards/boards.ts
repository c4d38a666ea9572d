import { badSetting, listChoices } from '../base/errors';
import { isBlank } from '../values/basic';
import { CHIP_SCHEMA } from '../chips/settings';
import type { Board } from '../model/board';
import { TM1638_LED_KEY } from './tm1638-led-key';
import { TM1638_QYF } from './tm1638-qyf';
import { TM1638_QYF_SWAPPED } from './tm1638-qyf-swapped';
import { LCD_FEATHERWING } from './lcd-featherwing';
import { HT1621_6DIGIT } from './ht1621-6digit';

/** In the order in which the form lists them. */
const READY_BOARDS = [
  TM1638_LED_KEY,
  TM1638_QYF,
  TM1638_QYF_SWAPPED,
  LCD_FEATHERWING,
  HT1621_6DIGIT,
];

export type BoardName = (typeof READY_BOARDS)[number]['name'];
export const BOARDS: readonly Board[] = READY_BOARDS;

/** Undefined for a circuit of one's own. */
export function boardNamed(name: unknown): Board | undefined {
  if (isBlank(name)) return undefined;
  const board = BOARDS.find((each) => each.name === name);
  if (!board)
    throw badSetting(CHIP_SCHEMA.board, name, listChoices(BOARDS.map((each) => each.name)));
  return board;
}
