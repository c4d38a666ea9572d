// Breaks the code in one small way at a time, and lists the breaks that no unit test notices.
// It works on a copy that is compiled for the purpose, so dist/ is never touched.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { SourceMap } = require('node:module');
const path = require('node:path');
const { writeLibraryEntry } = require('./build-runtime');
const choice = require('./mutate-choice');
const { PASS_PERCENT, SKIPPED_TEST_TITLES } = require('./mutate-targets');

const ROOT = path.join(__dirname, '..');
const COPIES = path.join(ROOT, '.mutation');
const CAUGHT = ['Killed', 'Timeout', 'RuntimeError'];
const EXCERPT_LENGTH = 90;
/** A line makes about one mutant. With the ports' rules, this many keep a plain run to a few minutes. */
const SAMPLE_LINES = 250;

const compiledPath = (source) => `dist/${source.replace(/\.ts$/, '.js')}`;

function compileInto(folder) {
  const options = ['--noCheck', '--declaration', 'false', '--outDir', path.join(folder, 'dist')];
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...options], {
    cwd: ROOT,
    stdio: 'inherit',
  });
  writeLibraryEntry(path.join(folder, 'dist'));
  for (const name of [
    'package.json',
    'test/unit',
    'test/nodes',
    'test/support',
    'test/fixtures',
    'examples',
  ]) {
    fs.cpSync(path.join(ROOT, name), path.join(folder, name), { recursive: true });
  }
}

function readCompiled(source) {
  const file = compiledPath(source);
  const payload = JSON.parse(fs.readFileSync(`${file}.map`, 'utf8'));
  const lines = fs.readFileSync(file, 'utf8').split('\n');
  // The compiler's own preamble maps to no source, and is not ours to test.
  const hasOnlyTypes = payload.mappings === '';
  const preambleLines = hasOnlyTypes ? lines.length - 1 : /^;*/.exec(payload.mappings)[0].length;
  const wholeFile = { first: preambleLines + 1, last: lines.length };
  return { source, file, lines, pieces: [wholeFile], map: new SourceMap(payload) };
}

/** Stryker and editors count lines and columns from 1, and source maps from 0. */
function sourceLineOf({ map }, line, column) {
  return map.findEntry(line - 1, column - 1).originalLine + 1;
}

/** The changed lines of these sources, or a sample of them if they are too many. */
function chooseChangedLines(sources) {
  const base = process.env.MUTATE_BASE || choice.RELEASED_COMMIT;
  const seed = process.env.MUTATE_SEED || '1';
  const changes = choice.changesSince(base);
  const files = sources.filter((source) => changes.has(source)).map(readCompiled);
  for (const file of files) {
    const hasChanged = changes.get(file.source);
    const [{ first }] = file.pieces;
    file.pieces = choice.changedPieces(
      file.lines,
      (line) => line >= first && hasChanged(sourceLineOf(file, line, file.lines[line - 1].length)),
    );
  }
  const pieces = files.flatMap((file) => file.pieces);
  const sample = choice.sampleOf(pieces, SAMPLE_LINES, seed);
  for (const file of files) file.pieces = file.pieces.filter((piece) => sample.includes(piece));

  console.log(
    `The groups' other files have ${choice.countLines(pieces)} lines changed since ${base}.`,
  );
  if (sample.length < pieces.length)
    console.log(`Only a sample of ${choice.countLines(sample)} is mutated, with the seed ${seed}.`);
  return files.filter((file) => file.pieces.length > 0);
}

async function runStryker({ files, tests }) {
  const { Stryker } = await import('@stryker-mutator/core');
  const concurrency = Number(process.env.MUTATE_CONCURRENCY ?? 2);
  return new Stryker({
    mutate: files.flatMap(({ file, pieces }) =>
      pieces.map(({ first, last }) => `${file}:${first}-${last}`),
    ),
    testRunner: 'mocha',
    mochaOptions: {
      spec: tests,
      grep: `^(?!.*(${SKIPPED_TEST_TITLES.source}))`,
    },
    coverageAnalysis: 'perTest',
    inPlace: true,
    disableTypeChecks: false,
    concurrency,
    reporters: process.stdout.isTTY ? ['progress'] : [],
    logLevel: 'error',
  }).runMutationTest();
}

/** One run for each group that has some of these files, with that group's tests. */
function batchesOf(files, groups) {
  const batches = groups.map(({ sources, tests }) => ({
    files: files.filter(({ source }) => sources.includes(source)),
    tests,
  }));
  const stray = files.find((file) => !batches.some((batch) => batch.files.includes(file)));
  if (stray) throw new Error(`${stray.source} is in no group of scripts/mutate-targets.js.`);
  return batches.filter((batch) => batch.files.length > 0);
}

function excerpt(code) {
  const line = code.replace(/\s+/g, ' ');
  return line.length > EXCERPT_LENGTH ? `${line.slice(0, EXCERPT_LENGTH)}…` : line;
}

function describeSurvivor({ location: { start, end }, replacement, status }, compiled) {
  const lines = compiled.lines.slice(start.line - 1, end.line);
  lines.push(lines.pop().slice(0, end.column - 1));
  const original = lines.join('\n').slice(start.column - 1);
  const line = sourceLineOf(compiled, start.line, start.column);
  const note = status === 'NoCoverage' ? '  (never run)' : '';
  return `${compiled.source}:${line}  ${excerpt(original)}  ->  ${excerpt(replacement)}${note}`;
}

const isCaught = (mutant) => CAUGHT.includes(mutant.status);

const survivorsAtPassMark = (mutants) => (mutants.length * (100 - PASS_PERCENT)) / 100;

function printScore(name, mutants, allowedSurvivors) {
  const caught = mutants.filter(isCaught).length;
  const percent = mutants.length === 0 ? 100 : (100 * caught) / mutants.length;
  const fails = mutants.length - caught > allowedSurvivors;
  const score = `${percent.toFixed(1).padStart(5)}% ${`${caught}/${mutants.length}`.padStart(10)}`;
  // An endless loop counts as caught. Many of them mean that the machine was too busy to tell.
  const timeouts = mutants.filter(({ status }) => status === 'Timeout').length;
  const note = timeouts > 0 ? ` (${timeouts} by timeout)` : '';
  const verdict = fails ? `  FAILS: at most ${Math.floor(allowedSurvivors)} may survive` : '';
  console.log(`${score}  ${name}${note}${verdict}`);
  if (fails) process.exitCode = 1;
}

function report({ wholeFiles, changedFiles }, mutants, { groups, switching }) {
  const mutantsOf = (source) =>
    mutants
      .filter((mutant) => mutant.fileName === path.resolve(compiledPath(source)))
      .sort((a, b) => a.location.start.line - b.location.start.line);

  for (const file of [...wholeFiles, ...changedFiles]) {
    const survivors = mutantsOf(file.source).filter((mutant) => !isCaught(mutant));
    for (const survivor of survivors) console.log(describeSurvivor(survivor, file));
  }
  console.log();
  const sources = wholeFiles.map((file) => file.source);
  for (const source of sources) {
    const ofFile = mutantsOf(source);
    printScore(source, ofFile, switching.includes(source) ? survivorsAtPassMark(ofFile) : Infinity);
  }
  for (const group of groups) {
    if (!group.sources.every((member) => sources.includes(member))) continue;
    const ofGroup = group.sources.flatMap(mutantsOf);
    printScore(`all of: ${group.name}`, ofGroup, survivorsAtPassMark(ofGroup));
  }
  const ofChanges = changedFiles.flatMap(({ source }) => mutantsOf(source));
  if (ofChanges.length > 0)
    printScore('changed lines', ofChanges, choice.survivorsAllowedIn(ofChanges.length));
}

/** `words` is empty, or `all`, or patterns of source files. */
function chooseFiles(words, { groups, switching, portRules }) {
  const everything = [...new Set([...groups.flatMap(({ sources }) => sources), ...switching])];
  if (words.length > 0) {
    const sources = words[0] === 'all' ? everything : choice.findFiles(words);
    const wholeFiles = sources.filter((file) => file.endsWith('.ts')).map(readCompiled);
    return { wholeFiles, changedFiles: [] };
  }
  console.log(`The ports' rules are mutated whole: ${portRules.length} files.`);
  const others = everything.filter((source) => !portRules.includes(source));
  return { wholeFiles: portRules.map(readCompiled), changedFiles: chooseChangedLines(others) };
}

async function main(words) {
  const targets = choice.findTargets();
  fs.mkdirSync(COPIES, { recursive: true });
  const copy = fs.mkdtempSync(path.join(COPIES, 'run-'));
  try {
    compileInto(copy);
    process.chdir(copy);
    const chosen = chooseFiles(words, targets);
    const batches = batchesOf([...chosen.wholeFiles, ...chosen.changedFiles], targets.groups);
    const mutants = [];
    for (const batch of batches) mutants.push(...(await runStryker(batch)));
    report(chosen, mutants, targets);
  } finally {
    process.chdir(ROOT);
    fs.rmSync(copy, { recursive: true, force: true });
  }
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
