import { listChoices, refusal } from '../../base/errors';
import { toLevel } from '../../values/number-text';
import type { ChipSettings } from '../../model/chip';
import {
  type ContrastLevel,
  type ContrastStep,
  noContrastError,
  safeContrastSteps,
  stepAtPercent,
} from '../../model/contrast';
import type { ContrastControl } from '../../model/device';
import { Signal } from '../../base/signal';
import { isRecord, parseObjectText, toNumber, toWord } from '../../values/basic';
import type { Wanted } from './wanted';

/** Keeps the drive voltage on the steps that are safe at the chip's supply. */
export class Contrast implements ContrastControl {
  readonly changed = new Signal();
  hasBeenSet = false;
  steps: readonly ContrastStep[] = [];
  private position = 0;

  constructor(private readonly wanted: Wanted) {
    this.rescale(wanted.settings.initialContrast);
  }

  get isAdjustable(): boolean {
    return this.wanted.settings.model.contrast !== undefined;
  }

  get level(): ContrastLevel {
    const { steps, position } = this;
    return {
      ...steps[position],
      percent: steps.length === 1 ? 100 : Math.round((100 * position) / (steps.length - 1)),
    };
  }

  set(payload: unknown): ContrastLevel {
    const { model } = this.wanted.settings;
    if (!model.contrast) throw noContrastError(model);
    const position = this.positionFor(parseObjectText(payload));
    this.hasBeenSet = true;
    this.moveTo(position);
    return this.level;
  }

  /** Keeps the level through an edit, unless that changed the initial contrast. */
  reconfigure(before: ChipSettings): void {
    const { initialContrast, vdd, model } = this.wanted.settings;
    if (initialContrast !== before.initialContrast) this.rescale(initialContrast);
    else if (vdd !== before.vdd || model !== before.model) this.rescale(this.level.percent);
  }

  private rescale(percent: number): void {
    const { model, vdd } = this.wanted.settings;
    this.steps = safeContrastSteps(model, vdd);
    this.moveTo(this.steps.indexOf(stepAtPercent(this.steps, percent)));
  }

  private moveTo(position: number): void {
    this.position = position;
    this.wanted.setControls({ contrastStep: this.steps[position].step });
    this.changed.emit();
  }

  private positionFor(value: unknown): number {
    const { steps } = this;
    if (isRecord(value) && 'step' in value) {
      const position = steps.findIndex(({ step }) => step === toNumber(value.step));
      if (position >= 0) return position;
      const safe = listChoices(steps.map(({ step }) => step).reverse());
      throw refusal(
        'UNSAFE_CONTRAST',
        'The contrast step',
        value.step,
        `${safe}, which are safe at ${this.wanted.settings.vdd} V`,
      );
    }
    if (toWord(value) === 'up') return Math.min(steps.length - 1, this.position + 1);
    if (toWord(value) === 'down') return Math.max(0, this.position - 1);
    const percent = toLevel(value);
    if (percent >= 0 && percent <= 100) return steps.indexOf(stepAtPercent(steps, percent));
    throw refusal(
      'BAD_PAYLOAD',
      'The contrast',
      value,
      'a percentage from 0 to 100, "up", "down" or {"step": n}',
    );
  }
}
