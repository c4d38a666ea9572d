const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const manifest = require('../../package.json');
const { ROOT } = require('../../scripts/user-folder');
const { Editor } = require('../support/editor');
const { NodeRed } = require('../support/node-red');
const { npm } = require('../support/npm');

/** A user's Node-RED that begins with a release out of the history, and is upgraded to this checkout. */
class Installation {
  scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-upgrade-'));
  userDir = path.join(this.scratch, 'user');

  async start({ commit, version }, serverOptions) {
    const source = path.join(this.scratch, 'release');
    fs.mkdirSync(source);
    execFileSync('tar', ['-x', '-C', source], {
      input: execFileSync('git', ['archive', commit], { cwd: ROOT, maxBuffer: 1e8 }),
    });
    npm(['ci', '--ignore-scripts'], source);
    fs.mkdirSync(this.userDir);
    fs.writeFileSync(path.join(this.userDir, 'package.json'), '{ "private": true }');
    this.install(source);
    this.server = await NodeRed.start({ userDir: this.userDir, ...serverOptions });
    await this.assertVersion(version);
    return this.server;
  }

  async upgrade() {
    this.install(ROOT);
    await this.server.restart();
    await this.assertVersion(manifest.version);
  }

  /** Each node gets a new name, so that it counts as changed. */
  async saveEveryForm(storedNodes, suffix) {
    const editor = await Editor.open(this.server);
    try {
      for (const { id } of storedNodes.filter(({ type }) => type !== 'tab')) {
        await editor.edit(id);
        await editor.set({ name: `${id} ${suffix}` });
        await editor.save();
      }
      await editor.deploy();
    } finally {
      await editor.close();
    }
    await this.server.restart();
  }

  async remove() {
    await this.server?.stop();
    fs.rmSync(this.scratch, { recursive: true });
  }

  install(source) {
    const printed = npm(['pack', '--pack-destination', this.scratch], source);
    const tarball = path.join(this.scratch, printed.trim().split('\n').at(-1));
    npm(['install', '--ignore-scripts', tarball], this.userDir);
  }

  async assertVersion(version) {
    const modules = await this.server.json('nodes');
    assert.equal(modules.find(({ module }) => module === manifest.name).version, version);
  }
}

module.exports = { Installation };
