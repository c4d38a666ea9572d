import { messageOf } from '../../../lib/base/errors';
import { hint, html } from '../../editor/dom';
import { type EditorNode, flowNodes, nodeBehind, t } from '../../editor/red';
import { chipPath, request } from '../../editor/request';
import {
  CHIPS_TOPIC,
  type ChipView,
  type FaultView,
  LIVE_TOPIC,
  type LiveView,
} from '../../shared/admin-api';
import { ChipCard } from './chip-card';
import { faultCard } from './fault-card';

const TAB = 'rohm-lcd';

/** The chips of the selected nodes, or else those of the tab in view. */
function chipsInFocus(): unknown[] {
  const chipsOf = (nodes: readonly EditorNode[]): unknown[] => [
    ...new Set(nodes.map(({ chip }) => chip).filter(Boolean)),
  ];
  const selected = chipsOf(RED.view.selection().nodes ?? []);
  const onTab = flowNodes().filter((node) => node.z === RED.workspaces.active());
  return selected.length > 0 ? selected : chipsOf(onTab);
}

class Sidebar {
  readonly element = html('div', { class: 'rohm-sidebar' }, hint(t('noChips')));
  private cards = new Map<string, ChipCard>();
  /** The cards that were last brought into view. Until they change, cards stay folded as the user left them. */
  private inView: readonly ChipCard[] = [];
  private isLoading = false;
  private needsList = false;
  /** Chips whose live view has changed since it was fetched. */
  private readonly outdated = new Set<string>();

  reload(): void {
    this.needsList = true;
    void this.catchUp();
  }

  update(id: string): void {
    this.outdated.add(id);
    void this.catchUp();
  }

  followEditor(): void {
    const chips = chipsInFocus();
    const wanted = [...this.cards]
      .filter(([id]) => chips.includes(nodeBehind(id)?.id))
      .map(([, card]) => card);
    const isSame =
      wanted.length === this.inView.length && wanted.every((card) => this.inView.includes(card));
    if (wanted.length === 0 || isSame) return;
    this.inView = wanted;
    for (const card of this.cards.values()) card.element.open = wanted.includes(card);
    if (this.cards.size > 1) wanted[0].element.scrollIntoView({ block: 'nearest' });
  }

  /** One request at a time, so that an old answer can never replace a newer one. */
  private async catchUp(): Promise<void> {
    if (this.isLoading) return;
    this.isLoading = true;
    while (this.needsList || this.outdated.size > 0)
      await (this.needsList ? this.loadList() : this.loadLive());
    this.isLoading = false;
  }

  private async loadList(): Promise<void> {
    this.needsList = false;
    this.outdated.clear();
    try {
      this.show(
        ...(await Promise.all([request<ChipView[]>('chips'), request<FaultView[]>('faults')])),
      );
    } catch (error) {
      this.show([], []);
      this.element.replaceChildren(hint(messageOf(error)));
    }
  }

  private async loadLive(): Promise<void> {
    const [id] = this.outdated;
    this.outdated.delete(id);
    try {
      const card = this.cards.get(id);
      if (card) card.update(await request<LiveView>(chipPath(id, 'live')));
    } catch {
      // The chip has just gone, and a new list is on its way.
    }
  }

  private show(chips: readonly ChipView[], faults: readonly FaultView[]): void {
    const before = this.cards;
    this.cards = new Map(
      chips.map((chip) => {
        const card = before.get(chip.id);
        if (!card?.hasSettingsOf(chip)) return [chip.id, new ChipCard(chip)];
        card.update(chip.live);
        return [chip.id, card];
      }),
    );
    for (const [id, card] of before) if (this.cards.get(id) !== card) card.close();
    this.element.replaceChildren(
      ...faults.map(faultCard),
      ...[...this.cards.values()].map(({ element }) => element),
      hint(chips.length + faults.length === 0 ? t('noChips') : ''),
    );
    this.followEditor();
    // The first chip brings the tab forward, once, so that a new user sees the glass without looking for it.
    if (chips.length + faults.length > 0 && !localStorage.getItem('rohm-lcd-seen')) {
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
  for (const event of ['workspace:change', 'view:selection-changed'])
    RED.events.on(event, () => sidebar.followEditor());
}

export function removeSidebar(): void {
  RED.sidebar.removeTab(TAB);
}
