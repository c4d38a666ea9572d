const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../../scripts/user-folder');

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const quotedIn = (text) => [...text.matchAll(/`([^`]+)`/g)].map(([, name]) => name);

/** These are in Node-RED's documentation for the authors of nodes. */
const DOCUMENTED = ['RED._', 'RED.events.on', 'RED.sidebar.addTab', 'red-ui-button'];
const USED_THROUGHOUT = ['RED.nodes.node', 'RED.nodes.workspace'];
/** A member of RED, one of its classes, or a marker like `_ADD_`. */
const NODE_RED_NAME = /\bRED(\.\w+)+|\bred-ui-[\w${}-]+|\b_+[A-Z]+_+\b/g;

const EDITOR_CODE = fs
  .readdirSync(path.join(ROOT, 'nodes'), { recursive: true })
  .map((file) => `nodes/${file}`)
  .filter((file) => file.includes('/editor/') && file.endsWith('.ts'))
  .map((file) => ({ file, code: read(file).replace(/\/\*.*?\*\/|^\s*\/\/[^\n]*/gms, '') }));

const ROWS = read('docs/maintainers/node-red-internals.md')
  .split('## In the editor')[1]
  .split('\n')
  .filter((line) => line.endsWith('` |'))
  .map((line) => line.split('|'))
  .map(([, what, , place]) => ({ names: quotedIn(what), file: quotedIn(place)[0] }));

function filesUsing(name) {
  const isUsedIn = ({ code }) =>
    name.match(NODE_RED_NAME) ? code.match(NODE_RED_NAME)?.includes(name) : code.includes(name);
  return EDITOR_CODE.filter(isUsedIn).map(({ file }) => file);
}

describe("the page on Node-RED's internals", () => {
  it("has a row for each one that the editor's code uses", () => {
    const known = [...DOCUMENTED, ...USED_THROUGHOUT, ...ROWS.flatMap(({ names }) => names)];
    const used = EDITOR_CODE.flatMap(({ code }) => code.match(NODE_RED_NAME) ?? []);
    assert.deepEqual(
      used.filter((name) => !known.includes(name)),
      [],
    );
  });

  it('names the one file that uses each', () => {
    for (const { names, file } of ROWS) {
      assert.ok(fs.existsSync(path.join(ROOT, file)), file);
      for (const name of names) assert.deepEqual([name, ...filesUsing(name)], [name, file]);
    }
  });
});
