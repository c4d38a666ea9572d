import { messageOf } from '../../../lib/base/errors';
import { button, html, warning } from '../../editor/dom';
import { t } from '../../editor/red';
import { showTray } from '../../editor/tray';
import { headingAt, LINK_ATTRIBUTE, loadPage } from './page';

/** The list of all pages. */
const CONTENTS = 'README.md#manual';

/** The manual, in a tray over the flow or over an open form. */
class ManualTray {
  /** The places that led here. The last is on show. */
  private readonly trail: string[] = [];
  private readonly back = button(RED._('common.label.back'), () => this.goBack());
  private readonly scroller = html('div', { class: 'rohm-manual-page', tabindex: 0 });

  constructor(onClose: () => void) {
    const contents = button(RED._('sidebar.help.showTopics'), () => this.goTo(CONTENTS));
    const toolbar = html('nav', {}, this.back, contents);
    const close = showTray({
      title: RED._('sidebar.help.name'),
      body: html('div', { class: 'rohm-manual' }, toolbar, this.scroller),
      buttons: [{ id: 'rohm-manual-close', text: t('close'), click: () => close() }],
      onClose,
    });
  }

  goTo(place: string): void {
    this.trail.push(place);
    void this.show(place);
  }

  private goBack(): void {
    this.trail.pop();
    void this.show(this.trail[this.trail.length - 1]);
  }

  private async show(place: string): Promise<void> {
    this.back.disabled = this.trail.length < 2;
    const [file, anchor] = place.split('#');
    const page = await loadPage(file).catch((error: unknown) => warning(messageOf(error)));
    const isOvertaken = place !== this.trail.at(-1);
    if (isOvertaken) return;
    this.scroller.replaceChildren(page);
    this.scroller.scrollTop = 0;
    headingAt(page, anchor)?.scrollIntoView();
    // The link that had the focus has gone, and the arrow keys should scroll the page.
    this.scroller.focus({ preventScroll: true });
  }
}

/** Opens the manual when a link to it is clicked, in a node's help or in the manual itself. */
export function followManualLinks(): void {
  let tray: ManualTray | undefined;
  const forgetTray = (): void => {
    tray = undefined;
  };
  $(document).on('click', `a[${LINK_ATTRIBUTE}]`, (event) => {
    event.preventDefault();
    const link = event.currentTarget as HTMLElement;
    tray ??= new ManualTray(forgetTray);
    tray.goTo(link.getAttribute(LINK_ATTRIBUTE) ?? CONTENTS);
  });
}
