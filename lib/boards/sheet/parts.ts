import type { ChipSettings } from '../../model/chip';
import { type ChipFacts, powerPinsOf } from '../../model/facts';
import type { Circuit } from './circuit';
import type { Shifter } from './shifter';

/** One line of the parts list. */
export interface Part {
  count: number;
  kind:
    | 'chip'
    | 'chipInAnyPackage'
    | 'glass'
    | 'leds'
    | 'capacitor'
    | 'resistor'
    | 'oscillator'
    | Shifter['kind']
    | 'switch'
    | 'keyDiode'
    | 'transistor'
    | 'coilDiode'
    | 'led';
  values?: Record<string, string | number>;
}

/** The pins that each need a capacitor. */
export function supplyPinsOf(model: ChipFacts): string[] {
  return powerPinsOf(model)
    .filter(({ to }) => to !== 'ground')
    .map(({ name }) => name);
}

function chipPart({ name, packageName }: ChipFacts): Part {
  if (!packageName) return { count: 1, kind: 'chipInAnyPackage', values: { name } };
  return { count: 1, kind: 'chip', values: { name, packageName } };
}

function resistorParts({ pulls, inputs, loads }: Circuit): Part[] {
  const all = [...pulls, ...inputs, ...loads].flatMap(({ kilohms }) => kilohms ?? []);
  return [...new Set(all)]
    .sort((left, right) => left - right)
    .map((kilohms) => ({
      count: all.filter((each) => each === kilohms).length,
      kind: 'resistor',
      values: { kilohms },
    }));
}

export function partsOf(settings: ChipSettings, circuit: Circuit): Part[] {
  const { model, commons, keys, keyDiodes, vdd } = settings;
  const { shifter, loads } = circuit;
  const ledCount = loads.filter(({ ledSupplyPin }) => ledSupplyPin).length;
  const parts: Part[] = [
    chipPart(model),
    { count: 1, kind: model.brightnessPort ? 'leds' : 'glass', values: { commons } },
    { count: supplyPinsOf(model).length, kind: 'capacitor' },
    ...resistorParts(circuit),
    { count: keys.length, kind: 'switch' },
    { count: keyDiodes ? keys.length : 0, kind: 'keyDiode' },
    { count: loads.length - ledCount, kind: 'transistor' },
    { count: loads.length - ledCount, kind: 'coilDiode' },
    { count: ledCount, kind: 'led' },
  ];
  if (shifter) {
    const values = { volts: vdd, channels: shifter.channels.length };
    parts.push({ count: 1, kind: shifter.kind, values });
  }
  if (model.oscillatorPin)
    parts.push({ count: 1, kind: 'oscillator', values: { pin: model.oscillatorPin } });
  return parts.filter(({ count }) => count > 0);
}
