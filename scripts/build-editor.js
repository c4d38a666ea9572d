// Makes the two HTML files that Node-RED serves to the browser: the nodes', and the sidebar's.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const esbuild = require('esbuild');

const read = (file) => fs.readFileSync(file, 'utf8');

/** A node is a folder with an index.ts for the runtime, and an editor/index.ts for the browser. */
const nodeFolders = () =>
  fs.readdirSync('nodes').filter((folder) => fs.existsSync(`nodes/${folder}/index.ts`));

function stylesUnder(...folders) {
  const files = folders.flatMap((folder) =>
    fs
      .readdirSync(folder, { recursive: true })
      .sort()
      .map((file) => path.join(folder, file)),
  );
  return `<style>\n${files
    .filter((file) => file.endsWith('.css'))
    .map(read)
    .join('\n')}</style>\n`;
}

function bundle(contents, globalName, isDebug) {
  const { outputFiles } = esbuild.buildSync({
    stdin: { contents, resolveDir: path.resolve('nodes'), loader: 'ts' },
    tsconfig: 'tsconfig.browser.json',
    globalName,
    bundle: true,
    minify: !isDebug,
    sourcemap: isDebug && 'inline',
    target: 'es2022',
    write: false,
  });
  return outputFiles[0].text;
}

const script = (code) => `<script type="text/javascript">\n${code}</script>\n`;

/**
 * The flow library reads this call without running it, so it must have a literal type, and each
 * property spelt out with no spread. Whatever is not plain data refers to the bundle.
 */
function registration(folder, { registered }) {
  const source = `RohmLcd.nodes['${folder}'].registered`;
  const entryOf = ([name, value]) => {
    if (name === 'defaults' || name === 'credentials') {
      return `${name}: { ${Object.keys(value)
        .map((key) => `${key}: ${source}.${name}.${key}`)
        .join(', ')} }`;
    }
    return `${name}: ${typeof value === 'function' ? `${source}.${name}` : JSON.stringify(value)}`;
  };
  const iconFile = `rohm-lcd-${folder}.svg`;
  const icon = fs.existsSync(`icons/${iconFile}`) && { icon: iconFile };
  const entries = Object.entries({ ...icon, ...registered }).map(entryOf);
  return script(
    `RED.nodes.registerType('rohm-lcd-${folder}', {\n  ${entries.join(',\n  ')}\n});\n`,
  );
}

/** The rows that Node-RED fills in by itself, then the place where the node's own form is drawn. */
function dialog(folder, { rows, registered }) {
  const prefix = registered.category === 'config' ? 'node-config-input' : 'node-input';
  const rowOf = ([property, type]) => `  <div class="form-row" data-property="${property}">
    <label for="${prefix}-${property}" data-i18n="label_${property}"></label>
    <input type="${type}" id="${prefix}-${property}">
  </div>\n`;
  return `<script type="text/html" data-template-name="rohm-lcd-${folder}">
${Object.entries(rows).map(rowOf).join('')}  <div id="rohm-lcd-${folder}-form" class="rohm-form"></div>
</script>\n`;
}

/** The editor's code for all nodes, and the definition that it gives for each folder. */
function bundleNodes(isDebug) {
  const folders = nodeFolders();
  const entry = `${folders.map((folder, index) => `import node${index} from './${folder}/editor';`).join('\n')}
    export { guardSearchIndex } from './editor/red';
    export { followManualLinks } from './manual/editor';
    export const nodes = { ${folders.map((folder, index) => `'${folder}': node${index}`).join(', ')} };`;
  const code = bundle(entry, 'RohmLcd', isDebug);
  const { nodes } = vm.runInNewContext(`${code};\nRohmLcd`, { self: {} });
  const inOrder = folders.toSorted((left, right) => nodes[left].order - nodes[right].order);
  return { code, nodes, inOrder };
}

function nodesPage(isDebug) {
  const { code, nodes, inOrder } = bundleNodes(isDebug);
  return [
    stylesUnder(
      'nodes/editor',
      'nodes/manual/editor',
      ...nodeFolders().map((folder) => `nodes/${folder}/editor`),
    ),
    script(`${code}RohmLcd.guardSearchIndex();\nRohmLcd.followManualLinks();\n`),
    ...inOrder.flatMap((folder) => [
      registration(folder, nodes[folder]),
      dialog(folder, nodes[folder]),
    ]),
  ].join('');
}

function sidebarPage(isDebug) {
  const code = bundle("export * from './sidebar/editor';", 'RohmLcdSidebar', isDebug);
  return (
    stylesUnder('nodes/sidebar/editor') + script(code) + read('nodes/sidebar/editor/plugin.html')
  );
}

module.exports = { bundleNodes, nodeFolders, nodesPage, sidebarPage };
