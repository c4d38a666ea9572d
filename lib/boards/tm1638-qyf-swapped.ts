import { qyfBoard } from './tm1638-qyf';

// A QYF whose two blocks of four digits are wired the other way round.

export const TM1638_QYF_SWAPPED = qyfBoard(
  'tm1638-qyf-swapped',
  'TM1638 QYF, halves swapped (shows 12345678 as 56781234)',
  [4, 3, 2, 1, 8, 7, 6, 5],
);
