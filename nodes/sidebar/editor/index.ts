import { messageOf } from '../../../lib/errors';
import { hint, html } from '../../editor/dom';
import { t } from '../../editor/red';
import { chipPath, request } from '../../editor/request';
import { CHIPS_TOPIC, type ChipView, LIVE_TOPIC, type LiveView } from '../../shared/admin-api';
import { ChipCard } from './chip-card';

const TAB = 'rohm-lcd';

class Sidebar {
  readonly element = html('div', { class: 'rohm-sidebar' }, hint(t('noChips')));
  private cards = new Map<string, ChipCard>();
  private isLoading = false;
  private needsList = false;
  /** Chips whose live view has changed since it was fetched. */
  private readonly behind = new Set<string>();

  reload(): void {
    this.needsList = true;
    void this.catchUp();
  }

  update(id: string): void {
    this.behind.add(id);
    void this.catchUp();
  }

  /** One request at a time, so that an old answer can never replace a newer one. */
  private async catchUp(): Promise<void> {
    if (this.isLoading) return;
    this.isLoading = true;
    while (this.needsList || this.behind.size > 0)
      await (this.needsList ? this.loadList() : this.loadLive());
    this.isLoading = false;
  }

  private async loadList(): Promise<void> {
    this.needsList = false;
    this.behind.clear();
    try {
      this.show(await request<ChipView[]>('chips'));
    } catch (error) {
      this.show([]);
      this.element.replaceChildren(hint(messageOf(error)));
    }
  }

  private async loadLive(): Promise<void> {
    const [id] = this.behind;
    this.behind.delete(id);
    try {
      const card = this.cards.get(id);
      if (card) card.update(await request<LiveView>(chipPath(id, 'live')));
    } catch {
      // The chip has just gone, and a new list is on its way.
    }
  }

  private show(chips: readonly ChipView[]): void {
    const before = this.cards;
    this.cards = new Map(
      chips.map((chip) => {
        const card = before.get(chip.id);
        if (!card?.describes(chip)) return [chip.id, new ChipCard(chip)];
        card.update(chip.live);
        return [chip.id, card];
      }),
    );
    for (const [id, card] of before) if (this.cards.get(id) !== card) card.close();
    this.element.replaceChildren(
      ...[...this.cards.values()].map(({ element }) => element),
      hint(chips.length === 0 ? t('noChips') : ''),
    );
    // The first chip brings the tab forward, once, so that a new user sees the glass without looking for it.
    if (chips.length > 0 && !localStorage.getItem('rohm-lcd-seen')) {
      localStorage.setItem('rohm-lcd-seen', 'yes');
      RED.sidebar.show(TAB);
    }
  }
}

export function addSidebar(): void {
  const sidebar = new Sidebar();
  const reload = (): void => sidebar.reload();
  RED.sidebar.addTab({
    id: TAB,
    label: t('sidebarLabel'),
    name: t('sidebarName'),
    iconClass: 'fa fa-calculator',
    content: sidebar.element,
    enableOnEdit: true,
  });
  RED.comms.subscribe(CHIPS_TOPIC, reload);
  RED.comms.subscribe(`${LIVE_TOPIC}#`, (topic) => sidebar.update(topic.slice(LIVE_TOPIC.length)));
  RED.comms.on('connect', reload);
  RED.events.on('flows:loaded', reload);
}

export function removeSidebar(): void {
  RED.sidebar.removeTab(TAB);
}
