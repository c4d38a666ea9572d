import { LcdError, quote } from '../../base/errors';
import type { Stored } from '../../values/basic';
import { type FeatureHost, offerValues } from '../../panel/feature-host';
import type { Output } from '../../panel/ports/output';
import { thermostatOffer } from './offer';
import { readThermostatIcon, readThermostatPort, readThermostatSettings } from './options';
import { Thermostat, type ThermostatListener } from './thermostat';

const holderIdsByOutput = new WeakMap<Output, string>();

export function portTakenError(name: string, holderId?: string): LcdError {
  return new LcdError(
    'BAD_SETTING',
    `Another thermostat switches the port ${quote(name)} already. Give this one another port, or none.`,
    { property: 'port', clash: { kind: 'port', subject: name, holderId } },
  );
}

function claim(host: FeatureHost, output: Output): void {
  const holderId = holderIdsByOutput.get(output);
  if (holderId !== undefined) throw portTakenError(output.mainPort.name, holderId);
  holderIdsByOutput.set(output, host.id);
  host.onClose(() => holderIdsByOutput.delete(output));
}

/** Throws if the options are wrong, or another thermostat has the port. */
export function attachThermostat(
  host: FeatureHost,
  options: Stored,
  listener: ThermostatListener,
): Thermostat {
  const { id, panel } = host;
  const settings = readThermostatSettings(options);
  const icon = readThermostatIcon(options, panel.screen.glass);
  const port = readThermostatPort(options, panel.ports.list);
  const output = port && panel.ports.outputNamed(port.name);
  if (output) claim(host, output);
  const thermostat = host.keep('thermostat', () => new Thermostat(id, panel, settings, listener));
  thermostat.reconfigure(settings, { output, icon }, listener);
  offerValues(host, thermostatOffer(thermostat));
  host.afterStart(() => thermostat.start());
  return thermostat;
}
