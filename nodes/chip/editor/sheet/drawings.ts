import type { HostWire } from '../../../../lib/bus/host-wires';
import { HEADER_PINS } from '../../../../lib/transport/raspberry-pi';
import { svg } from '../../../editor/dom';
import { t } from '../../../editor/red';

const ROW_HEIGHT = 17;
const HEADER_WIDTH = 560;
const PIN_OFFSET = 11;
const LABEL_OFFSET = 26;

/** The Raspberry Pi's header from above, with pin 1 at the top left and each used pin filled in. */
export function headerDrawing(
  wires: readonly Pick<HostWire, 'chipPin' | 'headerPin'>[],
): SVGElement {
  const middle = HEADER_WIDTH / 2;
  const pins = HEADER_PINS.flatMap((own, index) => {
    const side = index % 2 === 0 ? -1 : 1;
    const y = ROW_HEIGHT * (1 + Math.floor(index / 2));
    const chipPins = wires
      .filter(({ headerPin }) => headerPin === index + 1)
      .map(({ chipPin }) => chipPin);
    const name = /^\d+$/.test(own) ? `GPIO ${own}` : own;
    const isUsed = chipPins.length > 0;
    const x = middle + side * PIN_OFFSET;
    return [
      svg('circle', { cx: x, cy: y, r: 7.5, stroke: '#000', fill: isUsed ? '#000' : '#fff' }),
      svg(
        'text',
        { x, y: y + 3, 'text-anchor': 'middle', 'font-size': 9, fill: isUsed ? '#fff' : '#555' },
        String(index + 1),
      ),
      svg(
        'text',
        {
          x: middle + side * LABEL_OFFSET,
          y: y + 4,
          'text-anchor': side < 0 ? 'end' : 'start',
          'font-size': 11,
          'font-weight': isUsed ? 'bold' : 'normal',
          fill: isUsed ? '#000' : '#777',
        },
        isUsed ? `${name}: ${[...new Set(chipPins)].join(', ')}` : name,
      ),
    ];
  });
  return svg(
    'svg',
    { viewBox: `0 0 ${HEADER_WIDTH} ${ROW_HEIGHT * 21}`, width: HEADER_WIDTH, role: 'img' },
    ...pins,
  );
}

function circuit(
  path: string,
  labels: readonly (readonly [x: number, y: number, text: string])[],
): SVGElement {
  return svg(
    'svg',
    { viewBox: '0 0 300 130', width: 300, role: 'img' },
    svg('path', { d: path, fill: 'none', stroke: '#000', 'stroke-width': 1.5 }),
    ...labels.map(([x, y, text]) => svg('text', { x, y, 'font-size': 11, fill: '#000' }, text)),
  );
}

/**
 * The port drives the base of an NPN transistor through a resistor, and the load hangs from its own supply.
 * The diode across the load points up to that supply.
 */
export function transistorDrawing(port: string, resistor: string): SVGElement {
  const base = 'M60 85h25m0-6h40v12h-40zm40 6h30m0-14v28';
  const collector = 'M155 80l20-14v-14m-20-26h40v26h-40zm20 0v-20';
  const emitter = 'M155 90l20 14v12m-12 0h24m-18 5h12M175 104l-9-1m9 1l-4-8';
  const diode = 'M175 19h50v13m-8 0h16m-8 0l8 14h-16zm0 14v14h-50';
  return circuit(`${base}${collector}${emitter}${diode}`, [
    [4, 89, port],
    [88, 73, resistor],
    [163, 43, t('sheetLoad')],
    [182, 11, t('sheetLoadSupply')],
    [238, 43, t('sheetDiode')],
    [184, 90, 'NPN'],
  ]);
}

/** An LED and its resistor, from the chip's own supply down into an open-drain port. */
export function ledDrawing(port: string, resistor: string, supplyPin: string): SVGElement {
  return circuit('M175 10v14m-6 0h12v30h-12zm6 30v14m-10 0h20l-10 16zm0 16h20m-10 0v26H60', [
    [4, 114, port],
    [188, 43, resistor],
    [192, 80, 'LED'],
    [182, 16, supplyPin],
  ]);
}
