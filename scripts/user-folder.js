const fs = require('node:fs');
const path = require('node:path');
const { name } = require('../package.json');

const ROOT = path.join(__dirname, '..');

/** Makes this checkout an installed package of a Node-RED user folder. */
function linkPackage(userDir) {
  const link = path.join(userDir, 'node_modules', name);
  fs.mkdirSync(path.dirname(link), { recursive: true });
  if (fs.lstatSync(link, { throwIfNoEntry: false })) fs.unlinkSync(link);
  fs.symlinkSync(ROOT, link, 'junction');
}

/** Settings for a Node-RED that only this machine can reach and that reports to nobody. */
function writeSettings(userDir, extra = {}) {
  const settings = {
    uiHost: '127.0.0.1',
    flowFile: 'flows.json',
    flowFilePretty: true,
    telemetry: { enabled: false, updateNotification: false },
    editorTheme: { tours: false },
    ...extra,
  };
  fs.mkdirSync(userDir, { recursive: true });
  fs.writeFileSync(
    path.join(userDir, 'settings.js'),
    `module.exports = ${JSON.stringify(settings, null, 2)};\n`,
  );
}

module.exports = { ROOT, linkPackage, writeSettings };
