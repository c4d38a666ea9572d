import type { NodeAPI } from 'node-red';
import type { ChipPanel } from '../../lib/assembly/chip-panel';
import { type StoredNode, storedNodes } from '../runtime/config';
import { registry } from '../runtime/deploy/registry';
import { kept } from '../runtime/deploy/kept';
import { isInstanceOf } from '../shared/subflow-ids';
import { runningInstancesOf } from './form-route';
import { CODE_TYPE } from './users';

// People go on typing their codes at a keypad whose node is disabled or cannot start.
// So it is the deployed flows that make a chip's digits secret, and not the running nodes.

/** For each panel that has a code node, the function that ends its secrecy. */
const secrecies = new WeakMap<ChipPanel, () => void>();
let stopListening: (() => void)[] = [];

function hasCodeNode(RED: NodeAPI, chipId: string): boolean {
  const nodes = storedNodes(RED);
  const mayUseChip = ({ id: ownId, chip, d: isDisabled }: StoredNode): boolean => {
    const variable = /^\$\{(.+)\}$/.exec(String(chip))?.[1];
    const named = String(variable ? process.env[variable] : chip);
    if (isInstanceOf(chipId, named)) return true;
    // A variable of a tab or a subflow cannot be read while its node does not run.
    if (variable)
      return process.env[variable] === undefined && runningInstancesOf(ownId).length === 0;
    // One that has lost its chip may be meant for any.
    return isDisabled !== true && !nodes.some(({ id }) => id === named);
  };
  return nodes.filter(({ type }) => type === CODE_TYPE).some(mayUseChip);
}

function beginSecrecy(RED: NodeAPI, chipId: string): void {
  const panel = registry.panels.get(chipId);
  if (panel && !secrecies.has(panel) && hasCodeNode(RED, chipId))
    secrecies.set(panel, panel.screen.layers.dialogs.expectCodes());
}

/** The trace shows key reads again from here on, so those that it holds must go. */
function endSecrecy(panel: ChipPanel): void {
  const end = secrecies.get(panel);
  if (!end) return;
  panel.chip.connection.channel.trace.forgetReads();
  secrecies.delete(panel);
  end();
}

export function keepDigitsSecret(RED: NodeAPI): void {
  const review = (): void => {
    for (const [chipId, panel] of registry.panels) {
      if (hasCodeNode(RED, chipId)) beginSecrecy(RED, chipId);
      else endSecrecy(panel);
    }
  };
  // The package is loaded again when the runtime restarts within one process.
  for (const stop of stopListening) stop();
  stopListening = [
    registry.changed.listen((chipId) => beginSecrecy(RED, chipId)),
    kept.deployed.listen(review),
  ];
}
