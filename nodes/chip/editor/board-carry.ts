import { orUndefined } from '../../../lib/base/errors';
import { type Carried, carryPorts } from '../../../lib/chips/carry-over';
import { type GlassLayout, glassOf, readGlass } from '../../../lib/glass/format';
import type { Board } from '../../../lib/model/board';
import type { ChipModel } from '../../../lib/model/chip';
import { type Key, keyRowChoices, keysInUse } from '../../../lib/model/key-settings';
import type { SegmentSpace } from '../../../lib/model/pin-claims';
import { isRecord, type Stored } from '../../../lib/values/basic';
import { asText } from '../../editor/dom';
import { isBacklightName } from '../../editor/glass-view';
import { boardOf, modelOf, settingsOf } from './context';
import { portsInEffect } from './ports-widget';

// Where keys, ports and fields go when a chip moves onto a board or off it.

const MOVED_GLASS_SOURCE = "The board's fields on plain pins, for the simulator";

const isUnnamed = ({ name, number }: Key): boolean => [`S${number}`, `KD${number}`].includes(name);
const keysOf = (values: Stored): readonly Key[] => settingsOf(values)?.keys ?? [];
const portName = (port: Stored): string => asText(port.name) || asText(port.port);

/** A name that the board has stays on the board's key. The user's other names go to keys that have none. */
export function keyNamesOnBoard(from: Stored, { keys = [] }: Board): Carried<unknown> {
  const hasSameKeys = JSON.stringify(boardOf(from)?.keys) === JSON.stringify(keys);
  if (hasSameKeys || !isRecord(from.keyNames)) return { value: from.keyNames, lost: [] };
  const toPlace = keysOf(from).filter(
    (key) => !isUnnamed(key) && !keys.some(({ name }) => name === key.name),
  );
  const spare = keys.filter(isUnnamed);
  const names: Record<number, string> = {};
  const lost: string[] = [];
  for (const { number, name } of toPlace) {
    const isUsersOwn = Object.hasOwn(from.keyNames, number);
    const place = isUsersOwn ? spare.shift() : undefined;
    if (place) names[place.number] = name;
    else lost.push(name);
  }
  return { value: names, lost };
}

/** Every key of the board, in the order of its numbers, on as few rows as will hold them. */
export function keysOffBoard(from: Stored, model: ChipModel): Carried<Stored> {
  const names = keysOf(from).map(({ name }) => name);
  const choices = keyRowChoices(model);
  const keyRows =
    choices.find((count) => keysInUse(model, count).length >= names.length) ?? Math.max(...choices);
  const places = keysInUse(model, keyRows).slice(0, names.length);
  const keyNames = Object.fromEntries(places.map(({ number }, index) => [number, names[index]]));
  return { value: { keyRows, keyNames }, lost: names.slice(places.length) };
}

/** A board's only port dims its display, so a backlight may become that, and a relay or a buzzer never. */
export function portsOnBoard(from: Stored, model: ChipModel): Carried<unknown> {
  if (modelOf(from) === model) return { value: from.ports, lost: [] };
  const ports = portsInEffect(from.ports, modelOf(from));
  const dimmer = portsInEffect([], model).at(0);
  const light =
    dimmer && ports.find((port) => port.mode !== 'gpo' && isBacklightName(portName(port)));
  return {
    value: light ? [{ ...dimmer, name: portName(light) }] : [],
    lost: ports.filter((port) => port !== light).map(portName),
  };
}

export function portsOffBoard(from: Stored, model: ChipModel): Carried<unknown> {
  const ports = portsInEffect(from.ports, modelOf(from));
  return carryPorts(
    ports.map((port) => ({ ...port, name: portName(port) })),
    model,
  );
}

/** The same fields on the chip's free pins, one segment after another. Undefined if they do not fit. */
export function glassOffBoard(stored: unknown, space: SegmentSpace): GlassLayout | undefined {
  const glass = orUndefined(() => readGlass(stored));
  if (!glass) return undefined;
  const free = space.addresses.indexesOf(space.freePins);
  let used = 0;
  const nextAddress = (): string => {
    const index = free[used % free.length];
    used++;
    return space.addresses.format(index);
  };
  const fields = Object.entries(structuredClone(glass.fields));
  for (const [, field] of fields) {
    if (field.type === 'text')
      field.cells = field.cells.map((cell) =>
        Object.fromEntries(Object.keys(cell).map((stroke) => [stroke, nextAddress()])),
      );
    else field.segments = field.segments.map(nextAddress);
  }
  return used <= free.length ? glassOf(fields, { source: MOVED_GLASS_SOURCE }) : undefined;
}
