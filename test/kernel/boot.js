const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { gunzipSync } = require('node:zlib');
const { ROOT } = require('../../scripts/user-folder');

const MODULES = [
  'spi-device',
  'onoff',
  'epoll',
  'bindings',
  'file-uri-to-path',
  'lodash.debounce',
  'koffi',
  '@koromix/koffi-linux-x64',
  'papaparse',
];
const initScript = (guestFile) => `#!/bin/busybox sh
/bin/busybox --install -s /bin
export PATH=/bin
mount -t proc none /proc
mount -t sysfs none /sys
mount -t devtmpfs none /dev
touch /tmp/results
chmod 666 /tmp/results
node /package/test/kernel/${guestFile}
gzip < /tmp/results | base64 | sed 's/^/RESULT /'
reboot -f
`;

/** Busybox, Node.js with its libraries, and the built package with its native modules. */
function fillRoot(root, guestFile) {
  const copy = (from, to) =>
    fs.cpSync(from, path.join(root, to), { recursive: true, dereference: true });
  for (const folder of ['proc', 'sys', 'dev', 'tmp', 'etc'])
    fs.mkdirSync(path.join(root, folder), { recursive: true });
  const busybox = execFileSync('sh', ['-c', 'command -v busybox'], { encoding: 'utf8' }).trim();
  copy(busybox, 'bin/busybox');
  copy(process.execPath, 'bin/node');
  const linked = [process.execPath, busybox]
    .map((program) => spawnSync('ldd', [program], { encoding: 'utf8' }).stdout)
    .join('');
  for (const library of linked.match(/\/\S+(?= \()/g)) copy(library, library);
  const parts = [
    'package.json',
    'dist/lib',
    'dist/index.js',
    'test/kernel',
    'test/support/glass.js',
    ...MODULES.map((name) => `node_modules/${name}`),
  ];
  for (const part of parts) copy(path.join(ROOT, part), `package/${part}`);
  fs.writeFileSync(path.join(root, 'etc/group'), 'root:x:0:\npins:x:997:\n');
  fs.writeFileSync(path.join(root, 'init'), initScript(guestFile), { mode: 0o755 });
}

/** Boots the kernel with no network, runs a program of this folder, and returns its results by name. */
function bootAndRun(guestFile) {
  const kernel = execFileSync(path.join(__dirname, 'build-kernel.sh'), {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  }).trim();
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-kernel-'));
  try {
    fillRoot(path.join(folder, 'root'), guestFile);
    execFileSync(
      'sh',
      ['-c', 'chmod -R a+rX . && find . | cpio --quiet -o -H newc -R 0:0 > ../initramfs'],
      { cwd: path.join(folder, 'root') },
    );
    const output = execFileSync(
      'qemu-system-x86_64',
      [
        '-m',
        '1024',
        '-cpu',
        'max',
        // The guest's time follows its instructions. By a busy host's time, Linux distrusts its
        // fine clock and falls back to 4 ms ticks.
        '-icount',
        'shift=1,sleep=off',
        '-nic',
        'none',
        '-nographic',
        '-no-reboot',
        '-kernel',
        kernel,
        '-initrd',
        path.join(folder, 'initramfs'),
        '-append',
        'console=ttyS0 quiet panic=-1 tsc=reliable',
      ],
      { encoding: 'utf8', timeout: 600000, maxBuffer: 1e8, stdio: ['ignore', 'pipe', 'inherit'] },
    );
    const packed = [...output.matchAll(/RESULT (\S+)/g)].map((match) => match[1]).join('');
    const log = output.replace(/RESULT .*\s*/g, '');
    assert.ok(packed, log);
    const lines = gunzipSync(Buffer.from(packed, 'base64')).toString().trim().split('\n');
    const results = new Map(
      lines.map((line) => JSON.parse(line)).map(({ name, ...result }) => [name, result]),
    );
    return (name) =>
      results.get(name) ?? assert.fail(`The guest did not get to "${name}":\n${log}`);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

module.exports = { bootAndRun };
