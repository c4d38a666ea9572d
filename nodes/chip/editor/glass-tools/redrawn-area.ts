import { html } from '../../../editor/dom';

const CONTROLS = 'input, select, button, summary, textarea';

/** Controls that are rebuilt after every edit, without the user losing their place. */
export class RedrawnArea {
  readonly element = html('div');
  private pressed: Element | undefined;

  constructor() {
    const buttonAt = ({ target }: Event): HTMLButtonElement | undefined =>
      target instanceof HTMLButtonElement ? target : undefined;
    this.element.addEventListener('pointerdown', (event) => {
      this.pressed = buttonAt(event);
    });
    // Pressing a button commits the box that had the focus, and that redraw would swallow the click.
    this.element.addEventListener('pointerup', (event) => {
      const button = buttonAt(event);
      if (this.pressed?.isConnected === false && button?.textContent === this.pressed.textContent)
        button.click();
      this.pressed = undefined;
    });
  }

  replace(...children: (Node | string)[]): void {
    const { element } = this;
    const controls = (): HTMLElement[] => [...element.querySelectorAll<HTMLElement>(CONTROLS)];
    const focused = controls().findIndex((control) => control === document.activeElement);
    const opened = [...element.querySelectorAll<HTMLElement>('details[open]')].map(
      ({ dataset }) => dataset.section,
    );
    element.replaceChildren(...children);
    for (const details of element.querySelectorAll('details'))
      details.open = opened.includes(details.dataset.section);
    if (focused >= 0) controls().at(focused)?.focus({ preventScroll: true });
  }
}
