import type { NodeAPI } from 'node-red';
import { followRuntime } from './runtime/deploy/lifecycle';

interface NodeModule {
  register(RED: NodeAPI): void;
}

/** What Node-RED calls. The build hands in every folder beside this file that has an index. */
export function registrarOf(modules: readonly NodeModule[]): (RED: NodeAPI) => void {
  return (RED) => {
    followRuntime(RED);
    for (const nodeModule of modules) nodeModule.register(RED);
  };
}
