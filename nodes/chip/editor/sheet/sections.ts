import {
  hasPiHeader,
  type HostWire,
  hostWiresOf,
  type RealWiring,
} from '../../../../lib/bus/host-wires';
import { headerWiresOf } from '../../../../lib/boards/header-wires';
import type { Board } from '../../../../lib/model/board';
import type { Glass } from '../../../../lib/glass/glass';
import { type Wire, wiresOf } from '../../../../lib/glass/rewire';
import { type ChipSettings, lineOf } from '../../../../lib/model/chip';
import { circuitRulesOf } from '../../../../lib/model/circuit-rules';
import { packageNumberOf, powerPinsOf } from '../../../../lib/model/facts';
import { range, type Stored } from '../../../../lib/base/values';
import { asText, html } from '../../../editor/dom';
import { isEnvReference } from '../../../editor/environment';
import { optionalText, t } from '../../../editor/red';
import type { StringKey } from '../../../shared/strings';
import { boardDrawing } from './board-drawing';
import { headerDrawing, ledDrawing, transistorDrawing } from './drawings';

type Cell = string | number | undefined;

function table(
  name: string,
  headings: readonly string[],
  rows: readonly (readonly Cell[])[],
): HTMLElement {
  const rowOf = (tag: 'th' | 'td', cells: readonly Cell[]): HTMLElement =>
    html('tr', {}, ...cells.map((cell) => html(tag, {}, String(cell ?? ''))));
  return html(
    'table',
    { 'data-sheet': name },
    rowOf('th', headings),
    ...rows.map((cells) => rowOf('td', cells)),
  );
}

function warningList(warnings: readonly string[]): HTMLElement {
  return html('ul', { 'data-sheet': 'warnings' }, ...warnings.map((text) => html('li', {}, text)));
}

const heading = (key: StringKey): HTMLElement => html('h2', {}, t(key));

/** A pin by its job, by its name as a segment pin if it is one too, and by its number. */
function pinLabel(
  { model, space }: ChipSettings,
  name: string,
  segmentPin: number | undefined,
): string {
  const shared = segmentPin === undefined ? undefined : space.addresses.pinName(segmentPin);
  const number = packageNumberOf(model, shared ?? name);
  const names = shared ? `${name}/${shared}` : name;
  return number === undefined ? names : t('sheetPinWithNumber', { names, number });
}

/** `properties` are the chip's and the bus's as they are typed, where a pin may be `${NAME}`. */
function hostEndOf(
  { role, gpio, property = 'enablePin' }: HostWire,
  volts: number,
  properties: Stored,
): string {
  const line =
    role === 'gpio' && isEnvReference(properties[property]) ? asText(properties[property]) : gpio;
  const job =
    role === 'gpio'
      ? ''
      : t(`sheetRole_${role}`, { volts, label: optionalText(`label_${property}`) });
  return [job, line === undefined ? '' : `GPIO ${line}`].filter(Boolean).join(', ');
}

/** A ready board has its glass and keys wired already, so this is all of its sheet. */
export function boardSections(
  board: Board,
  settings: ChipSettings,
  wiring: RealWiring,
  properties: Stored,
): Node[] {
  const wires = headerWiresOf(board, settings, wiring);
  const rows = wires.map((wire) => [
    wire.chipPin,
    hostEndOf(wire, settings.vdd, properties),
    wire.headerPin,
  ]);
  const warnings = [
    ...board.warnings,
    ...circuitRulesOf(settings).map((rule) => t(`circuit_${rule}`)),
  ];
  return [
    heading('sheetBoardWarnings'),
    warningList(warnings),
    html('h2', {}, t('sheetBoard', { title: board.title })),
    table('host', [t('sheetBoardPin'), t('sheetHost'), t('sheetHeaderPin')], rows),
    ...(hasPiHeader(wiring) ? [boardDrawing(wires)] : []),
  ];
}

export function hostSection(
  settings: ChipSettings,
  wiring: RealWiring,
  properties: Stored,
): Node[] {
  const wires = hostWiresOf(settings, wiring);
  const rows = wires.map((wire) => [
    wire.chipPin,
    packageNumberOf(settings.model, wire.chipPin),
    hostEndOf(wire, settings.vdd, properties),
    wire.headerPin,
  ]);
  const headings = [t('sheetChipPin'), t('sheetPackagePin'), t('sheetHost'), t('sheetHeaderPin')];
  return [
    heading('sheetHost'),
    table('host', headings, rows),
    ...(hasPiHeader(wiring) ? [html('h3', {}, t('sheetHeader')), headerDrawing(wires)] : []),
  ];
}

export function inputSection(settings: ChipSettings): Node[] {
  const { model, externalClockHz, ports } = settings;
  const rows: Cell[][] = [];
  if (model.externalClock && externalClockHz !== undefined)
    rows.push([
      pinLabel(settings, model.externalClock.pinName, model.externalClock.pin),
      t('sheetClock', { hertz: externalClockHz }),
    ]);
  if (ports.some(({ mode }) => mode === 'external-pwm'))
    rows.push([pinLabel(settings, 'PWMIN', model.pwm?.inputPin), t('sheetPwmSignal')]);
  return rows.length > 0
    ? [heading('sheetInputs'), table('inputs', [t('sheetChipPin'), t('sheetFrom')], rows)]
    : [];
}

/** What each address lights, as people would call it. */
function segmentNames({ layout, space: { addresses } }: Glass): Map<number, string[]> {
  const names = new Map<number, string[]>();
  const add = (address: string, name: string): void => {
    const index = addresses.parse(address);
    names.set(index, [...(names.get(index) ?? []), name]);
  };
  const textCount = Object.values(layout.fields).filter(({ type }) => type === 'text').length;
  for (const [name, field] of Object.entries(layout.fields)) {
    const prefix = textCount > 1 ? `${name} ` : '';
    if (field.type !== 'text')
      field.segments.forEach((address, step) =>
        add(address, field.type === 'bar' ? `${name} ${step + 1}` : name),
      );
    else
      field.cells.forEach((cell, digit) =>
        Object.entries(cell).forEach(([stroke, address]) =>
          add(address, `${prefix}${digit + 1}${stroke}`),
        ),
      );
  }
  return names;
}

export function glassSection(glass: Glass): Node[] {
  const { addresses } = glass.space;
  const { pins, commons } = wiresOf(glass.layout, addresses);
  if (pins.length === 0) return [];
  const names = segmentNames(glass);
  const segmentsOn = ({ target }: Wire): Cell[] =>
    commons.map((common) => names.get(addresses.parse(`${target}/${common.target}`))?.join(' '));
  const rowOf = ({ name, target }: Wire): Cell[] => [
    name,
    target,
    packageNumberOf(addresses.model, target),
  ];
  const headings = [
    t('sheetGlassPin'),
    t('sheetChipPin'),
    t('sheetPackagePin'),
    ...commons.map(({ target }) => target),
  ];
  const rows = [
    ...commons.map((wire) => [...rowOf(wire), ...commons.map(() => '')]),
    ...pins.map((wire) => [...rowOf(wire), ...segmentsOn(wire)]),
  ];
  const hasPinNames = pins.some(({ name }) => name);
  return [
    heading('sectionGlass'),
    ...(hasPinNames ? [] : [html('p', {}, t('sheetNoGlassPins'))]),
    table('glass', headings, rows),
  ];
}

export function keySection(settings: ChipSettings): Node[] {
  const { keys, model, keyDiodes } = settings;
  if (!model.keys || keys.length === 0) return [];
  const matrix = model.keys;
  const columns = range(1, matrix.columns);
  const rows = [...new Set(keys.map(({ row }) => row))].map((row) => [
    pinLabel(settings, `KS${row}`, matrix.rowPin(row)),
    ...columns.map((column) => keys.find((key) => key.row === row && key.column === column)?.name),
  ]);
  const headings = [
    '',
    ...columns.map((column) => pinLabel(settings, `KI${column}`, matrix.columnPin(column))),
  ];
  return [
    heading('sectionKeys'),
    html('p', {}, t(keyDiodes ? 'sheetKeysWithDiodes' : 'sheetKeys')),
    table('keys', headings, rows),
  ];
}

export function portSection(settings: ChipSettings): Node[] {
  const loads = settings.model.brightnessPort ? [] : settings.ports;
  const figures = loads.map(({ name, spec }) =>
    html(
      'figure',
      {},
      html('figcaption', {}, `${name}: ${pinLabel(settings, spec.name, spec.pin)}`),
      spec.isOpenDrain ? ledDrawing(spec.name) : transistorDrawing(spec.name),
    ),
  );
  const hasTransistor = loads.some(({ spec }) => !spec.isOpenDrain);
  return figures.length > 0
    ? [
        heading('sectionPorts'),
        ...figures,
        html('p', {}, hasTransistor ? t('sheetTransistor') : ''),
      ]
    : [];
}

export function warningSection(settings: ChipSettings): Node[] {
  const { model, keys } = settings;
  const requestLine = lineOf(model, 'sdoPin');
  const supplies = powerPinsOf(model).filter(({ to }) => to !== 'ground');
  const warnings = [
    t('circuit_decoupling', { pins: supplies.map(({ name }) => name).join(', ') }),
    ...(requestLine && keys.length > 0 ? [t('circuit_pullUp', { pin: requestLine.pin })] : []),
    ...circuitRulesOf(settings).map((rule) => t(`circuit_${rule}`)),
    ...(model.packagePins ? [] : [t('sheetNoNumbers')]),
  ];
  return [heading('sheetWarnings'), warningList(warnings)];
}
