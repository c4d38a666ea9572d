import { hasLoadsAtRisk } from '../../bus/host-wires';
import { type VoltageNote, voltageNoteOf } from '../../glass/voltage';
import { type ChipSettings, type CircuitRule, isLineInUse, lineOf } from '../../model/chip';
import { circuitRulesOf } from '../../model/circuit-rules';
import { bootPullUpOf } from '../../transport/raspberry-pi';
import type { Circuit } from './circuit';
import { supplyPinsOf } from './parts';

type NoteKind =
  | VoltageNote['kind']
  | 'decoupling'
  | 'noNumbers'
  | 'boardSupply'
  | 'roundShifter'
  | 'inhibitNeeded'
  | 'cannotHold'
  | 'cannotInhibit'
  | 'slowRise'
  | 'bootPullUp_weak'
  | 'bootPullUp_strong'
  | 'notOnHeader'
  | 'oscillator';

/** A warning, by the name of its sentence and the values to fill in. */
export type Note = ({ rule: CircuitRule | 'pullUp' } | { kind: NoteKind }) & {
  values?: Record<string, string | number>;
};

function powerUpNotes(settings: ChipSettings, { loads }: Circuit): Note[] {
  if (loads.length === 0) return [];
  const { leastRiseMs } = settings.model;
  if (!hasLoadsAtRisk(settings))
    return leastRiseMs ? [{ kind: 'slowRise', values: { milliseconds: leastRiseMs } }] : [];
  const inhibit = lineOf(settings.model, 'inhibitPin');
  if (!inhibit) return [{ kind: 'cannotInhibit' }];
  const values = { pin: inhibit.pin };
  const notes: Note[] = [];
  if (settings.inhibitPin === undefined) notes.push({ kind: 'inhibitNeeded', values });
  if (settings.onStop === 'hold') notes.push({ kind: 'cannotHold', values });
  return notes;
}

/** For each wire that must be low through a boot, and is on a GPIO that a Raspberry Pi takes high. */
function bootNotes({ wires, pulls }: Circuit): Note[] {
  return wires.flatMap(({ chipPin: pin, gpio, headerPin }): Note[] => {
    const mustBeLow = pulls.some(({ chipPin, role }) => chipPin === pin && role === 'ground');
    if (!mustBeLow || gpio === undefined || headerPin === undefined) return [];
    const pullUp = bootPullUpOf(gpio);
    return pullUp ? [{ kind: `bootPullUp_${pullUp}`, values: { pin, gpio } }] : [];
  });
}

/** For a sheet with a Raspberry Pi's header. Such a number is most likely a place on the header. */
export function offHeaderNotes({ wires }: Circuit): Note[] {
  return wires.flatMap(({ chipPin: pin, gpio, headerPin }): Note[] => {
    if (gpio === undefined || headerPin !== undefined) return [];
    return [{ kind: 'notOnHeader', values: { pin, gpio } }];
  });
}

/** `glassVolts` is what the glass is made for, if that is known. */
export function notesOf(
  settings: ChipSettings,
  circuit: Circuit,
  glassVolts: number | undefined,
): Note[] {
  const { model } = settings;
  const request = lineOf(model, 'sdoPin');
  const notes: Note[] = [{ kind: 'decoupling', values: { pins: supplyPinsOf(model).join(', ') } }];
  if (request && isLineInUse(request, settings))
    notes.push({ rule: 'pullUp', values: { pin: request.pin } });
  notes.push(...circuitRulesOf(settings).map((rule) => ({ rule })));
  for (const pin of circuit.shifter?.bypassedBy ?? [])
    notes.push({ kind: 'roundShifter', values: { pin } });
  notes.push(...powerUpNotes(settings, circuit), ...bootNotes(circuit));
  if (!model.brightnessPort) notes.push(voltageNoteOf(settings, glassVolts));
  if (model.oscillatorPin) notes.push({ kind: 'oscillator', values: { pin: model.oscillatorPin } });
  if (!model.packagePins) notes.push({ kind: 'noNumbers' });
  return notes;
}
