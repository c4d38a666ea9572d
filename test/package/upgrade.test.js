const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const manifest = require('../../package.json');
const { ROOT } = require('../../scripts/user-folder');
const STORED = require('../fixtures/flow-0.1.json');
const { Editor } = require('../support/editor');
const { NodeRed, inlet } = require('../support/node-red');
const { npm } = require('../support/npm');
const { becomes, sleep } = require('../support/wait');

const RELEASE_0_1 = '2b239c2';
const MESSAGES = [
  ['number', { payload: { main: '7,25', heat: 'on', level: 30 } }],
  ['time', { topic: 'main', payload: '2026-01-01T12:34:56Z' }],
  ['padded', { payload: -7 }],
  ['dim', { payload: 75 }],
  ['contrast', { payload: 0 }],
];

describe('an upgrade from 0.1', () => {
  let scratch, server;
  before(() => {
    scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-upgrade-'));
  });
  after(async () => {
    await server?.stop();
    fs.rmSync(scratch, { recursive: true });
  });

  const pack = (folder) =>
    path.join(
      scratch,
      npm(['pack', '--pack-destination', scratch], folder).trim().split('\n').at(-1),
    );
  function packRelease() {
    const folder = path.join(scratch, 'release');
    fs.mkdirSync(folder);
    execFileSync('tar', ['-x', '-C', folder], {
      input: execFileSync('git', ['archive', RELEASE_0_1], { cwd: ROOT, maxBuffer: 1e8 }),
    });
    npm(['ci', '--ignore-scripts'], folder);
    return pack(folder);
  }

  /** What both chips drive once the same messages have been sent. */
  async function behaviour() {
    for (const [id, msg] of MESSAGES) await server.send(id, msg);
    await becomes(async () => (await server.chip('frames')).live.ports.P1, 144 / 256);
    await sleep(300);
    const chips = await Promise.all(['frames', 'commands'].map((id) => server.chip(id)));
    return chips.map(({ lit, keys, live: { ports, driveVolts, problem } }) => ({
      lit,
      keys,
      ports,
      driveVolts,
      problem,
    }));
  }

  async function saveEveryForm(suffix) {
    const editor = await Editor.open(server);
    try {
      for (const { id } of STORED.filter(({ type }) => type !== 'tab')) {
        await editor.edit(id);
        await editor.set({ name: `${id} ${suffix}` });
        await editor.save();
      }
      await editor.deploy();
    } finally {
      await editor.close();
    }
  }

  it('changes nothing on the panel, before and after every form has been saved', async () => {
    const userDir = path.join(scratch, 'user');
    const installedVersion = async () =>
      (await server.json('nodes')).find(({ module }) => module === manifest.name).version;
    fs.mkdirSync(userDir);
    fs.writeFileSync(path.join(userDir, 'package.json'), '{ "private": true }');
    npm(['install', '--ignore-scripts', packRelease()], userDir);
    server = await NodeRed.start({
      userDir,
      flows: [...STORED, ...MESSAGES.map(([id]) => inlet(id))],
    });
    await saveEveryForm('in 0.1');
    await server.restart();
    const before = await behaviour();
    assert.equal(await installedVersion(), '0.1.0');

    npm(['install', '--ignore-scripts', pack(ROOT)], userDir);
    await server.restart();
    assert.deepEqual([await installedVersion(), await behaviour()], [manifest.version, before]);
    await saveEveryForm('upgraded');
    await server.restart();
    assert.deepEqual([await behaviour(), server.complaints], [before, []]);
  });
});
