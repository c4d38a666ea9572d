const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const choice = require('../../scripts/mutate-choice');

describe('the choice of what to mutate', () => {
  it('finds a file for every name in the targets, and a group for every switching file', () => {
    const { groups, switching, portRules } = choice.findTargets();
    const grouped = groups.flatMap(({ sources }) => sources);
    assert.deepEqual(
      switching.filter((file) => !grouped.includes(file)),
      [],
    );
    assert.ok(!grouped.some((file) => file.includes('/editor/')));
    assert.ok(portRules.includes('lib/panel/ports/rules.ts'));
  });

  it('refuses one name among several that matches nothing', () => {
    assert.throws(() => choice.findFiles(['lib/{index,memory/{file,gone}}.ts']), {
      message: 'No file matches lib/memory/gone.ts.',
    });
  });

  it('takes edited lines and new files, and no line of a file that has only moved', () => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rohm-changes-'));
    const git = (...args) => execFileSync('git', args, { cwd: folder, stdio: 'pipe' });
    const numbers = [1, 2, 3, 4, 5, 6, 7, 8];
    function write(name, word, edited = []) {
      const lines = numbers.map((line) => `${edited.includes(line) ? 'new' : word} line ${line}\n`);
      fs.writeFileSync(path.join(folder, 'lib', name), lines.join(''));
    }
    try {
      fs.mkdirSync(path.join(folder, 'lib/deep'), { recursive: true });
      for (const name of ['moved', 'edited', 'deleted']) write(`${name}.ts`, name);
      git('init');
      git('add', '.');
      git('-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Base');
      git('mv', 'lib/moved.ts', 'lib/edited.ts', 'lib/deep');
      git('rm', 'lib/deleted.ts');
      write('deep/edited.ts', 'edited', [2, 5, 6]);
      write('added.ts', 'added');
      const changes = [...choice.changesSince('HEAD', folder)];
      assert.deepEqual(
        changes.map(([file, isChanged]) => [file, numbers.filter(isChanged)]),
        [
          ['lib/deep/edited.ts', [2, 5, 6]],
          ['lib/added.ts', numbers],
        ],
      );
    } finally {
      fs.rmSync(folder, { recursive: true });
    }
  });

  it('cuts changed code at the end of each function, and leaves out imports and comments', () => {
    const lines = [
      'const a_1 = require("./a");',
      '/** A comment. */',
      'function first() {',
      '    // Another.',
      '    return 1;',
      '}',
      'function second() {',
      '    unchanged();',
      '    return 2;',
    ];
    const pieces = choice.changedPieces(lines, (line) => line !== 8);
    assert.deepEqual(
      [pieces.map(({ first, last }) => `${first}-${last}`), choice.countLines(pieces)],
      [['3-6', '7-7', '9-9'], 5],
    );
  });

  it('takes all of a small change, and of a large one a sample that the seed decides', () => {
    const pieces = Array.from({ length: 100 }, (_, index) => ({ code: [`line ${index}`, '}'] }));
    const sample = choice.sampleOf(pieces, 20, 'a');
    assert.deepEqual([choice.sampleOf(pieces, 200, 'a').length, sample.length], [100, 10]);
    assert.deepEqual(choice.sampleOf(pieces.toReversed(), 20, 'a'), sample);
    assert.notDeepEqual(choice.sampleOf(pieces, 20, 'b'), sample);
  });

  it('allows a sample a tenth and three standard deviations of survivors, or a handful', () => {
    // Of 100: 10 + 3 × 3. Of 400: 40 + 3 × 6.
    assert.deepEqual([2, 100, 250, 400].map(choice.survivorsAllowedIn), [5, 19, 39, 58]);
  });
});
