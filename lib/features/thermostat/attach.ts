import { LcdError, quote } from '../../base/errors';
import type { Stored } from '../../base/values';
import type { FeatureHost } from '../../panel/feature-host';
import type { Output } from '../../panel/ports/output';
import { readThermostatIcon, readThermostatPort, readThermostatSettings } from './options';
import { Thermostat, type ThermostatListener } from './thermostat';

const claimedOutputs = new WeakSet<Output>();

export function portTakenError(name: unknown): LcdError {
  return new LcdError(
    'BAD_SETTING',
    `Another thermostat switches the port ${quote(name)} already. Give this one another port, or none.`,
    { property: 'port' },
  );
}

function claim(host: FeatureHost, output: Output): void {
  if (claimedOutputs.has(output)) throw portTakenError(output.mainPort.name);
  claimedOutputs.add(output);
  host.onClose(() => claimedOutputs.delete(output));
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
  const port = readThermostatPort(options, panel.settings.ports);
  const output = port && panel.ports.outputNamed(port.name);
  if (output) claim(host, output);
  const thermostat = host.keep('thermostat', () => new Thermostat(id, panel, settings, listener));
  thermostat.reconfigure(settings, { output, icon }, listener);
  host.afterStart(() => thermostat.start());
  return thermostat;
}
