const { readField } = require('../../test/support/glass');
const { litOn } = require('../../test/support/rig');
const { burst, panelFlow, withNodeRed } = require('../support/node-red');
const { describeRatios, median, report } = require('../support/report');

const MESSAGES = 20000;
const WARM_UP_ROUNDS = 4;

withNodeRed(panelFlow(), async ({ node, panel }) => {
  const times = { display: [], change: [] };
  let [frames, mostFrames, endsRight] = [0, 0, true];
  panel.chip.simulated.changed.listen(() => frames++);
  for (let round = 1; round <= 41; round++) {
    frames = 0;
    for (const id of round % 2 ? ['display', 'change'] : ['change', 'display']) {
      global.gc();
      times[id].push(await burst(node, id, MESSAGES, 1000 + round));
    }
    mostFrames = Math.max(mostFrames, frames);
    endsRight &&=
      readField(panel.screen.glass.layout.fields.main, litOn(panel.chip.simulated)) ===
      String(999 + round);
  }
  const [own, baseline] = [times.display, times.change].map((each) => each.slice(WARM_UP_ROUNDS));
  const ratios = own.map((ms, round) => ms / baseline[round]);
  report(
    'A burst of 20,000 messages',
    `${median(own).toFixed(1)} ms, ${describeRatios(ratios)}, ${mostFrames} frame, ${endsRight ? 'last' : 'wrong'} value`,
    `Change node ${median(baseline).toFixed(1)} ms`,
    '1.5×, 4 frames',
    median(ratios) <= 1.5 && mostFrames <= 4 && endsRight,
  );
});
