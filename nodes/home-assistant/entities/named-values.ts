import { quote } from '../../../lib/base/errors';
import type {
  ActionValue,
  ChoiceValue,
  ClimateValue,
  EventValue,
  NamedValue,
  NamedValues,
  NumberValue,
  Offer,
  Settable,
  SwitchValue,
} from '../../../lib/panel/named-values';
import { checkChoice } from '../../../lib/values/basic';
import { idOf } from '../topics';
import { type Entity, entityOf, type EntityParts, textParts } from './entity';

/** What Home Assistant takes for "unknown". */
const NO_STATE = 'None';
/** Home Assistant refuses a finer one. */
const FINEST_STEP = 0.001;
/** Home Assistant sends a mode before the target that goes with it, and the old target must not start the load. */
const MODE_DELAY_MS = 250;
/** With any other unit, Home Assistant takes a climate's numbers to be in its own. */
const TEMPERATURE_UNIT = /^°?\s*([CF])$/i;
/**
 * Where an offer comes in the announcement, by its first value; any other type comes first. The
 * order decides which of two new entities with one name gets an id that ends in _2.
 */
const RANKS: Partial<Record<NamedValue['type'], number>> = {
  text: 1,
  notice: 1,
  event: 2,
  climate: 3,
};

function commandsOf({ set, switchesOn }: Settable): Settable {
  return { set, switchesOn };
}

/** Whether this set point asks a thermostat for more than the present one does. */
function asksForMore(climate: ClimateValue, target: number): boolean {
  const { setPoint } = climate.get();
  if (setPoint === null) return true;
  return climate.modes.includes('cool') ? target < setPoint : target > setPoint;
}

/** A number that is a thermostat's set point can start its load. */
function numberCommandsOf(number: NumberValue, all: NamedValues): Settable {
  const followers = all.offers
    .flatMap(({ values }) => values)
    .filter((value) => value.type === 'climate')
    .filter(({ setPointSource }) => setPointSource === number.name);
  return {
    set: number.set,
    switchesOn: (command) =>
      number.switchesOn?.(command) === true ||
      followers.some((climate) => asksForMore(climate, Number(command))),
  };
}

function numberParts(value: NumberValue, all: NamedValues): EntityParts {
  const { min, max, step, unit } = value;
  return {
    options: {
      min,
      // Home Assistant makes no entity of a number whose ends are equal.
      max: max > min ? max : min + step,
      step: Math.max(FINEST_STEP, step),
      ...(unit !== '' && { unit_of_measurement: unit }),
    },
    state() {
      const number = value.get();
      // Home Assistant would ignore one beyond the ends, and go on showing an old one.
      return number !== null && number >= min && number <= max ? String(number) : NO_STATE;
    },
    ...numberCommandsOf(value, all),
  };
}

/** Home Assistant takes "None", in any case, for unknown. Such an option is offered in brackets. */
function offeredOption(option: string, options: readonly string[]): string {
  if (option.toLowerCase() !== NO_STATE.toLowerCase()) return option;
  let offered = option;
  while (options.includes(offered)) offered = `(${offered})`;
  return offered;
}

function choiceParts(value: ChoiceValue): EntityParts {
  const { options } = value;
  const offered = options.map((option) => offeredOption(option, options));
  const optionFor = (command: string): string => options[offered.indexOf(command)] ?? command;
  return {
    options: { options: offered },
    state() {
      const option = value.get();
      return option === null ? NO_STATE : offeredOption(option, options);
    },
    set: (command, age) => value.set(optionFor(command), age),
    switchesOn: (command) => value.switchesOn?.(optionFor(command)) ?? false,
  };
}

function switchParts(value: SwitchValue): EntityParts {
  return {
    state() {
      const isOn = value.get();
      if (isOn === null) return NO_STATE;
      return isOn ? 'ON' : 'OFF';
    },
    ...commandsOf(value),
  };
}

function actionParts(value: ActionValue): EntityParts {
  return {
    set(command, { arrivedAtMs }) {
      checkChoice('BAD_PAYLOAD', `The command for ${quote(value.name)}`, command, ['PRESS']);
      value.trigger(arrivedAtMs);
    },
    switchesOn: () => true,
  };
}

function eventParts(value: EventValue): EntityParts {
  return {
    options: { event_types: value.events },
    watchEvents: (send) => value.watch((event, details) => send({ event_type: event, ...details })),
  };
}

/** The target is changed as the entity of the number that holds it is. A fixed one cannot be changed. */
function targetParts(source: number | string, all: NamedValues): EntityParts {
  if (typeof source === 'number') return { options: { min_temp: source, max_temp: source } };
  const number = all.find('number', source);
  if (!number) return {};
  return {
    options: {
      min_temp: number.min,
      max_temp: number.max,
      temp_step: number.step,
      temperature_unit: TEMPERATURE_UNIT.exec(number.unit)?.[1].toUpperCase(),
    },
    ...numberCommandsOf(number, all),
  };
}

function climateParts(value: ClimateValue, all: NamedValues): EntityParts {
  const { options, ...targetCommands } = targetParts(value.setPointSource, all);
  const ownUnit = value.unit && { temperature_unit: value.unit.replace('°', '') };
  return {
    options: { modes: value.modes, precision: 0.1, ...options, ...ownUnit },
    channels: {
      mode: {
        stateOption: 'mode_state_topic',
        commandOption: 'mode_command_topic',
        state: () => value.get().mode,
        onDelayMs: MODE_DELAY_MS,
        ...value.mode,
      },
      action: { stateOption: 'action_topic', state: () => value.get().action },
      current: {
        stateOption: 'current_temperature_topic',
        state: () => String(value.get().temperature ?? NO_STATE),
      },
      target: {
        stateOption: 'temperature_state_topic',
        commandOption: 'temperature_command_topic',
        state: () => String(value.get().setPoint ?? NO_STATE),
        ...targetCommands,
      },
    },
  };
}

/** What each type of value is in Home Assistant. */
function platformAndParts(value: NamedValue, all: NamedValues): [Entity['platform'], EntityParts] {
  switch (value.type) {
    case 'number':
      return ['number', numberParts(value, all)];
    case 'choice':
      return ['select', choiceParts(value)];
    case 'switch':
      return ['switch', switchParts(value)];
    case 'text':
      return ['text', { ...textParts(() => value.get() ?? ''), ...commandsOf(value) }];
    case 'notice':
      return ['notify', commandsOf(value)];
    case 'action':
      return ['button', actionParts(value)];
    case 'event':
      return ['event', eventParts(value)];
    case 'climate':
      return ['climate', climateParts(value, all)];
  }
}

function entitiesOf(offer: Offer, nodeName: string, all: NamedValues): Entity[] {
  const title = offer.title && (nodeName || offer.title);
  return offer.values.map((value) => {
    const [platform, parts] = platformAndParts(value, all);
    const role = idOf(value.name);
    const name = [title, value.label].filter(Boolean).join(' ');
    return {
      ...entityOf(platform, `${idOf(offer.owner)}_${role}`, name, parts),
      origin: { nodeId: offer.owner, role, name: offer.isOnlyOne ? undefined : title },
      changed: 'changed' in value ? value.changed : undefined,
    };
  });
}

/** An entity for each value that a feature offers. `nameOf` gives a node's name, which may be empty. */
export function namedValueEntities(all: NamedValues, nameOf: (nodeId: string) => string): Entity[] {
  const rankOf = ({ values }: Offer): number => RANKS[values[0]?.type] ?? 0;
  return all.offers
    .toSorted((left, right) => rankOf(left) - rankOf(right))
    .flatMap((offer) => entitiesOf(offer, nameOf(offer.owner), all));
}
