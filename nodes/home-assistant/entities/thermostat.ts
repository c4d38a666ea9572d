import { checkChoice, type Stored } from '../../../lib/values/basic';
import { Thermostat } from '../../../lib/features/thermostat/thermostat';
import type { Panel } from '../../../lib/panel/panel';
import { type Channel, type Control, type Entity, NO_STATE, nodeEntityOf } from './entity';
import type { Flow } from './flow';
import { menusOf, numberParts } from './menu';

const ACTIONS = { heat: 'heating', cool: 'cooling' } as const;
/** With any other unit, Home Assistant takes the numbers to be in its own. */
const UNIT = /^°?\s*([CF])$/i;

interface SetPointParts extends Pick<Control, 'obey'> {
  options: Stored;
}

/** A set point in a menu is changed as the menu's own entity changes it. A fixed one cannot be. */
function setPointParts(panel: Panel, { settings: { setPoint } }: Thermostat): SetPointParts {
  if (typeof setPoint === 'number') return { options: { min_temp: setPoint, max_temp: setPoint } };
  const found = menusOf(panel).flatMap((menu) =>
    menu.settings.items.flatMap((item) =>
      item.type === 'number' && item.topic === setPoint ? { menu, item } : [],
    ),
  );
  if (found.length !== 1) return { options: {} };
  const [{ menu, item }] = found;
  const number = numberParts(menu, item);
  return {
    options: {
      min_temp: item.min,
      max_temp: item.max,
      temp_step: item.step,
      temperature_unit: UNIT.exec(item.unit)?.[1].toUpperCase(),
    },
    obey: (command, age) => number.obey?.(command, age),
  };
}

function modeChannel(thermostat: Thermostat): Channel {
  const { mode } = thermostat.settings;
  const asksForOn = (command: string): boolean =>
    checkChoice('BAD_PAYLOAD', "The thermostat's mode", command, ['off', mode]) === mode;
  return {
    stateOption: 'mode_state_topic',
    commandOption: 'mode_command_topic',
    state: () => (thermostat.hindrance === 'disabled' ? 'off' : mode),
    obey: (command) => thermostat.act(asksForOn(command) ? 'enable' : 'disable'),
    switchesOn: asksForOn,
  };
}

function actionOf({ hindrance, isOn, settings }: Thermostat): string {
  if (isOn) return ACTIONS[settings.mode];
  return hindrance ? 'off' : 'idle';
}

function climateEntity(panel: Panel, thermostat: Thermostat, name: string): Entity {
  const { options, ...commands } = setPointParts(panel, thermostat);
  return nodeEntityOf('climate', { nodeId: thermostat.id, role: 'thermostat', name }, name, {
    options: { modes: ['off', thermostat.settings.mode], precision: 0.1, ...options },
    changes: [thermostat.changed],
    channels: {
      mode: modeChannel(thermostat),
      action: { stateOption: 'action_topic', state: () => actionOf(thermostat) },
      current: {
        stateOption: 'current_temperature_topic',
        state: () => (thermostat.hasReading ? String(thermostat.temperature) : NO_STATE),
      },
      target: {
        stateOption: 'temperature_state_topic',
        commandOption: 'temperature_command_topic',
        state: () => String(thermostat.setPoint ?? NO_STATE),
        ...commands,
      },
    },
  });
}

export function thermostatEntities(panel: Panel, flow: Flow): Entity[] {
  const thermostats = flow.features().filter((feature) => feature instanceof Thermostat);
  return thermostats.map((each) =>
    climateEntity(panel, each, flow.nameOf(each.id) || 'thermostat'),
  );
}
