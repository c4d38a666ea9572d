import { Alarm, type Clock } from '../../base/clock';
import type { Field } from '../../glass/glass';
import { blankCells } from '../../glass/placement';
import { renderBlank } from '../../glass/rendering';
import { Stencil } from '../../glass/stencil';
import { scrollLength, scrollWindow } from '../../glass/text';
import type { Content } from '../../layers/content';
import type { DeviceScreen } from '../../model/device';

function isSameText(first: Content | undefined, second: Content | undefined): boolean {
  return first?.rendering.text === second?.rendering.text;
}

/** Draws one field's content on the screen, and scrolls it if it is too long. */
export class FieldPainter {
  private painted: Content | undefined;
  private stencil: Stencil;
  private scrollPosition = 0;
  private readonly scroll: Alarm;

  constructor(
    public field: Field,
    private readonly device: DeviceScreen,
    clock: Clock,
  ) {
    this.stencil = new Stencil(field.cells);
    this.scroll = new Alarm(clock);
  }

  /** Carries on, in mid-scroll too, on the same field of a new glass. */
  moveTo(field: Field): void {
    this.field = field;
    this.stencil = new Stencil(field.cells);
    this.paintBlinking();
    this.device.draw(this);
  }

  paint(content: Content | undefined): void {
    const before = this.painted;
    const blinks = content?.blinks ?? false;
    const blinked = before?.blinks ?? false;
    this.painted = content;
    if (blinks !== blinked) this.paintBlinking();
    if (blinks && !(blinked && isSameText(content, before))) this.device.restartBlinking();
    // A sensor that repeats a long text must not send it back to its start.
    const keepsScrolling =
      content?.rendering.scroll &&
      this.scroll.isSet &&
      isSameText(content, before) &&
      content.owner === before?.owner;
    if (!keepsScrolling) this.scrollTo(0);
    this.device.flush();
  }

  stop(): void {
    this.scroll.cancel();
  }

  private paintBlinking(): void {
    const everyStroke = ~0;
    const masks = blankCells(this.field.cells.length).fill(this.painted?.blinks ? everyStroke : 0);
    this.stencil.paint(this.device.blinking, masks);
    this.device.blinkingChanged();
  }

  drawInto(picture: Uint8Array): void {
    const { field } = this;
    const { scroll, masks } = this.painted?.rendering ?? renderBlank(field);
    const isScrolling = scroll !== undefined && field.type === 'text';
    this.stencil.paint(
      picture,
      isScrolling ? scrollWindow(field.cells, scroll, this.scrollPosition) : masks,
    );
  }

  private scrollTo(position: number): void {
    const { painted } = this;
    const units = painted?.rendering.scroll;
    this.scrollPosition = position;
    this.device.draw(this);
    if (!units) return this.scroll.cancel();
    const { scroll, scrollStepMs, scrollPauseMs } = painted.options;
    this.scroll.set(position === 0 ? Math.max(scrollPauseMs, scrollStepMs) : scrollStepMs, () => {
      const next = (position + 1) % scrollLength(this.field.cells, units);
      this.scrollTo(next);
      if (next === 0 && scroll === 'once') this.scroll.cancel();
      this.device.flush();
    });
  }
}
