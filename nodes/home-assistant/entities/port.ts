import { orUndefined, quote } from '../../../lib/base/errors';
import { findPort, type PortSettings, portsMovingWith } from '../../../lib/model/port-settings';
import type { Panel } from '../../../lib/panel/panel';
import {
  type PortCommand,
  readPortCommand,
  readLevelSettings,
} from '../../../lib/panel/ports/command';
import { checkSwitch } from '../../../lib/values/basic';
import { type Entity, entityOf, type EntityParts } from './entity';

const MAX_BRIGHTNESS = 255;
const NO_PULSE = readLevelSettings({});

function lightState(percent: number): string {
  if (percent === 0) return JSON.stringify({ state: 'OFF' });
  const brightness = Math.max(1, Math.round((percent * MAX_BRIGHTNESS) / 100));
  return JSON.stringify({ state: 'ON', color_mode: 'brightness', brightness });
}

function portEntity({ ports }: Panel, { spec, name, mode }: PortSettings): Entity {
  const output = ports.outputNamed(spec.name);
  const { dimmer } = output;
  const read = (command: string): PortCommand => {
    const { gamma, minLevel } = output.curve;
    const level =
      mode === 'gpo' ? checkSwitch('BAD_PAYLOAD', `The state of ${quote(name)}`, command) : command;
    return readPortCommand(level, {}, { ...NO_PULSE, gamma, minLevel });
  };
  const commands: EntityParts = {
    // A failed write shows as the device going offline, and reaches Catch from the chip.
    set: (command, { arrivedAtMs: madeAtMs }) =>
      void ports.set(spec.name, { ...read(command), madeAtMs }, () => undefined),
    switchesOn: (command) => dimmer.percentFor(read(command)) > 0,
  };
  if (mode === 'gpo') {
    return entityOf('switch', spec.name, name, {
      state: () => (dimmer.askedPercent > 0 ? 'ON' : 'OFF'),
      ...commands,
    });
  }
  return entityOf('light', spec.name, name, {
    options: { schema: 'json', supported_color_modes: ['brightness'], flash: false },
    state: () => lightState(dimmer.askedPercent),
    ...commands,
  });
}

/** Whether the list names a port that the chip does not have, perhaps because that has been renamed. */
export function listsLostPort({ ports }: Panel, portNames: readonly unknown[]): boolean {
  return portNames.some((name) => !orUndefined(() => findPort(ports.list, name)));
}

/** The listed ports, or else the PWM ports. One that would also move an unlisted on/off port is left out. */
export function portEntities(panel: Panel, portNames: readonly unknown[]): Entity[] {
  const ports = panel.ports.list;
  const listed = portNames.map((name) => orUndefined(() => findPort(ports, name)));
  const isWanted = (port: PortSettings): boolean =>
    listed.length > 0 ? listed.includes(port) : port.mode === 'pwm';
  const isSafe = (port: PortSettings): boolean =>
    portsMovingWith(ports, port).every((other) => other.mode !== 'gpo' || listed.includes(other));
  return ports
    .filter((port) => port.mode !== 'external-pwm' && isWanted(port) && isSafe(port))
    .map((port) => portEntity(panel, port));
}
