const { execFileSync } = require('node:child_process');
const path = require('node:path');

function npm(args, cwd, extraEnv = {}, flags = ['--no-audit', '--no-fund']) {
  // What "npm run" says about this checkout must not reach an install elsewhere.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), ...extraEnv };
  return execFileSync('npm', [...args, ...flags], { cwd, env, encoding: 'utf8', stdio: 'pipe' });
}

/** Installs Node-RED 5 and Node.js 22 into a folder that has a package.json. Returns what `NodeRed.start` needs to run them. */
function installNodeRed5(folder) {
  const nodePackage = `node-linux-${process.arch}`;
  npm(['install', '--ignore-scripts', '--no-bin-links', 'node-red@5', `${nodePackage}@22`], folder);
  return {
    node: path.join(folder, 'node_modules', nodePackage, 'bin/node'),
    red: path.join(folder, 'node_modules/node-red/red.js'),
  };
}

module.exports = { installNodeRed5, npm };
