import { Alarm } from '../../base/clock';
import type { FormatSettings } from '../../glass/options';
import {
  type Content,
  type Contents,
  mergeContents,
  renderContents,
  staleContent,
} from '../../layers/content';
import { type DisplaySettings, runsByItself } from './options';
import { iconsOf, type Destination, type DisplayContext, styleOf } from './destination';
import type { Page, Pages } from '../../layers/pages';

export const PAGE_ACTIONS = ['next', 'previous', 'show', 'hide'] as const;

/** A display's page. */
export class PageDestination implements Destination {
  readonly actions = PAGE_ACTIONS;
  private readonly page: Page;
  private readonly pages: Pages;
  private readonly stale: Alarm;

  constructor(private readonly display: DisplayContext) {
    this.pages = display.layers.pages;
    this.stale = new Alarm(display.layers.surface.clock);
    this.page = {
      owner: display.id,
      place: [],
      seconds: 0,
      label: [],
      labelSeconds: 0,
      icons: [],
      contents: [],
      isHidden: false,
      onTurn: (isCurrent) => display.setWatched(isCurrent),
    };
    this.pages.add(this.page);
  }

  get contents(): Contents {
    return this.page.contents;
  }

  reconfigure(before: DisplaySettings): void {
    const { display, page } = this;
    const { place, pageSeconds, labelSeconds, formatting } = display.settings;
    Object.assign(page, {
      place,
      seconds: pageSeconds,
      labelSeconds,
      label: this.renderLabel(),
      icons: iconsOf(display),
    });
    page.contents = page.contents.flatMap((content) => this.renderAgain(content, before));
    if (formatting.staleSeconds !== before.formatting.staleSeconds) this.restartStaleTime();
    this.pages.pageEdited(page);
    display.setWatched(this.pages.current === page);
  }

  put(contents: Contents): void {
    this.page.isHidden = false;
    this.restartStaleTime(contents.at(0)?.options);
    this.refresh(contents);
  }

  refresh(contents: Contents): void {
    this.replace(mergeContents(this.page.contents, contents));
  }

  setBlinking(name: string, blinks: boolean): void {
    this.replace(
      this.page.contents.map((content) =>
        content.field.name === name ? { ...content, blinks } : content,
      ),
    );
  }

  act(action: string): void {
    const { page, pages } = this;
    if (action === 'show') return pages.jumpTo(page);
    if (action !== 'hide') return pages.turn(action === 'next' ? 1 : -1);
    page.isHidden = true;
    pages.pageChanged(page);
  }

  empty(): void {
    this.stale.cancel();
    this.replace([]);
  }

  stop(): void {
    this.stale.cancel();
    this.pages.remove(this.page);
  }

  private replace(contents: Contents): void {
    this.page.contents = contents;
    this.pages.pageChanged(this.page);
  }

  private restartStaleTime({ staleSeconds, format } = this.display.settings.formatting): void {
    if (staleSeconds === 0 || runsByItself(format)) return this.stale.cancel();
    this.stale.set(staleSeconds * 1000, () => {
      this.replace(this.page.contents.map(staleContent));
      this.display.onChange();
    });
  }

  private renderLabel(): Contents {
    const { settings, layers } = this.display;
    if (settings.label === '' || settings.labelSeconds === 0) return [];
    const options: FormatSettings = { ...settings.formatting, format: 'text', hour12: false };
    return renderContents(layers.surface.glass, settings.field, settings.label, {
      ...styleOf(this.display, false),
      options,
    });
  }

  /** An edit of the unit or the field shows at once. A value that no longer suits is dropped. */
  private renderAgain(content: Content, before: DisplaySettings): Contents {
    const { settings, layers } = this.display;
    const { glass } = layers.surface;
    if (content.isDecoration || runsByItself(before.formatting.format)) return [];
    try {
      const hasMoved =
        settings.field !== before.field && glass.target(before.field).name === content.field.name;
      const blinks = settings.blink === before.blink ? content.blinks : settings.blink;
      const contents = renderContents(
        glass,
        hasMoved ? settings.field : content.field.name,
        content.value,
        styleOf(this.display, blinks),
      );
      return content.rendering.remark === 'stale' ? contents.map(staleContent) : contents;
    } catch {
      return [];
    }
  }
}
