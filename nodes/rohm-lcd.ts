import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { NodeAPI } from 'node-red';
import { followRuntime } from './runtime/lifecycle';

interface NodeModule {
  register(RED: NodeAPI): void;
}

/** Every folder beside this file that has an index is a node. */
function nodeModules(): NodeModule[] {
  const load = createRequire(__filename);
  return readdirSync(__dirname)
    .map((folder) => join(__dirname, folder, 'index.js'))
    .filter((file) => existsSync(file))
    .map((file) => load(file) as NodeModule);
}

const modules = nodeModules();

export = function registerNodes(RED: NodeAPI): void {
  followRuntime(RED);
  for (const nodeModule of modules) nodeModule.register(RED);
};
