import { boardNamed } from '../../../lib/boards/boards';
import { modelNamed } from '../../../lib/chips/models';
import { messageOf } from '../../../lib/base/errors';
import { readGlass } from '../../../lib/glass/format';
import { AddressMap } from '../../../lib/model/address';
import { openWiringSheet } from '../../chip/editor/sheet';
import { button, foldable, hint, html, problemBox, row } from '../../editor/dom';
import { GlassView, isBacklightName, ledsOf } from '../../editor/glass-view';
import { nodeBehind, t } from '../../editor/red';
import type { ChipView, LiveView } from '../../shared/admin-api';
import { GuidedCheck } from './guided-check';
import { keyPad } from './key-pad';
import { LayerList } from './layer-list';
import { Report } from './report';
import { hasSelfTest, SelfTestView } from './self-test-view';
import { traceList } from './trace-list';

/** The lowest drive voltage of any chip, as a share of its supply. */
const LOWEST_DRIVE_SHARE = 0.58;
const MAX_LISTED_SEGMENTS = 24;

const settingsKeyOf = (chip: ChipView): string => JSON.stringify({ ...chip, live: undefined });

class Meter {
  readonly element: HTMLElement;
  private readonly bar = html('meter');
  private readonly reading = html('output');

  constructor(name: string) {
    this.bar.setAttribute('aria-label', name);
    this.element = html('label', { class: 'rohm-meter', 'data-meter': name });
    this.element.append(html('span', {}, name), this.bar, this.reading);
  }

  show(fraction: number, text: string): void {
    this.bar.value = fraction;
    this.reading.textContent = text;
  }
}

/** One chip in the sidebar: its glass, ports, contrast and keys. */
export class ChipCard {
  readonly element: HTMLDetailsElement;
  private readonly addresses: AddressMap;
  private readonly glass: GlassView;
  private readonly hasLeds: boolean;
  private readonly contrast = new Meter(t('contrast'));
  private readonly check: GuidedCheck;
  private readonly selfTest: SelfTestView | undefined;
  private readonly ports: Meter[];
  private readonly layers: LayerList;
  private readonly problem = problemBox();
  private readonly undrawn = hint();

  constructor(private readonly chip: ChipView) {
    this.addresses = new AddressMap(modelNamed(chip.model), chip.commons);
    const board = boardNamed(chip.board);
    const leds = ledsOf(this.addresses.model, board);
    this.hasLeds = leds !== undefined;
    this.glass = new GlassView(readGlass(chip.glass), leds);
    this.glass.picture.setAttribute('aria-label', t('glassOfChip', { name: chip.name }));
    this.ports = chip.ports.map(({ name }) => new Meter(name));
    const hasKeys = chip.isSimulated && chip.keys.length > 0;
    const showError = (error: unknown): void => {
      this.problem.textContent = messageOf(error);
    };
    const report = new Report(chip);
    this.check = new GuidedCheck(chip, this.addresses, report, showError, () =>
      this.selfTest?.stop(),
    );
    this.selfTest = hasSelfTest(chip)
      ? new SelfTestView(chip, report, () => this.check.end(''))
      : undefined;
    this.layers = new LayerList(chip.keys.length > 0);
    this.element = foldable(
      html('h3', {}, chip.name),
      { class: 'rohm-card', 'data-chip': chip.id, open: true },
      hint(
        t(chip.isSimulated ? 'cardSimulated' : 'cardHardware', {
          model: board?.title ?? chip.model,
        }),
      ),
      this.problem,
      html(
        'div',
        { class: 'rohm-face' },
        this.glass.parts.length > 0 && this.glass.element,
        hasKeys && keyPad(chip, board, showError),
      ),
      hasKeys && hint(t('keyPadHint')),
      this.undrawn,
      ...this.ports.map(({ element }) => element),
      this.addresses.model.contrast && this.contrast.element,
      this.layers.element,
      this.selfTest?.element,
      this.check.element,
      report.element,
      traceList(chip.id, showError),
      row(button(t('openSheet'), () => openWiringSheet(nodeBehind(chip.id) ?? {}))),
    );
    this.update(chip.live);
  }

  hasSettingsOf(chip: ChipView): boolean {
    return settingsKeyOf(chip) === settingsKeyOf(this.chip);
  }

  update(live: LiveView): void {
    const indexOf = (address: string): number => this.addresses.parse(address);
    const [lit, blinking] = [new Set(live.lit), new Set(live.blinking)];
    this.glass.mark('lit', (address) => lit.has(indexOf(address)));
    this.glass.mark('blinking', (address) => blinking.has(indexOf(address)));
    for (const { part } of this.glass.parts)
      for (const address of part.addresses) lit.delete(indexOf(address));
    this.listUndrawn([...lit]);
    this.showLevels(live);
    this.layers.update(live);
    this.problem.textContent = live.problem;
  }

  close(): void {
    this.check.end('');
    this.selfTest?.stop();
    this.layers.close();
  }

  /** Raw addresses that are lit and have no place in the drawing. */
  private listUndrawn(indexes: readonly number[]): void {
    const list =
      indexes.length > MAX_LISTED_SEGMENTS
        ? String(indexes.length)
        : indexes.map((index) => this.addresses.format(index)).join(', ');
    this.undrawn.textContent = indexes.length > 0 ? t('straySegments', { list }) : '';
  }

  private showLevels({ ports, driveVolts, blinkRateHz }: LiveView): void {
    const duties = this.chip.ports.map(({ port }) => ports[port] ?? 0);
    duties.forEach((duty, port) => {
      if (duty === 'external') this.ports[port].show(0, 'PWMIN');
      else this.ports[port].show(duty, `${Math.round(duty * 100)}%`);
    });
    const strength = Math.max(
      0,
      (driveVolts / this.chip.vdd - LOWEST_DRIVE_SHARE) / (1 - LOWEST_DRIVE_SHARE),
    );
    this.contrast.show(strength, `${driveVolts.toFixed(2)} V`);

    const backlight = duties[this.chip.ports.findIndex(({ name }) => isBacklightName(name))];
    const { style } = this.glass.element;
    // The eye sees about the square root of a duty.
    if (typeof backlight === 'number')
      style.setProperty('--backlight', Math.sqrt(backlight).toFixed(3));
    if (this.hasLeds) style.setProperty('--brightness', Math.sqrt(Number(duties[0])).toFixed(3));
    // A part with no contrast setting always drives its glass fully.
    if (this.addresses.model.contrast) style.setProperty('--contrast', strength.toFixed(3));
    style.setProperty('--blink-period', `${1 / (blinkRateHz || 1)}s`);
  }
}
