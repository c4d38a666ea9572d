import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** This file runs from `dist/nodes/runtime`. */
const MANIFEST = join(__dirname, '..', '..', '..', 'package.json');

export const { version: packageVersion } = JSON.parse(readFileSync(MANIFEST, 'utf8')) as {
  version: string;
};
