import type { Stored } from '../../values/basic';
import { hasPiHeader, type HostWire, hostWiresOf, type RealWiring } from '../../bus/host-wires';
import { readBusSettings } from '../../bus/settings';
import { checkCircuit, checkNoSharedPin, type NamedChip } from '../../bus/wiring-rules';
import type { Glass } from '../../glass/glass';
import type { Board, HeaderSignal } from '../../model/board';
import { type ChipSettings, lineOf } from '../../model/chip';
import { powerPinsOf } from '../../model/facts';
import type { TransportName } from '../../model/wires';
import { type Circuit, circuitOf } from './circuit';
import { type Note, notesOf, offHeaderNotes } from './notes';
import { type Part, partsOf } from './parts';

/** What a wiring sheet says, as plain data. The editor only puts it into words and drawings. */
export interface Sheet extends Circuit {
  /** The chip's model, or the board's title. */
  name: string;
  volts: number;
  /** Where the facts for the circuit come from. */
  basis: 'datasheet' | 'second-source' | 'none' | 'underRated' | 'board';
  /** The transport that is drawn in place of a simulated bus. */
  standIn?: TransportName;
  hasPiHeader: boolean;
  boardWarnings: readonly string[];
  notes: Note[];
  parts: Part[];
}

const EXAMPLE_SCL_PIN = 6;
const EXAMPLE_SDI_PIN = 5;

/** A simulated bus is drawn as it would be on real pins: a board's suggested ones, or the chip's usual transport. */
function standInFor({ board, model }: ChipSettings): Board['suggested'] {
  const [transport] = model.protocol.transports;
  return board?.suggested ?? { transport, sclPin: EXAMPLE_SCL_PIN, sdiPin: EXAMPLE_SDI_PIN };
}

function chipPinOf({ model }: ChipSettings, signal: HeaderSignal): string | undefined {
  if (signal === 'unused') return undefined;
  if (signal === 'clock' || signal === 'data') return model.pinNames[signal];
  if (signal === 'supply' || signal === 'ground')
    return powerPinsOf(model).find(({ to }) => to === signal)?.name;
  return lineOf(model, signal)?.pin;
}

/** One wire for each pin of a board's header, in the order printed and under the printed names. */
export function headerWiresOf(
  board: Board,
  settings: ChipSettings,
  wiring: RealWiring,
): HostWire[] {
  const wires = hostWiresOf(settings, wiring);
  return board.header.map(({ label, signal }) => {
    const wire = wires.find(({ chipPin }) => chipPin === chipPinOf(settings, signal));
    return { role: 'unused', ...wire, chipPin: label };
  });
}

/** A board pulls the host's wires up to its supply. So it is drawn with its own voltage, even if the form has another. */
function boardSheet(board: Board, settings: ChipSettings, wiring: RealWiring): Sheet {
  const boardVolts = board.settings().vdd;
  const supplyNote: Note = { kind: 'boardSupply', values: { volts: settings.vdd, boardVolts } };
  return {
    name: board.title,
    volts: boardVolts,
    basis: 'board',
    hasPiHeader: hasPiHeader(wiring),
    wires: headerWiresOf(board, { ...settings, vdd: boardVolts }, wiring),
    pulls: [],
    inputs: [],
    loads: [],
    boardWarnings: board.warnings,
    notes: settings.vdd === boardVolts ? [] : [supplyNote],
    parts: [],
  };
}

function chipSheet(settings: ChipSettings, wiring: RealWiring, glass: Glass): Sheet {
  const { model, vdd } = settings;
  const circuit = circuitOf(settings, wiring);
  const isUnderRated = vdd < (model.lowestRatedVolts ?? 0);
  return {
    ...circuit,
    name: model.name,
    volts: vdd,
    basis: isUnderRated ? 'underRated' : (model.datasheet ?? 'datasheet'),
    hasPiHeader: hasPiHeader(wiring),
    boardWarnings: [],
    notes: notesOf(settings, circuit, glass.layout.volts),
    parts: partsOf(settings, circuit),
  };
}

/** Throws for a circuit that the chip's form refuses, or that would put two signals on one pin. */
export function planSheet(
  chip: NamedChip & { glass: Glass },
  busProperties: Stored,
  neighbours: readonly NamedChip[],
): Sheet {
  const ownBus = readBusSettings(busProperties);
  checkCircuit(ownBus, chip, neighbours);

  const standIn = ownBus.wiring.transport === 'simulator' ? standInFor(chip.settings) : undefined;
  const bus = readBusSettings({ ...busProperties, ...standIn });
  const settings = { ...chip.settings, enablePin: chip.settings.enablePin ?? standIn?.enablePin };
  checkNoSharedPin(bus, { name: chip.name, settings });

  const wiring = bus.wiring as RealWiring;
  const sheet = settings.board
    ? boardSheet(settings.board, settings, wiring)
    : chipSheet(settings, wiring, chip.glass);
  const notes = sheet.hasPiHeader ? [...offHeaderNotes(sheet), ...sheet.notes] : sheet.notes;
  return { ...sheet, notes, standIn: standIn?.transport };
}
