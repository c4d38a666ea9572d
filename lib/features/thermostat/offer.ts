import type { ClimateState, ClimateValue, Offer } from '../../panel/named-values';
import { checkChoice } from '../../values/basic';
import type { Thermostat } from './thermostat';

const ACTIONS = { heat: 'heating', cool: 'cooling' } as const;

function stateOf(thermostat: Thermostat): ClimateState {
  const { hindrance, isOn, hasReading, temperature, setPoint, settings } = thermostat;
  const actionWhileOff = hindrance ? 'off' : 'idle';
  return {
    mode: hindrance === 'disabled' ? 'off' : settings.mode,
    action: isOn ? ACTIONS[settings.mode] : actionWhileOff,
    temperature: hasReading ? temperature : null,
    setPoint: setPoint ?? null,
  };
}

export function thermostatOffer(thermostat: Thermostat): Offer {
  const modes = ['off', thermostat.settings.mode];
  const asksForOn = (command: string): boolean =>
    checkChoice('BAD_PAYLOAD', "The thermostat's mode", command, modes) !== 'off';
  const climate: ClimateValue = {
    type: 'climate',
    name: 'thermostat',
    label: '',
    get: () => stateOf(thermostat),
    changed: thermostat.changed,
    modes,
    mode: {
      set: (command) => thermostat.act(asksForOn(command) ? 'enable' : 'disable'),
      switchesOn: asksForOn,
    },
    unit: thermostat.settings.unit || undefined,
    setPointSource: thermostat.settings.setPoint,
  };
  return { owner: thermostat.id, title: 'thermostat', values: [climate] };
}
