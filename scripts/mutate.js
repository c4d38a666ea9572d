// Breaks the code in one small way at a time, and lists the breaks that no unit test notices.
// It works on a copy that is compiled for the purpose, so dist/ is never touched.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { SourceMap } = require('node:module');
const path = require('node:path');
const { globSync } = require('tinyglobby');
const { writeLibraryEntry } = require('./build-runtime');
const targets = require('./mutate-targets');

const ROOT = path.join(__dirname, '..');
const COPIES = path.join(ROOT, '.mutation');
const CAUGHT = ['Killed', 'Timeout', 'RuntimeError'];
const EXCERPT_LENGTH = 90;

const find = (patterns) => globSync(patterns, { cwd: ROOT }).sort();
const compiledPath = (source) => `dist/${source.replace(/\.ts$/, '.js')}`;

function findSources(patterns) {
  const unmatched = patterns.find((pattern) => find([pattern]).length === 0);
  if (unmatched) throw new Error(`No file matches ${unmatched}.`);
  return find(patterns).filter((file) => file.endsWith('.ts'));
}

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
  const range = `${file}:${preambleLines + 1}-${lines.length}`;
  return { source, file, lines, range, map: new SourceMap(payload) };
}

async function runStryker({ files, tests }) {
  const { Stryker } = await import('@stryker-mutator/core');
  const concurrency = Number(process.env.MUTATE_CONCURRENCY ?? 2);
  return new Stryker({
    mutate: files.map((file) => file.range),
    testRunner: 'mocha',
    mochaOptions: {
      spec: tests,
      grep: `^(?!.*(${targets.SKIPPED_TEST_TITLES.source}))`,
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
function batchesOf(files) {
  const batches = Object.values(targets.GROUPS).map(({ sources, tests }) => ({
    files: files.filter(({ source }) => findSources(sources).includes(source)),
    tests: find([`test/{unit,nodes}/**/${tests}.test.js`]),
  }));
  const stray = files.find((file) => !batches.some((batch) => batch.files.includes(file)));
  if (stray) throw new Error(`${stray.source} is in no group of scripts/mutate-targets.js.`);
  return batches.filter((batch) => batch.files.length > 0);
}

function excerpt(code) {
  const line = code.replace(/\s+/g, ' ');
  return line.length > EXCERPT_LENGTH ? `${line.slice(0, EXCERPT_LENGTH)}…` : line;
}

/** Stryker counts lines and columns from 1, and source maps from 0. */
function describeSurvivor({ location: { start, end }, replacement, status }, compiled) {
  const lines = compiled.lines.slice(start.line - 1, end.line);
  lines.push(lines.pop().slice(0, end.column - 1));
  const original = lines.join('\n').slice(start.column - 1);
  const line = compiled.map.findEntry(start.line - 1, start.column - 1).originalLine + 1;
  const note = status === 'NoCoverage' ? '  (never run)' : '';
  return `${compiled.source}:${line}  ${excerpt(original)}  ->  ${excerpt(replacement)}${note}`;
}

const isCaught = (mutant) => CAUGHT.includes(mutant.status);

function printScore(name, mutants, mustPass) {
  const caught = mutants.filter(isCaught).length;
  const percent = mutants.length === 0 ? 100 : (100 * caught) / mutants.length;
  const fails = mustPass && percent < targets.PASS_PERCENT;
  const score = `${percent.toFixed(1).padStart(5)}% ${`${caught}/${mutants.length}`.padStart(10)}`;
  // An endless loop counts as caught. Many of them mean that the machine was too busy to tell.
  const timeouts = mutants.filter(({ status }) => status === 'Timeout').length;
  const note = timeouts > 0 ? ` (${timeouts} by timeout)` : '';
  const verdict = fails ? `  FAILS: under ${targets.PASS_PERCENT}%` : '';
  console.log(`${score}  ${name}${note}${verdict}`);
  if (fails) process.exitCode = 1;
}

function report(files, mutants) {
  const mutantsOf = (source) =>
    mutants
      .filter((mutant) => mutant.fileName === path.resolve(compiledPath(source)))
      .sort((a, b) => a.location.start.line - b.location.start.line);

  for (const file of files) {
    const survivors = mutantsOf(file.source).filter((mutant) => !isCaught(mutant));
    for (const survivor of survivors) console.log(describeSurvivor(survivor, file));
  }
  console.log();
  const sources = files.map((file) => file.source);
  const switching = findSources(targets.SWITCHING_FILES);
  for (const source of sources) printScore(source, mutantsOf(source), switching.includes(source));
  for (const [name, group] of Object.entries(targets.GROUPS)) {
    const members = findSources(group.sources);
    const isWhole = members.every((member) => sources.includes(member));
    if (isWhole) printScore(`all of: ${name}`, members.flatMap(mutantsOf), true);
  }
}

async function main(named) {
  const everything = [
    ...Object.values(targets.GROUPS).flatMap(({ sources }) => sources),
    ...targets.SWITCHING_FILES,
  ];
  const sources = findSources(named.length > 0 ? named : everything);
  fs.mkdirSync(COPIES, { recursive: true });
  const copy = fs.mkdtempSync(path.join(COPIES, 'run-'));
  try {
    compileInto(copy);
    process.chdir(copy);
    const files = sources.map(readCompiled);
    const mutants = [];
    for (const batch of batchesOf(files)) mutants.push(...(await runStryker(batch)));
    report(files, mutants);
  } finally {
    process.chdir(ROOT);
    fs.rmSync(copy, { recursive: true, force: true });
  }
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
