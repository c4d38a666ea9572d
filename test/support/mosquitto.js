const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const { eventually } = require('./wait');

/** The system's Mosquitto in a process of its own, with these lines as its configuration. */
class Mosquitto {
  log = '';

  constructor(configFile, lines) {
    this.configFile = configFile;
    fs.writeFileSync(configFile, [`user ${os.userInfo().username}`, ...lines, ''].join('\n'));
  }

  async start() {
    this.log = '';
    // Debian keeps it off a user's PATH.
    this.process = spawn('mosquitto', ['-c', this.configFile], {
      env: { PATH: `${process.env.PATH}:/usr/sbin` },
    });
    this.exited = once(this.process, 'close');
    this.process.stderr.on('data', (chunk) => (this.log += chunk));
    await eventually(() => assert.match(this.log, /running/));
  }

  async stop(signal = 'SIGKILL') {
    this.process.kill(signal);
    await this.exited;
  }
}

module.exports = { Mosquitto };
