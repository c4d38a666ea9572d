// Compiles the runtime into dist/, and bundles the editor's code into the HTML files that Node-RED
// serves. With --debug the browser code is left readable, with its source maps.
const fs = require('node:fs');
const path = require('node:path');
const { nodeFolders, nodesPage, sidebarPage } = require('./build-editor');
const { compile, writeLibraryEntry, writeNodesEntry } = require('./build-runtime');

process.chdir(path.join(__dirname, '..'));
const isDebug = process.argv.includes('--debug');

compile();
writeLibraryEntry('dist');
writeNodesEntry(nodeFolders());

// Node-RED looks for icons, strings and help beside the file that registers the nodes.
fs.cpSync('icons', 'dist/nodes/icons', { recursive: true });
const { english } = require('../dist/nodes/shared/strings');
fs.writeFileSync('dist/nodes/locales/en-US/rohm-lcd.json', JSON.stringify(english));
const helpTexts = nodeFolders().map((folder) => fs.readFileSync(`nodes/${folder}/help.html`));
fs.writeFileSync('dist/nodes/locales/en-US/rohm-lcd.html', Buffer.concat(helpTexts));

fs.writeFileSync('dist/nodes/rohm-lcd.html', nodesPage(isDebug));
// Written last: set-up.js takes this file's age as the age of a finished build.
fs.writeFileSync('dist/nodes/sidebar/plugin.html', sidebarPage(isDebug));
