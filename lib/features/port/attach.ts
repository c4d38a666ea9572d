import type { Stored } from '../../values/basic';
import type { FeatureHost } from '../../panel/feature-host';
import type { Output } from '../../panel/ports/output';
import { readPortControlSettings } from './options';
import { PortControl } from './port-control';

/** Throws if the options are wrong. `findOutput` gives undefined if each level will name its port. */
export function attachPortControl(
  host: FeatureHost,
  options: Stored,
  findOutput = (): Output | undefined => host.panel.ports.outputNamed(options.port),
): PortControl {
  const settings = readPortControlSettings(options);
  const output = findOutput();
  const control = host.keep('port', () => new PortControl(host.id, host.panel, settings));
  control.reconfigure(settings, output);
  return control;
}
