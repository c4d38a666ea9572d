import { orUndefined } from '../../../../lib/base/errors';
import { readPinTable } from '../../../../lib/glass/import';
import { checkTableSize, decodeTable } from '../../../../lib/glass/import/decode';
import { gridOf } from '../../../../lib/glass/import/grid';
import { hint, html, labelledSelect, plainChoices, row } from '../../../editor/dom';
import { uploadButton } from '../../../editor/files';
import { t } from '../../../editor/red';
import { gridView } from './grid-view';
import { ReadingView } from './reading-view';
import type { Tool, ToolContext } from './tool';

const ENCODINGS = [
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'windows-1253',
  'gbk',
  'big5',
  'shift_jis',
  'euc-kr',
];
const SAMPLE =
  'PIN  COM1  COM2  COM3  COM4\n5    1F    1G    1E    DP1\n6    1A    1B    1C    1D\n…';

export function importTool(context: ToolContext): Tool {
  const view = new ReadingView(context, true);
  const box = html('textarea', {
    rows: 7,
    placeholder: SAMPLE,
    'aria-label': t('pinTable'),
    spellcheck: 'false',
    wrap: 'off',
  });
  let bytes: Uint8Array = new Uint8Array();
  const gridHolder = html('div');
  const readTable = (table: string): void =>
    view.open(table.trim() === '' ? undefined : (options) => readPinTable(table, options));
  const readBox = (): void => {
    readTable(box.value);
    const grid = view.hasReading
      ? undefined
      : orUndefined(() => gridOf(decodeTable(box.value, undefined, [])));
    gridHolder.replaceChildren(...(grid?.length ? [gridView(grid, readTable)] : []));
  };

  // An uploaded file lands in the box, where a row that is refused can be corrected.
  const showFile = (encoding: string | undefined): void =>
    context.attempt(() => {
      const warnings: string[] = [];
      box.value = decodeTable(bytes, encoding, warnings);
      if (encoding === undefined) encodings.hidden = warnings.length === 0;
      readBox();
    });
  const encodings = labelledSelect(t('encoding'), plainChoices(ENCODINGS), ENCODINGS[0], showFile);
  encodings.hidden = true;
  const upload = uploadButton(t('uploadTable'), (file) =>
    context.attempt(() => {
      checkTableSize(file.size);
      void file.arrayBuffer().then((buffer) => {
        bytes = new Uint8Array(buffer);
        showFile(undefined);
      });
    }),
  );
  box.addEventListener('input', readBox);
  const parts = [hint(t('importHint')), box, row(upload, encodings), gridHolder, view.element];
  return { element: html('div', {}, ...parts), result: () => view.result() };
}
