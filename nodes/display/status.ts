import type { NodeStatus } from 'node-red';
import type { Contents } from '../../lib/layers/content';
import type { Display } from '../../lib/features/display/display';
import { quoted } from '../runtime/status-text';
import type { Translate } from '../shared/strings';

function warningOf(contents: Contents, t: Translate): NodeStatus | undefined {
  const missing = [...new Set(contents.flatMap(({ rendering }) => [...rendering.missing]))].join(
    '',
  );
  if (missing !== '')
    return {
      fill: 'yellow',
      shape: 'dot',
      text: t('statusCannotShow', { characters: quoted(missing, 7) }),
    };
  const remarked = contents.find(({ rendering }) => rendering.remark)?.rendering;
  if (!remarked?.remark) return undefined;
  return {
    fill: 'yellow',
    shape: 'ring',
    text: t(`remark_${remarked.remark}`, { text: quoted(remarked.text, 9) }),
  };
}

/** What a display node holds now. */
export function displayStatus(display: Display, t: Translate): NodeStatus {
  const { settings, layers, countdown, id } = display;
  const contents = display.contents.filter(({ isDecoration }) => !isDecoration);
  const good = (text: string): NodeStatus => ({ fill: 'green', shape: 'dot', text });
  const noticeCount = layers.notices.countOf(id);
  if (noticeCount > 1) return good(t('statusNotices', { count: noticeCount }));
  if (countdown.state === 'paused') return { fill: 'blue', shape: 'dot', text: t('statusPaused') };
  if (contents.length === 0)
    return {
      fill: 'green',
      shape: 'ring',
      text: t(noticeCount > 0 ? 'statusNotice' : 'statusEmpty'),
    };
  const isTimeOfDay =
    settings.formatting.format === 'clock' && !layers.passing.contents().includes(contents[0]);
  if (isTimeOfDay) return good(t('statusClock'));
  return (
    warningOf(contents, t) ??
    good(
      contents.length === 1
        ? quoted(contents[0].rendering.text)
        : t('statusFields', { count: contents.length }),
    )
  );
}
