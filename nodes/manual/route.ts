import { readdir, readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import type { NodeAPI } from 'node-red';
import { quote } from '../../lib/base/errors';
import { type ManualFile, ROUTES } from '../shared/admin-api';

/** This file runs from dist/nodes/manual/. */
const PACKAGE_FOLDER = join(__dirname, '..', '..', '..');
const PICTURE_TYPES = new Map([
  ['.png', 'image/png'],
  ['.svg', 'image/svg+xml'],
]);

/** Only these are served, so that a request cannot name any other file of the host. */
async function filesOfManual(): Promise<string[]> {
  const entries = await readdir(join(PACKAGE_FOLDER, 'docs'), { recursive: true });
  const docs = entries.map((entry) => `docs/${entry.replaceAll(sep, '/')}`);
  return ['README.md', 'CONTRIBUTING.md', ...docs];
}

async function readManualFile(file: string): Promise<ManualFile> {
  const files = await filesOfManual();
  if (!files.includes(file)) throw new Error('Not a file of the manual.');
  const bytes = await readFile(join(PACKAGE_FOLDER, file));
  const pictureType = PICTURE_TYPES.get(extname(file));
  if (!pictureType) return { content: bytes.toString('utf8') };
  return { content: `data:${pictureType};base64,${bytes.toString('base64')}` };
}

/** Gives the editor the manual that was installed with the package. */
export function register(RED: NodeAPI): void {
  const permission = RED.auth.needsPermission('rohm-lcd.read');
  RED.httpAdmin.get(`/${ROUTES}/manual`, permission, async (request, response) => {
    const file = typeof request.query.file === 'string' ? request.query.file : '';
    try {
      response.json(await readManualFile(file));
    } catch {
      response.status(404).json({ message: `The installed manual has no file ${quote(file)}.` });
    }
  });
}
