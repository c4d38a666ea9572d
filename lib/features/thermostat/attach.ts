import type { Stored } from '../../values/basic';
import { portClaim } from '../../panel/claims';
import { type FeatureHost, offerValues } from '../../panel/feature-host';
import { DisabledFlag } from './disabled';
import { thermostatOffer } from './offer';
import { readThermostatIcon, readThermostatPort, readThermostatSettings } from './options';
import { Thermostat, type ThermostatListener } from './thermostat';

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
  const claim = port && portClaim(port);
  const lastHolderId = claim && panel.claims.lastHolderOf(claim);
  panel.claims.take(host, claim ? [claim] : []);
  const disabledFlag = new DisabledFlag(host, settings, port, lastHolderId);
  const thermostat = host.keep('thermostat', () => new Thermostat(id, panel, settings, listener));
  thermostat.reconfigure(settings, { output, icon, disabledFlag }, listener);
  offerValues(host, thermostatOffer(thermostat));
  host.afterStart(() => thermostat.start());
  return thermostat;
}
