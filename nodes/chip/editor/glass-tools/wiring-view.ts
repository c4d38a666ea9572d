import { type GlassWires, movesInOrder, type Wire } from '../../../../lib/glass/rewire';
import type { SegmentSpace } from '../../../../lib/model/pin-claims';
import { range } from '../../../../lib/values/basic';
import {
  hint,
  html,
  labelledCheckbox,
  labelledSelect,
  plainChoices,
  row,
} from '../../../editor/dom';
import { t } from '../../../editor/red';

type Rewire = (moves: ReadonlyMap<string, string>) => void;

const runsBackwards = (wires: readonly Wire[], targets: readonly string[]): boolean =>
  wires.length > 1 &&
  targets.indexOf(wires[0].target) > targets.indexOf(wires[wires.length - 1].target);

function firstTarget(wires: readonly Wire[], targets: readonly string[]): string {
  return targets.find((target) => wires.some((wire) => wire.target === target)) ?? targets[0];
}

/** A wire that is given another's pin trades places with it. */
function pinByPin(
  wires: readonly Wire[],
  targets: readonly string[],
  rewire: Rewire,
): HTMLElement[] {
  return wires.map(({ name, target }) => {
    const choices = plainChoices([...new Set([...targets, target])]);
    const swap = (to: string): void => rewire(new Map([[target, to]]).set(to, target));
    return labelledSelect(`${name} →`, choices, target, swap);
  });
}

function summaryOf(wires: readonly Wire[]): string {
  const ends = [...new Set([wires[0], wires[wires.length - 1]])];
  return ends.map(({ name, target }) => `${name} → ${target}`).join(' … ');
}

/** Says which pins of the chip a glass is soldered to. `onChange` gets a function, since working out the moves may throw. */
export class WiringView {
  readonly element = html('div');
  private readonly details = html('details');

  constructor(private readonly onChange: (movesOf: () => ReadonlyMap<string, string>) => void) {}

  show({ pins, commons }: GlassWires, { addresses, freePins }: SegmentSpace): void {
    const pinTargets = freePins.map((pin) => addresses.pinName(pin));
    const commonTargets = range(0, addresses.commons - 1).map((common) =>
      addresses.commonName(common),
    );
    const [first, isReversed] = [firstTarget(pins, pinTargets), runsBackwards(pins, pinTargets)];
    const starts = pinTargets.slice(0, Math.max(1, pinTargets.length - pins.length + 1));
    const layOut = (from: string, backwards: boolean): void =>
      this.onChange(() => movesInOrder(pins, pinTargets, from, backwards));
    const layOutCommons = (backwards: boolean): void =>
      this.onChange(() => movesInOrder(commons, commonTargets, commonTargets[0], backwards));
    const rewire: Rewire = (moves) => this.onChange(() => moves);
    this.details.replaceChildren(
      html('summary', {}, t('wiringPinByPin')),
      html(
        'div',
        { class: 'rohm-wiring' },
        ...pinByPin(commons, commonTargets, rewire),
        ...pinByPin(pins, pinTargets, rewire),
      ),
    );
    this.element.replaceChildren(
      html('h4', {}, t('wiringTitle')),
      row(
        labelledSelect(t('wiringStart'), plainChoices(starts), first, (from) =>
          layOut(from, isReversed),
        ),
        labelledCheckbox(t('reverse'), isReversed, (backwards) => layOut(first, backwards)),
        commons.length > 1 &&
          labelledCheckbox(
            t('wiringReverseCommons'),
            runsBackwards(commons, commonTargets),
            layOutCommons,
          ),
      ),
      hint(`${summaryOf(pins)}; ${summaryOf(commons)}`),
      this.details,
    );
  }
}
