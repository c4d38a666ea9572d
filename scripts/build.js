// Compiles the runtime into dist/, and bundles the editor's code into the HTML files that Node-RED
// serves. With --debug the browser code is left readable, with its source maps.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { nodeFolders, nodesPage, sidebarPage } = require('./build-editor');

const { buildRuntime } = require('./build-runtime');

process.chdir(path.join(__dirname, '..'));
const isDebug = process.argv.includes('--debug');

fs.rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], {
  stdio: ['ignore', 2, 2],
});

buildRuntime(nodeFolders());
fs.cpSync('nodes/locales', 'dist/nodes/locales', { recursive: true });
for (const folder of nodeFolders()) {
  const icon = `nodes/${folder}/icon.svg`;
  if (fs.existsSync(icon)) fs.cpSync(icon, `dist/nodes/icons/rohm-lcd-${folder}.svg`);
  fs.appendFileSync(
    'dist/nodes/locales/en-US/rohm-lcd.html',
    fs.readFileSync(`nodes/${folder}/help.html`),
  );
}
fs.writeFileSync('dist/nodes/rohm-lcd.html', nodesPage(isDebug));
// Written last: set-up.js takes this file's age as the age of a finished build.
fs.writeFileSync('dist/nodes/sidebar/plugin.html', sidebarPage(isDebug));
