// Which files and lines a mutation run takes, and how many survivors a sample may have.
const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const path = require('node:path');
const { globSync } = require('tinyglobby');
const { GROUPS, PASS_PERCENT, SWITCHING_FILES } = require('./mutate-targets');

/** The newest release. Changes are counted from it, since a fresh clone has no other branch to compare with. */
const RELEASED_COMMIT = '6ee4250';
/** The switching files in this folder are the ports' rules, which every plain run takes whole. */
const PORT_RULES_FOLDER = 'lib/panel/ports/';
/** A change to one line can well make this many mutants that no test could tell from the original. */
const SURVIVORS_ALWAYS_ALLOWED = 5;
/** It is bundled, not compiled into dist/, and only the browser tests run it. */
const BROWSER_CODE = 'nodes/**/editor/**';

/** Most groups have a schema, and this is the test of its words. */
const SCHEMAS_TEST = 'test/nodes/all-schemas.test.js';

const ROOT = path.join(__dirname, '..');

/** `a{b,c}` gives `ab` and `ac`. */
function expandBraces(pattern) {
  const innermost = /\{([^{}]*)\}/.exec(pattern);
  if (!innermost) return [pattern];
  const [braces, choices] = innermost;
  return choices.split(',').flatMap((choice) => expandBraces(pattern.replace(braces, choice)));
}

/** Throws for any one name that matches nothing, or a file that has moved would drop out unnoticed. */
function findFiles(patterns) {
  const files = patterns.flatMap(expandBraces).flatMap((pattern) => {
    const found = globSync(pattern, { cwd: ROOT, ignore: BROWSER_CODE });
    if (found.length === 0) throw new Error(`No file matches ${pattern}.`);
    return found;
  });
  return [...new Set(files)].sort();
}

/** The targets, with each pattern replaced by its files. */
function findTargets() {
  const groups = Object.entries(GROUPS).map(([name, { sources, tests }]) => ({
    name,
    sources: findFiles(sources),
    tests: findFiles([SCHEMAS_TEST, `test/@(unit|nodes)/**/${tests}.test.js`]),
  }));
  const switching = findFiles(SWITCHING_FILES);
  const portRules = switching.filter((file) => file.startsWith(PORT_RULES_FOLDER));
  if (portRules.length === 0) throw new Error(`No switching file is in ${PORT_RULES_FOLDER}.`);
  return { groups, switching, portRules };
}

/**
 * For each source file that differs from that commit, a function that says whether a line does.
 * Lines count from 1. Git follows a file that has moved, so only its edits count.
 */
function changesSince(commit, folder = ROOT) {
  const git = (...args) =>
    execFileSync('git', [...args, '--', 'lib/*.ts', 'nodes/*.ts'], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: Infinity,
    });
  const changes = new Map();
  const plainOutput = ['--no-color', '--no-ext-diff', '--no-prefix', '--unified=0'];
  const diff = git('diff', ...plainOutput, '--find-renames', '--diff-filter=d', commit);
  for (const ofFile of diff.split(/^\+\+\+ /m).slice(1)) {
    const lines = new Set();
    for (const [, first, count = 1] of ofFile.matchAll(/^@@ \S+ \+(\d+)(?:,(\d+))?/gm))
      for (let offset = 0; offset < Number(count); offset++) lines.add(Number(first) + offset);
    changes.set(ofFile.slice(0, ofFile.indexOf('\n')), (line) => lines.has(line));
  }
  const untracked = git('ls-files', '--others', '--exclude-standard').split('\n');
  for (const file of untracked.filter(Boolean)) changes.set(file, () => true);
  return changes;
}

const isComment = (text) => /^\s*(\/\/|\/\*|\*)/.test(text);
const isImportOrExport = (text) => /\brequire\("|^exports\.\w+ = (\w+;|.*void 0;)$/.test(text);
const endsFunction = (text) => /^( {4})?\}$/.test(text);

/**
 * Cuts the changed lines of a compiled file into pieces, none longer than a function. Stryker makes
 * only the mutants that lie wholly within a piece, so single lines would miss those of whole blocks.
 */
function changedPieces(lines, isChanged) {
  const pieces = [];
  let piece;
  for (const [index, text] of lines.entries()) {
    const line = index + 1;
    if (isComment(text)) continue;
    if (!isChanged(line) || isImportOrExport(text)) {
      piece = undefined;
      continue;
    }
    if (!piece) pieces.push((piece = { first: line, code: [] }));
    piece.last = line;
    piece.code.push(text);
    if (endsFunction(text)) piece = undefined;
  }
  return pieces;
}

const countLines = (pieces) => pieces.reduce((sum, { code }) => sum + code.length, 0);

/** Pieces with about that many lines in all. Each is ranked by its own text, so another edit barely alters the choice. */
function sampleOf(pieces, lineCount, seed) {
  const rankOf = ({ code }) =>
    createHash('sha256')
      .update([seed, ...code].join('\n'))
      .digest('hex');
  const sample = [];
  let room = lineCount;
  for (const piece of pieces.toSorted((a, b) => rankOf(a).localeCompare(rankOf(b)))) {
    sample.push(piece);
    room -= piece.code.length;
    if (room <= 0) break;
  }
  return sample;
}

/** What the pass mark allows, and three standard deviations more, so that code at the mark does not fail by chance. */
function survivorsAllowedIn(mutantCount) {
  const share = (100 - PASS_PERCENT) / 100;
  const deviation = Math.sqrt(mutantCount * share * (1 - share));
  return Math.max(SURVIVORS_ALWAYS_ALLOWED, Math.floor(mutantCount * share + 3 * deviation));
}

module.exports = {
  RELEASED_COMMIT,
  changedPieces,
  changesSince,
  countLines,
  findFiles,
  findTargets,
  sampleOf,
  survivorsAllowedIn,
};
