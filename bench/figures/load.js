const { inFreshProcess, median, report } = require('../support/report');

if (process.argv[2]) {
  const startMs = performance.now();
  require('../../dist/nodes/rohm-lcd');
  require('../../dist/nodes/sidebar/plugin');
  require('../..');
  console.log(
    JSON.stringify({
      ms: performance.now() - startMs,
      native: Object.keys(require.cache).filter((file) => file.endsWith('.node')).length,
    }),
  );
} else {
  const runs = Array.from({ length: 9 }, () => inFreshProcess(__filename, 'once'));
  const [ms, native] = [
    median(runs.map((run) => run.ms)),
    Math.max(...runs.map((run) => run.native)),
  ];
  report(
    'Loading the nodes, sidebar and library',
    `${ms.toFixed(0)} ms, ${native} native modules`,
    '',
    'Under 150 ms, none',
    ms < 150 && native === 0,
  );
}
