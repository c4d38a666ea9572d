import { button, foldable, hint, html, row } from '../../editor/dom';
import { download } from '../../editor/files';
import { t } from '../../editor/red';
import { chipPath, request } from '../../editor/request';
import type { TraceView } from '../../shared/admin-api';

type TransactionView = TraceView['transactions'][number];

function fieldRow([name, value]: TransactionView['fields'][number]): HTMLElement {
  return html('div', {}, html('dt', {}, name), html('dd', {}, value));
}

function entry({ title, hex, fields, epochMs, count }: TransactionView): HTMLElement {
  const time = new Date(epochMs).toLocaleTimeString('en-GB', {
    hour: '2-digit',
    minute: '2-digit',
    second: '2-digit',
    fractionalSecondDigits: 3,
  });
  return foldable(
    `${time} ${title}${count > 1 ? ` ×${count}` : ''}`,
    { class: 'rohm-transaction' },
    html('code', {}, hex.replace(/../g, '$& ').trim()),
    html('dl', {}, ...fields.map(fieldRow)),
  );
}

/** The latest transactions, newest first. The list does not update by itself, so that it can be read and the download matches it. */
export function traceList(chipId: string, onError: (error: unknown) => void): HTMLElement {
  const list = html('div');
  const load = (): void =>
    void request<TraceView>(chipPath(chipId, 'trace'), {}).then(
      ({ transactions, vcd }) =>
        list.replaceChildren(
          row(
            button(t('traceReload'), load),
            button(t('traceDownload'), () => download('rohm-lcd.vcd', vcd)),
          ),
          hint(transactions.length === 0 ? t('traceEmpty') : ''),
          ...transactions.map(entry).reverse(),
        ),
      onError,
    );
  const section = foldable(t('traceTitle'), {}, list);
  section.addEventListener('toggle', () => section.open && load());
  return section;
}
