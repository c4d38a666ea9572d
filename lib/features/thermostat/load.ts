import { asLcdError, type LcdError } from '../../base/errors';
import type { Field } from '../../glass/glass';
import { readFormatSettings } from '../../glass/options';
import { render } from '../../glass/render';
import { contentOf } from '../../layers/content';
import type { Panel } from '../../panel/panel';
import { LEVEL_DEFAULTS, readPortCommand } from '../../panel/ports/command';
import type { Output } from '../../panel/ports/output';

export interface LoadParts {
  output: Output | undefined;
  icon: Field | undefined;
}

const ICON_FORMAT = readFormatSettings({});

/** A thermostat's port and icon. It may have either, both or neither. */
export class Load {
  private output: Output | undefined;
  private icon: Field | undefined;
  private isCalledFor = false;
  private readonly stoppers: (() => void)[];

  constructor(
    private readonly owner: string,
    private readonly panel: Panel,
    private readonly onError: (error: LcdError) => void,
  ) {
    const { layers, clock } = panel.screen;
    this.stoppers = [
      panel.ports.changed.listen(() => this.drawIcon()),
      // Clearing the glass takes the icon with it. It returns once the clearing is over.
      layers.values.changed.listen((name) => {
        if (name === this.icon?.name) clock.soon(() => this.drawIcon());
      }),
    ];
  }

  /** Whether its port is set to on, by whomever. */
  get isSetOn(): boolean {
    return Boolean(this.output?.dimmer.restPercent);
  }

  /** Whether Max on, another node or an edit has switched off what the thermostat switched on. */
  get hasDroppedOut(): boolean {
    return this.isCalledFor && this.output?.dimmer.restPercent === 0;
  }

  /** A port that it takes over starts off, and one that it gives up is left off. */
  reconfigure({ output, icon }: LoadParts): void {
    if (icon?.name !== this.icon?.name) this.eraseIcon();
    this.icon = icon;
    if (output !== this.output) {
      const earlier = this.output;
      this.output = output;
      earlier?.supervisors.delete(this.owner);
      output?.supervisors.add(this.owner);
      this.setPort(earlier, false);
      this.setPort(output, false);
    }
    this.drawIcon();
  }

  /** Returns false if the rules for ports refuse an on, as they do during a self-test. */
  switchTo(isOn: boolean): boolean {
    try {
      this.setPort(this.output, isOn);
    } catch (error) {
      this.onError(asLcdError(error, 'BAD_PAYLOAD'));
      return false;
    }
    this.isCalledFor = isOn;
    this.drawIcon();
    return true;
  }

  /** Undoes an on that came from elsewhere. */
  keepOff(): void {
    if (this.isSetOn) this.switchTo(false);
  }

  stop(): void {
    for (const stop of this.stoppers) stop();
    this.reconfigure({ output: undefined, icon: undefined });
  }

  private setPort(output: Output | undefined, isOn: boolean): void {
    const { ports, screen, isClosed } = this.panel;
    // A stop, or the edit that took the port away, has switched it off already.
    if (!output || isClosed || !ports.has(output)) return;
    const command = readPortCommand(isOn, {}, LEVEL_DEFAULTS);
    if (isOn) command.madeAtMs = screen.clock.monotonicMs();
    ports.set(output.mainPort.spec.name, command, (error) => {
      if (error) this.onError(error);
    });
  }

  private drawIcon(): void {
    const { icon, output, owner, panel } = this;
    if (!icon || panel.isClosed) return;
    const { values } = panel.screen.layers;
    const isLit = output ? output.duty > 0 : this.isCalledFor;
    // While it is off it leaves the icon to others, so that two thermostats can share one.
    if (!isLit) return this.eraseIcon();
    if (values.byField.get(icon.name)?.value === true) return;
    const style = { options: ICON_FORMAT, blinks: false, owner };
    values.set(contentOf(icon, render(icon, true, ICON_FORMAT), true, style));
  }

  private eraseIcon(): void {
    this.panel.screen.layers.values.keepOnly(({ owner }) => owner !== this.owner);
  }
}
