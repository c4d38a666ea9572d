import { button, foldable, hint, html } from '../../editor/dom';
import { labelOf, nodeBehind, t } from '../../editor/red';
import type { KeyOwnerView, LayerView, LiveView } from '../../shared/admin-api';

const TICK_MS = 500;

function nodeLink(owner: string): HTMLElement {
  const node = nodeBehind(owner);
  if (!node) return html('span');
  return button(labelOf(node), () => RED.view.reveal(node.id), {
    class: 'rohm-node-link',
    title: t('revealNode'),
  });
}

function timeLeft({ leftMs, isRunning }: LayerView, elapsedMs: number): string {
  if (leftMs === undefined) return '';
  const seconds = Math.max(0, Math.ceil((leftMs - (isRunning ? elapsedMs : 0)) / 1000));
  return t(isRunning ? 'secondsLeft' : 'secondsWaiting', { seconds });
}

function keyRow({ kind, owner, keys }: KeyOwnerView): HTMLElement {
  return html(
    'li',
    { 'data-key-owner': owner },
    html('span', { class: 'rohm-layer-kind' }, t(`layer_${kind}`)),
    html('span', {}, keys.join(' ')),
    nodeLink(owner),
  );
}

/** Answers "why is this showing?": a chip's layers from the top, and who has the keys. */
export class LayerList {
  readonly element: HTMLElement;
  private readonly layerRows = html('ol', { class: 'rohm-layers' });
  private readonly keyRows = html('ul', { class: 'rohm-layers' });
  private readonly ticker = setInterval(() => this.showTimes(), TICK_MS);
  private layers: readonly LayerView[] = [];
  private fetchedAtMs = 0;
  private drawnFor = '';

  constructor(hasKeys: boolean) {
    const keys = hasKeys
      ? [html('h4', {}, t('keyOwnersTitle')), this.keyRows, hint(t('keyOwnersHint'))]
      : [];
    this.element = foldable(t('layersTitle'), { open: true }, this.layerRows, ...keys);
  }

  update({ layers, keyOwners }: LiveView): void {
    // Rows are replaced only when their nodes change. Replacing them for each new text would swallow clicks on the links.
    const outline = JSON.stringify([layers.map(({ kind, owner }) => [kind, owner]), keyOwners]);
    if (outline !== this.drawnFor) this.draw(layers, keyOwners);
    this.drawnFor = outline;
    this.layers = layers;
    this.fetchedAtMs = performance.now();
    layers.forEach(({ text, isShowing }, index) => {
      const row = this.layerRows.children[index];
      row.classList.toggle('rohm-covered', !isShowing);
      row.children[1].textContent = text;
    });
    this.showTimes();
  }

  close(): void {
    clearInterval(this.ticker);
  }

  private draw(layers: readonly LayerView[], keyOwners: readonly KeyOwnerView[]): void {
    const rows = layers.map(({ kind, owner }) =>
      html(
        'li',
        { 'data-layer': kind },
        html('span', { class: 'rohm-layer-kind' }, t(`layer_${kind}`)),
        html('code'),
        nodeLink(owner),
        html('output'),
      ),
    );
    this.layerRows.replaceChildren(...(rows.length > 0 ? rows : [hint(t('noLayers'))]));
    this.keyRows.replaceChildren(...keyOwners.map(keyRow));
  }

  private showTimes(): void {
    const elapsedMs = performance.now() - this.fetchedAtMs;
    this.layers.forEach((layer, index) => {
      this.layerRows.children[index].children[3].textContent = timeLeft(layer, elapsedMs);
    });
  }
}
