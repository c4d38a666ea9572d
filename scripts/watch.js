// Runs the demo, and builds and restarts it whenever a source file changes.
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');

/** An editor saves a file in several steps, which should make one restart. */
const SETTLE_MS = 200;

let demo;
let timer;
let latestRestart = Promise.resolve();

async function stopDemo() {
  if (demo?.exitCode !== null || demo.signalCode !== null) return;
  demo.kill();
  await once(demo, 'close');
}

async function restart() {
  await stopDemo();
  const build = spawnSync(process.execPath, [path.join(__dirname, 'build.js'), '--debug'], {
    stdio: 'inherit',
  });
  if (build.status !== 0) return console.error('The build failed. Waiting for the next change.');
  demo = spawn(process.execPath, ['--enable-source-maps', path.join(__dirname, 'start.js')], {
    stdio: 'inherit',
  });
}

function restartSoon() {
  clearTimeout(timer);
  timer = setTimeout(() => {
    latestRestart = latestRestart.then(restart);
  }, SETTLE_MS);
}

// Each folder by itself: a recursive watch on Linux loses a file that an editor saves by renaming.
for (const top of ['lib', 'nodes', 'icons'].map((folder) => path.join(__dirname, '..', folder))) {
  const inner = fs.readdirSync(top, { recursive: true }).map((name) => path.join(top, name));
  for (const folder of [top, ...inner.filter((each) => fs.statSync(each).isDirectory())])
    fs.watch(folder, restartSoon);
}
for (const signal of ['SIGINT', 'SIGTERM'])
  process.on(signal, () => stopDemo().then(() => process.exit()));
restartSoon();
