import { html } from '../../editor/dom';
import { request } from '../../editor/request';
import type { ManualFile } from '../../shared/admin-api';

/** Marks a link into the manual. Its value is a place, such as `docs/restarts.md#the-memory-file`. */
export const LINK_ATTRIBUTE = 'data-rohm-manual';

async function contentOf(file: string): Promise<string> {
  // The file is named in the query, since a proxy may rewrite an encoded slash in a path.
  const { content } = await request<ManualFile>(`manual?file=${encodeURIComponent(file)}`);
  return content;
}

/** The place that a relative link in `file` leads to. */
function placeOf(link: string, file: string): string {
  const { pathname, hash } = new URL(link, `file:///${file}`);
  return pathname.slice(1) + hash;
}

/** The anchor that Markdown viewers give a heading. */
function anchorOf(heading: Element): string {
  const words = heading.textContent.toLowerCase().replace(/[^\w -]/g, '');
  return words.replaceAll(' ', '-');
}

export function headingAt(page: HTMLElement, anchor: string): Element | undefined {
  return [...page.querySelectorAll('h1, h2, h3')].find((each) => anchorOf(each) === anchor);
}

async function loadPicture(picture: HTMLImageElement, file: string): Promise<void> {
  try {
    picture.src = await contentOf(placeOf(picture.getAttribute('src') ?? '', file));
  } catch {
    // The package leaves out most screenshots, to stay small.
    picture.remove();
  }
}

/** A page of the manual, with its pictures, and with links that stay in the editor. */
export async function loadPage(file: string): Promise<HTMLElement> {
  // This is the package's own text. No user's text may ever be parsed like this.
  const markup = RED.utils.renderMarkdown(await contentOf(file));
  // In a document of its own, the browser does not fetch pictures from their relative addresses.
  const content = new DOMParser().parseFromString(markup, 'text/html').body;
  for (const link of content.querySelectorAll('a')) {
    link.setAttribute(LINK_ATTRIBUTE, placeOf(link.getAttribute('href') ?? '', file));
    link.href = '#';
  }
  await Promise.all([...content.querySelectorAll('img')].map((each) => loadPicture(each, file)));
  return html('article', { class: 'red-ui-help' }, ...content.children);
}
