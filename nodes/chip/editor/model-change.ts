import { carryKeyNames, carryPorts } from '../../../lib/chips/carry-over';
import { CHIP_DEFAULTS } from '../../../lib/chips/settings';
import type { ChipModel } from '../../../lib/model/chip';
import { isRecord, type Stored } from '../../../lib/values/basic';
import { asText } from '../../editor/dom';
import { optionalText, t } from '../../editor/red';
import type { StringKey } from '../../shared/strings';
import { modelOf } from './context';
import { portsInEffect } from './ports-widget';

type FormEntries = Record<string, unknown>;

/** A value as the user last left it, and the model that it was meant for. */
interface Origin {
  value: unknown;
  model: ChipModel;
}

/** Shown under the model's list. It is not stored with the node. */
export const MODEL_NOTES = 'modelNotes';
/** What the latest change of board could not carry over. It is not stored either. */
export const BOARD_NOTES = 'boardNotes';

export function listed(key: StringKey, names: readonly string[]): string[] {
  return names.length > 0 ? [t(key, { names: names.join(', ') })] : [];
}

/**
 * Carries ports and key names over when the model changes. Each is always worked out from where
 * the user last edited it, so looking at another model and coming back loses nothing.
 */
export class ModelChange {
  private model: ChipModel | undefined;
  private boardNotes: unknown;
  private readonly origins = new Map<string, Origin>();
  /** What this class last wrote to each property. A different value means that the user has edited it. */
  private readonly written = new Map<string, unknown>();
  private notes: string[] = [];
  private hasChanged = false;

  adjust(values: FormEntries, setAside: ReadonlyMap<string, unknown>): void {
    const model = modelOf(values);
    const before = this.model ?? model;
    this.model = model;
    if (values[BOARD_NOTES] !== this.boardNotes) {
      // A change of board has carried everything over already.
      this.boardNotes = values[BOARD_NOTES];
      this.hasChanged = true;
      this.origins.clear();
      this.notes = values[BOARD_NOTES] as string[];
    } else if (model !== before) {
      this.hasChanged = true;
      this.notes = [
        ...this.movePorts(values, before, model),
        ...this.moveKeyNames(values, before, model),
      ];
    }
    const defaults: Stored = CHIP_DEFAULTS;
    const dropped = [...setAside].filter(
      ([name, value]) => asText(value) !== asText(defaults[name]),
    );
    const labels = dropped.map(([name]) => optionalText(`label_${name}`));
    const droppedNote = listed('carrySettings', labels);
    values[MODEL_NOTES] = this.hasChanged ? [...this.notes, ...droppedNote] : [];
  }

  private originOf(values: Stored, name: string, model: ChipModel): Origin {
    const origin = this.origins.get(name);
    if (origin && values[name] === this.written.get(name)) return origin;
    const edited = { value: values[name], model };
    this.origins.set(name, edited);
    return edited;
  }

  private write(values: FormEntries, name: string, value: unknown): void {
    values[name] = value;
    this.written.set(name, value);
  }

  private movePorts(values: FormEntries, before: ChipModel, model: ChipModel): string[] {
    const origin = this.originOf(values, 'ports', before);
    const isAsItWas = origin.model.family === model.family || !Array.isArray(origin.value);
    const carried = isAsItWas
      ? undefined
      : carryPorts(portsInEffect(origin.value, origin.model), model);
    this.write(values, 'ports', carried?.value ?? origin.value);
    const { lost = [], undimmed = [] } = carried ?? {};
    return [...listed('carryPortsLost', lost), ...listed('carryPortsUndimmed', undimmed)];
  }

  private moveKeyNames(values: FormEntries, before: ChipModel, model: ChipModel): string[] {
    const origin = this.originOf(values, 'keyNames', before);
    const carried = isRecord(origin.value)
      ? carryKeyNames(origin.value, origin.model, model)
      : undefined;
    this.write(values, 'keyNames', carried?.value ?? origin.value);
    return listed('carryKeysLost', carried?.lost ?? []);
  }
}
