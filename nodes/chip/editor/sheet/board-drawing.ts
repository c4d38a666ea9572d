import type { HostWire } from '../../../../lib/bus/host-wires';
import { HEADER_PINS } from '../../../../lib/transport/raspberry-pi';
import { svg } from '../../../editor/dom';
import { t } from '../../../editor/red';

const WIDTH = 560;
const TOP = 40;
const PIN_PITCH = 24;
const PIN_RADIUS = 8;
const BOARD_X = 90;
/** The Pi's odd pins. The even ones are one pitch to the right. */
const PI_X = 400;
const BOARD_PITCH = 2 * PIN_PITCH;
/** Dark enough to print, and far enough apart to follow by eye. */
const WIRE_COLOURS = ['#06c', '#080', '#a0a', '#c60', '#088'];
const POWER_COLOURS: Partial<Record<HostWire['role'], string>> = { supply: '#d00', ground: '#000' };

function label(x: number, y: number, text: string, anchor: string, fill = '#000'): SVGElement {
  return svg('text', { x, y: y + 4, 'text-anchor': anchor, 'font-size': 11, fill }, text);
}

function piPlaceOf(headerPin: number): { x: number; y: number } {
  const isEven = headerPin % 2 === 0;
  return {
    x: PI_X + (isEven ? PIN_PITCH : 0),
    y: TOP + PIN_PITCH * Math.floor((headerPin - 1) / 2),
  };
}

function piPin(headerPin: number, wire: HostWire | undefined): SVGElement[] {
  const { x, y } = piPlaceOf(headerPin);
  const pin = svg('circle', {
    cx: x,
    cy: y,
    r: PIN_RADIUS,
    stroke: '#000',
    fill: wire ? '#000' : '#fff',
  });
  return [pin, label(x, y, String(headerPin), 'middle', wire ? '#fff' : '#555')];
}

/** A wire to the far column passes between two rows of pins. */
function wirePath(fromY: number, headerPin: number): string {
  const { x, y } = piPlaceOf(headerPin);
  const nearX = PI_X - PIN_PITCH;
  const nearY = x === PI_X ? y : y - PIN_PITCH / 2;
  const middleX = (BOARD_X + nearX) / 2;
  const curve = `M${BOARD_X} ${fromY}C${middleX} ${fromY} ${middleX} ${nearY} ${nearX} ${nearY}`;
  return `${curve}H${x - PIN_PITCH / 2}L${x} ${y}`;
}

function boardPin(wire: HostWire, index: number): SVGElement[] {
  const { chipPin, headerPin, role } = wire;
  const y = TOP + BOARD_PITCH * index;
  const stroke = POWER_COLOURS[role] ?? WIRE_COLOURS[index % WIRE_COLOURS.length];
  const pin = [
    svg('rect', { x: BOARD_X - 6, y: y - 6, width: 12, height: 12, stroke: '#000', fill: '#fff' }),
    label(BOARD_X - 14, y, chipPin, 'end'),
  ];
  if (headerPin === undefined) return pin;
  const path = svg('path', {
    d: wirePath(y, headerPin),
    fill: 'none',
    stroke,
    'stroke-width': 2.5,
  });
  return [path, ...pin, label(BOARD_X + 14, y - 10, `→ ${headerPin}`, 'start', stroke)];
}

/** A board's header on the left and the Raspberry Pi's on the right, with each wire between them. */
export function boardDrawing(wires: readonly HostWire[]): SVGElement {
  const height = TOP + (PIN_PITCH * HEADER_PINS.length) / 2;
  const piPins = HEADER_PINS.flatMap((_, index) =>
    piPin(
      index + 1,
      wires.find(({ headerPin }) => headerPin === index + 1),
    ),
  );
  return svg(
    'svg',
    {
      viewBox: `0 0 ${WIDTH} ${height}`,
      width: WIDTH,
      role: 'img',
      'aria-label': t('sheetHeader'),
    },
    label(BOARD_X, 12, t('sheetBoardPin'), 'middle'),
    label(PI_X + PIN_PITCH / 2, 12, t('sheetBoardPi'), 'middle'),
    ...wires.flatMap(boardPin),
    ...piPins,
  );
}
