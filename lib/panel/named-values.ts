import { Signal } from '../base/signal';

/** What is known of a command's age. */
export interface CommandAge {
  /** The earliest moment at which it may have arrived, on the monotonic clock. */
  arrivedAtMs: number;
  /** It may be a retained message from any time. */
  mayBeOld: boolean;
}

export interface Readable<Value> {
  /** Null while there is no value. */
  get(): Value | null;
  /** Fires when `get` may have another answer. */
  readonly changed: Signal;
}

export interface Settable {
  /** Takes a value as people write it. Throws BAD_PAYLOAD for one that does not suit. */
  set: (command: string, age: CommandAge) => void;
  /** Whether a command would switch something on or set it off. Drop such a command if it may be old. */
  switchesOn?: (command: string) => boolean;
}

interface Named {
  /** Tells it from its feature's other values, and is what other features find it by. Never change one. */
  name: string;
  /** What people call it, after its offer's title. */
  label: string;
}

export interface NumberValue extends Named, Readable<number>, Settable {
  type: 'number';
  /** The range that can be set. A device may report a value beyond it. */
  min: number;
  max: number;
  step: number;
  unit: string;
}

export interface ChoiceValue extends Named, Readable<string>, Settable {
  type: 'choice';
  options: readonly string[];
}

export interface SwitchValue extends Named, Readable<boolean>, Settable {
  type: 'switch';
}

export interface TextValue extends Named, Readable<string>, Settable {
  type: 'text';
}

/** A text that is shown for a while, and cannot be read back. */
export interface NoticeValue extends Named, Settable {
  type: 'notice';
}

export interface ActionValue extends Named {
  type: 'action';
  /** `madeAtMs` is on the monotonic clock. An action that comes late is dropped. */
  trigger(madeAtMs: number): void;
}

export interface EventValue extends Named {
  type: 'event';
  events: readonly string[];
  /** Tells of each event, with any details of it. Returns the function that stops that. */
  watch(listener: (event: string, details?: object) => void): () => void;
}

export interface ClimateState {
  mode: string;
  action: 'off' | 'idle' | 'heating' | 'cooling';
  /** Null without a valid reading. */
  temperature: number | null;
  setPoint: number | null;
}

export interface ClimateValue extends Named {
  type: 'climate';
  get(): ClimateState;
  readonly changed: Signal;
  modes: readonly string[];
  mode: Settable;
  /** Left out if only the set point's number can say. */
  unit?: '°C' | '°F';
  /** A fixed temperature, or the name of the number that holds it. */
  setPointSource: number | string;
}

export type NamedValue =
  | NumberValue
  | ChoiceValue
  | SwitchValue
  | TextValue
  | NoticeValue
  | ActionValue
  | EventValue
  | ClimateValue;

export type ValueOfType<Type extends NamedValue['type']> = Extract<NamedValue, { type: Type }>;

/** All that one feature offers to others. */
export interface Offer {
  /** The feature's id. */
  owner: string;
  /** What the feature is called unless its user has named it. Left out if its values' labels are enough. */
  title?: string;
  /** A panel can have only one such feature, so a new one is the old one's successor whatever its name. */
  isOnlyOne?: boolean;
  values: readonly NamedValue[];
}

/** A feature's place in the list, which it keeps through an edit. */
interface Slot {
  fill(offer: Offer): void;
  stop(): void;
}

/** What the features of a panel offer. Whoever reads or sets a value here needs to know no feature. */
export class NamedValues {
  /** Fires when an offer has come, gone, or been edited. */
  readonly listChanged = new Signal();
  private readonly offersBySlot = new Map<Slot, Offer>();

  get offers(): Offer[] {
    return [...this.offersBySlot.values()];
  }

  /** A feature calls `offerValues`, which does this for it. */
  addSlot(): Slot {
    const slot: Slot = {
      fill: (offer) => {
        this.offersBySlot.set(slot, offer);
        this.listChanged.emit();
      },
      stop: () => {
        this.offersBySlot.delete(slot);
        this.listChanged.emit();
      },
    };
    return slot;
  }

  /** Undefined unless exactly one value has this type and name, since two could disagree. */
  find<Type extends NamedValue['type']>(type: Type, name: string): ValueOfType<Type> | undefined {
    const found = this.offers
      .flatMap(({ values }) => values)
      .filter((value): value is ValueOfType<Type> => value.type === type && value.name === name);
    return found.length === 1 ? found[0] : undefined;
  }

  /** Tells whenever what `find` gives may have come, gone or changed. Returns the function that stops that. */
  follow(type: 'number' | 'choice' | 'switch', name: string, listener: () => void): () => void {
    const listenToValue = (): (() => void) | undefined =>
      this.find(type, name)?.changed.listen(() => listener());
    let stopValue = listenToValue();
    const stopList = this.listChanged.listen(() => {
      stopValue?.();
      stopValue = listenToValue();
      listener();
    });
    return () => {
      stopList();
      stopValue?.();
    };
  }
}
