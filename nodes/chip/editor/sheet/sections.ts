import type { Sheet } from '../../../../lib/boards/sheet';
import type { Input } from '../../../../lib/boards/sheet/circuit';
import type { Shifter } from '../../../../lib/boards/sheet/shifter';
import type { HostWire } from '../../../../lib/bus/host-wires';
import { BUS_SCHEMA } from '../../../../lib/bus/settings';
import { CHIP_SCHEMA } from '../../../../lib/chips/settings';
import type { Glass } from '../../../../lib/glass/glass';
import { type Wire, wiresOf } from '../../../../lib/glass/rewire';
import type { ChipSettings } from '../../../../lib/model/chip';
import { packageNumberOf } from '../../../../lib/model/facts';
import { range, type Stored } from '../../../../lib/values/basic';
import { asText, html } from '../../../editor/dom';
import { isEnvReference } from '../../../editor/environment';
import { t } from '../../../editor/red';
import { boardDrawing } from './board-drawing';
import { headerDrawing, ledDrawing, transistorDrawing } from './drawings';
import { type Cell, heading, noteText, table } from './elements';

function warningList({ boardWarnings, notes }: Sheet): HTMLElement {
  const warnings = [...boardWarnings, ...notes.map(noteText)];
  return html('ul', { 'data-sheet': 'warnings' }, ...warnings.map((text) => html('li', {}, text)));
}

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
  { role, gpio, property = 'enablePin' }: Omit<HostWire, 'chipPin'>,
  volts: number,
  properties: Stored,
): string {
  const line =
    role === 'gpio' && isEnvReference(properties[property]) ? asText(properties[property]) : gpio;
  const { label } = { ...BUS_SCHEMA, ...CHIP_SCHEMA }[property];
  const job = role === 'gpio' ? '' : t(`sheetRole_${role}`, { volts, label });
  return [job, line === undefined ? '' : `GPIO ${line}`].filter(Boolean).join(', ');
}

/** A ready board has its glass and keys wired already, so this is all of its sheet. */
export function boardSections(sheet: Sheet, properties: Stored): Node[] {
  const rows = sheet.wires.map((wire) => [
    wire.chipPin,
    hostEndOf(wire, sheet.volts, properties),
    wire.headerPin,
  ]);
  return [
    heading('sheetBoardWarnings'),
    warningList(sheet),
    html('h2', {}, t('sheetBoard', { title: sheet.name })),
    table('host', [t('sheetBoardPin'), t('sheetHost'), t('sheetHeaderPin')], rows),
    ...(sheet.hasPiHeader ? [boardDrawing(sheet.wires)] : []),
  ];
}

export function warningSection(sheet: Sheet): Node[] {
  return [heading('sheetWarnings'), warningList(sheet)];
}

export function partSection({ parts }: Sheet): Node[] {
  const rows = parts.map(({ count, kind, values }) => [count, t(`sheetPart_${kind}`, values)]);
  return [heading('sheetParts'), table('parts', [t('sheetCount'), t('sheetPart')], rows)];
}

function wayThrough({ channels, bypassedBy }: Shifter, chipPin: string): string {
  const channel = channels.find((each) => each.chipPin === chipPin);
  if (channel) return t('sheetThrough', { ...channel });
  return bypassedBy.includes(chipPin) ? t('sheetRound') : '';
}

function shifterSupplyTable({ shifter, volts }: Sheet): Node[] {
  if (!shifter) return [];
  const rows = shifter.power.map((wire) => [wire.pins, hostEndOf(wire, volts, {}), wire.headerPin]);
  return [
    html('h3', {}, t('sheetShifter')),
    table('shifter', [t('sheetShifterPin'), t('sheetHost'), t('sheetHeaderPin')], rows),
  ];
}

function resistorTable({ pulls, shifter, volts }: Sheet): Node[] {
  if (pulls.length === 0) return [];
  const rows = pulls.map((pull) => [
    pull.chipPin,
    t('sheetKilohms', { kilohms: pull.kilohms }),
    hostEndOf(pull, volts, {}),
    pull.headerPin,
  ]);
  const headings = [
    t('sheetResistorOn'),
    t('sheetResistor'),
    t('sheetResistorTo'),
    t('sheetHeaderPin'),
  ];
  return [
    html('h3', {}, t('sheetResistors')),
    ...(shifter ? [html('p', {}, t('sheetResistorsAtHost'))] : []),
    table('resistors', headings, rows),
  ];
}

/** A wire that passes through the shifter is named by the shifter's pin, which is where it ends. */
function headerFigure({ wires, pulls, shifter }: Sheet): Node[] {
  const signalEnds = wires.map(({ chipPin, headerPin }) => {
    const channel = shifter?.channels.find((each) => each.chipPin === chipPin);
    const end = channel ? t('sheetShifterPins', { pins: channel.hostSide }) : chipPin;
    return { chipPin: end, headerPin };
  });
  const shifterEnds = (shifter?.power ?? []).map(({ headerPin }) => ({
    chipPin: t('sheetShifter'),
    headerPin,
  }));
  const resistorEnds = pulls.map(({ headerPin }) => ({ chipPin: t('sheetResistors'), headerPin }));
  return [
    html('h3', {}, t('sheetHeader')),
    headerDrawing([...signalEnds, ...shifterEnds, ...resistorEnds]),
  ];
}

export function hostSection(sheet: Sheet, { model }: ChipSettings, properties: Stored): Node[] {
  const { shifter } = sheet;
  const rows = sheet.wires.map((wire) => [
    wire.chipPin,
    packageNumberOf(model, wire.chipPin),
    ...(shifter ? [wayThrough(shifter, wire.chipPin)] : []),
    hostEndOf(wire, sheet.volts, properties),
    wire.headerPin,
  ]);
  const headings = [
    t('sheetChipPin'),
    t('sheetPackagePin'),
    ...(shifter ? [t('sheetShifter')] : []),
    t('sheetHost'),
    t('sheetHeaderPin'),
  ];
  return [
    heading('sheetHost'),
    table('host', headings, rows),
    ...shifterSupplyTable(sheet),
    ...resistorTable(sheet),
    ...(sheet.hasPiHeader ? headerFigure(sheet) : []),
  ];
}

function sourceText({ source, hertz = 0, kilohms }: Input): string {
  const text = {
    clock: t('sheetClock', { hertz }),
    pwm: t('sheetPwmSignal'),
    oscillator: t('sheetOscillator'),
  }[source];
  return kilohms === undefined ? text : t('sheetInSeries', { source: text, kilohms });
}

export function inputSection({ inputs }: Sheet, settings: ChipSettings): Node[] {
  if (inputs.length === 0) return [];
  const rows = inputs.map((input) => [
    pinLabel(settings, input.chipPin, input.segmentPin),
    sourceText(input),
  ]);
  return [heading('sheetInputs'), table('inputs', [t('sheetChipPin'), t('sheetFrom')], rows)];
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

export function portSection({ loads }: Sheet, settings: ChipSettings): Node[] {
  if (loads.length === 0) return [];
  const figures = loads.map(({ name, port, segmentPin, kilohms, ledSupplyPin }) => {
    const resistor = t('sheetKilohms', { kilohms });
    return html(
      'figure',
      {},
      html('figcaption', {}, `${name}: ${pinLabel(settings, port, segmentPin)}`),
      ledSupplyPin ? ledDrawing(port, resistor, ledSupplyPin) : transistorDrawing(port, resistor),
    );
  });
  const hasTransistor = loads.some(({ ledSupplyPin }) => !ledSupplyPin);
  return [
    heading('sectionPorts'),
    ...figures,
    ...(hasTransistor ? [html('p', {}, t('sheetTransistor'))] : []),
  ];
}
