// Runs Node-RED with the hall panel and the thermostat. Edits to the flow are kept in .demo/; delete that folder to start afresh.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, linkPackage, writeSettings } = require('./user-folder');

const DEMOS = ['hall-panel', 'thermostat'];

const userDir = path.join(ROOT, '.demo');
const flowFile = path.join(userDir, 'flows.json');
const port = process.env.PORT || '1880';

if (!/^\d+$/.test(port) || Number(port) > 65535) {
  console.error(`PORT cannot be "${port}". Allowed: a number up to 65535.`);
  process.exit(1);
}
writeSettings(userDir, { uiPort: Number(port) });
linkPackage(userDir);
if (!fs.existsSync(flowFile)) {
  const flows = DEMOS.flatMap((name) => require(`../examples/${name}.json`));
  fs.writeFileSync(flowFile, JSON.stringify(flows, null, 2));
}

// In this process, so that Ctrl-C and kill reach Node-RED itself.
process.argv = [process.execPath, require.resolve('node-red/red.js'), '--userDir', userDir];
require('node-red/red.js');
