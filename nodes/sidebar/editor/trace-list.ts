import { button, hint, html, row } from '../../editor/dom';
import { download } from '../../editor/files';
import { t } from '../../editor/red';
import { chipPath, request } from '../../editor/request';
import type { TraceView } from '../../shared/admin-api';

function entry({
  title,
  hex,
  fields,
  epochMs,
  count,
}: TraceView['transactions'][number]): HTMLElement {
  const time = new Date(epochMs).toLocaleTimeString('en-GB', {
    hour: '2-digit',
    minute: '2-digit',
    second: '2-digit',
    fractionalSecondDigits: 3,
  });
  return html(
    'details',
    { class: 'rohm-transaction' },
    html('summary', {}, `${time} ${title}${count > 1 ? ` ×${count}` : ''}`),
    html('code', {}, hex.replace(/../g, '$& ').trim()),
    html(
      'dl',
      {},
      ...fields.map(([name, value]) =>
        html('div', {}, html('dt', {}, name), html('dd', {}, value)),
      ),
    ),
  );
}

/** The latest transactions, newest first. It is a still, so that it can be read, and the download matches it. */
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
  const section = html('details', {}, html('summary', {}, t('traceTitle')), list);
  section.addEventListener('toggle', () => section.open && load());
  return section;
}
