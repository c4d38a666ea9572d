// What the programs that run inside QEMU share.
const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');

const BOARD = '/proc/lcd-board';
const NOBODY = 1000;
/** The group "pins" of the guest's /etc/group. */
const PINS_GROUP = 997;

const report = (name, result) =>
  fs.appendFileSync('/tmp/results', `${JSON.stringify({ name, ...result })}\n`);
const exported = () => fs.readdirSync('/sys/class/gpio').filter((name) => /^gpio\d/.test(name));
const openFiles = () =>
  fs.readdirSync('/proc/self/fd').flatMap((fd) => {
    try {
      return [fs.readlinkSync(`/proc/self/fd/${fd}`)].filter((target) =>
        /gpio|spidev|i2c/.test(target),
      );
    } catch {
      return [];
    }
  });
const stillHeld = () => [...exported(), ...openFiles()];
const edges = () => fs.readFileSync(BOARD, 'utf8');
const clearEdges = () => fs.writeFileSync(BOARD, '0');
const outcome = (promise) =>
  promise.then(
    () => ({}),
    ({ code, message }) => ({ code, message }),
  );

async function until(isDone) {
  for (let tries = 0; tries < 400 && !isDone(); tries++) await sleep(25);
}

module.exports = {
  BOARD,
  NOBODY,
  PINS_GROUP,
  clearEdges,
  edges,
  exported,
  openFiles,
  outcome,
  report,
  stillHeld,
  until,
};
