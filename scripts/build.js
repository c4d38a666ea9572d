// Compiles the runtime into dist/, and bundles the editor's code into the HTML files that Node-RED serves.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');

process.chdir(path.join(__dirname, '..'));

const NODES = ['bus', 'chip', 'display', 'pwm-gpo', 'contrast', 'keyscan-in'];
const CONFIG_NODE_ROWS = { bus: ['name'], chip: ['name', 'bus'] };
const FLOW_NODE_ROWS = ['name', 'chip'];
const read = (file) => fs.readFileSync(file, 'utf8');
const perNode = (textOf) => NODES.map(textOf).join('\n');

/** The rows that Node-RED fills in by itself, then the place where the node's own form is drawn. */
function dialog(node) {
  const configRows = CONFIG_NODE_ROWS[node];
  const prefix = configRows ? 'node-config-input' : 'node-input';
  const rows = (configRows ?? FLOW_NODE_ROWS).map(
    (property) => `  <div class="form-row">
    <label for="${prefix}-${property}" data-i18n="label_${property}"></label>
    <input type="text" id="${prefix}-${property}">
  </div>\n`,
  );
  return `<script type="text/html" data-template-name="rohm-lcd-${node}">
${rows.join('')}  <div id="rohm-lcd-${node}-form" class="rohm-form"></div>
</script>\n`;
}

function page(entry, globalName, styles) {
  const { outputFiles } = esbuild.buildSync({
    entryPoints: [entry],
    globalName,
    bundle: true,
    minify: true,
    target: 'es2022',
    write: false,
  });
  return `<style>\n${styles.map(read).join('\n')}</style>\n<script type="text/javascript">\n${outputFiles[0].text}</script>\n`;
}

fs.rmSync('dist', { recursive: true, force: true });
execFileSync(
  process.execPath,
  [require.resolve('typescript/bin/tsc'), '-p', 'tsconfig.build.json'],
  { stdio: ['ignore', 2, 2] },
);
fs.cpSync('icons', 'dist/nodes/icons', { recursive: true });
fs.cpSync('nodes/locales', 'dist/nodes/locales', { recursive: true });
fs.writeFileSync(
  'dist/nodes/locales/en-US/rohm-lcd.html',
  perNode((node) => read(`nodes/${node}/help.html`)),
);
fs.writeFileSync(
  'dist/nodes/rohm-lcd.html',
  page('nodes/editor/index.ts', 'RohmLcd', [
    'nodes/editor/lcd.css',
    'nodes/editor/form.css',
    'nodes/glass-tools/tools.css',
  ]) + perNode((node) => `${read(`nodes/${node}/editor.html`)}\n${dialog(node)}`),
);
// Written last: set-up.js takes this file's age as the age of a finished build.
fs.writeFileSync(
  'dist/nodes/sidebar/plugin.html',
  page('nodes/sidebar/editor/index.ts', 'RohmLcdSidebar', [
    'nodes/editor/lcd.css',
    'nodes/sidebar/sidebar.css',
  ]) + read('nodes/sidebar/editor.html'),
);
