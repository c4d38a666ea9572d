import type { Board, HeaderSignal } from '../../../lib/model/board';
import { LINE_PROPERTIES } from '../../../lib/model/wires';
import { isBlank, type Stored } from '../../../lib/values/basic';
import { asText, button, hint, html, row, warning } from '../../editor/dom';
import type { FormValues, Widget } from '../../editor/form-spec';
import { configNodes, labelOf, t, textsNaming } from '../../editor/red';
import {
  busFor,
  busOf,
  busRequest,
  CHIP_TYPE,
  hasWiring,
  requestedWiring,
  SIMULATOR,
  spareBus,
} from './bus-plan';
import { boardOf } from './context';

/** Like "GPIO: STB to GPIO 17, CLK to GPIO 27", in the order of the header. */
function describeWiring({ header, suggested }: Board): string {
  const pins: Partial<Record<HeaderSignal, number>> = {
    clock: suggested.sclPin,
    data: suggested.sdiPin,
    enablePin: suggested.enablePin,
  };
  const wires = header.flatMap(({ label, signal }) => {
    const pin = pins[signal];
    return pin === undefined ? [] : [t('offerPin', { label, pin })];
  });
  const transport = t(`offerTransport_${suggested.transport}`);
  return wires.length > 0 ? `${transport}: ${wires.join(', ')}` : transport;
}

/** What saving the form will do to the buses. */
function planNote(values: Stored): string {
  const wiring = requestedWiring(values);
  if (!wiring) return '';
  const bus = busFor(wiring, values);
  if (!bus) return t('offerAddsBus');
  if (!hasWiring(bus, wiring)) return t('offerChangesBus');
  return bus.id === values.bus ? '' : t('offerMovesChip', { name: labelOf(bus) });
}

function isSimulated(bus: Stored | undefined): boolean {
  return hasWiring(bus ?? SIMULATOR, SIMULATOR);
}

function gpiosOf(chip: Stored): string[] {
  const bus = busOf(chip);
  if (!bus || isSimulated(bus)) return [];
  const busPins = bus.transport === 'gpio' ? [bus.sclPin, bus.sdiPin] : [];
  const pins = [...busPins, ...LINE_PROPERTIES.map((name) => chip[name])];
  return pins.filter((pin) => !isBlank(pin)).map(asText);
}

/** The form's own check covers the chips on the same bus. */
function pinsTakenOnOtherBuses(values: Stored): string[] {
  const { id, gpioChip } = busOf(values) ?? {};
  const taken = configNodes(CHIP_TYPE)
    .filter((chip) => chip.id !== values.id && chip.bus !== id && !chip.d)
    .filter((chip) => asText(busOf(chip)?.gpioChip) === asText(gpioChip))
    .flatMap(gpiosOf);
  return gpiosOf(values).filter((pin) => taken.includes(pin));
}

function drawOffer(form: FormValues, board: Board): Node[] {
  const { values } = form;
  const { enablePin = '', ...suggested } = board.suggested;
  const bus = busOf(values) ?? spareBus();
  const buttons = row(
    button(t('runOnSimulator'), () => form.setAll(busRequest(SIMULATOR, values)), {
      'aria-pressed': String(isSimulated(bus)),
    }),
    button(t('runOnBoard'), () => form.setAll({ ...busRequest(suggested, values), enablePin }), {
      'aria-pressed': String(bus?.transport === suggested.transport),
    }),
  );
  return [
    html(
      'div',
      { class: 'form-row rohm-bus-offer' },
      html('label', {}, t('runsOn')),
      html('span', { class: 'rohm-slot' }, buttons),
      hint(`${t('offerWiring', { wiring: describeWiring(board) })} ${planNote(values)}`),
    ),
    ...textsNaming({ offerPinsTaken: pinsTakenOnOtherBuses(values) }).map(warning),
  ];
}

/** One click puts a board on the wiring that suits it, or back on the simulator. */
export const busOfferWidget: Widget = {
  inputs(values) {
    const { transport, sclPin, sdiPin } = busOf(values) ?? {};
    return [values.board, values.bus, values.enablePin, transport, sclPin, sdiPin];
  },
  draw(form) {
    const board = boardOf(form.values);
    return board ? drawOffer(form, board) : [];
  },
};
