import type { Clock } from '../../base/clock';
import type { Requests } from '../../base/freshness';
import type { Field, Glass } from '../../glass/glass';
import type { Content } from '../../layers/content';
import type { Surface } from '../../layers/layer';
import { LayerStack } from '../../layers/stack';
import { FieldPainter } from './field-painter';
import type { DeviceScreen } from '../../model/device';

/** The glass of a panel: its layers, and a painter for each field that they have used. */
export class Screen implements Surface {
  readonly layers: LayerStack;
  /** Goes up with each change of a field. A message that has not moved it has nothing to wait for. */
  paintCount = 0;
  private readonly painters = new Map<string, FieldPainter>();

  constructor(
    public glass: Glass,
    readonly device: DeviceScreen,
    readonly clock: Clock,
    readonly wake: () => void,
    readonly requests: Requests,
  ) {
    this.layers = new LayerStack(this);
    device.litChanged.listen(() => this.layers.update());
  }

  get isLit(): boolean {
    return this.device.isLit;
  }

  paint(name: string, content: Content | undefined): void {
    const painter = this.painters.get(name) ?? this.addPainter(name);
    this.paintCount++;
    painter?.paint(content);
  }

  /** Takes on a new glass. A field that is wired as before keeps its content and its timers. */
  reconfigure(glass: Glass): void {
    const earlier = this.glass;
    const counterpartOf = (name: string): Field | undefined => glass.counterpartOf(name, earlier);
    this.glass = glass;
    this.device.blankPictures();
    for (const [name, painter] of this.painters) {
      const counterpart = counterpartOf(name);
      if (counterpart) {
        painter.moveTo(counterpart);
      } else {
        painter.stop();
        this.painters.delete(name);
      }
    }
    this.device.blinkingChanged();
    this.layers.keepOnly(({ field }) => counterpartOf(field.name) !== undefined);
  }

  stop(): void {
    this.layers.stop();
    for (const painter of this.painters.values()) painter.stop();
  }

  private addPainter(name: string): FieldPainter | undefined {
    // A field that an edit has taken away has nothing left to clear.
    const field = this.glass.tryTarget(name);
    const painter = field && new FieldPainter(field, this.device, this.clock);
    if (painter) this.painters.set(name, painter);
    return painter;
  }
}
