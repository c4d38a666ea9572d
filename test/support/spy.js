// Preloaded into Node-RED, to let a test see the simulated pins and the process from the inside.
const { registry } = require('../../dist/nodes/runtime/deploy/registry');
const { litOn } = require('./rig');

const watched = new WeakSet();
const say = (what, value) => process.stdout.write(`OUTLET ${what} ${JSON.stringify(value)}\n`);

registry.changed.listen((id) => {
  const chip = registry.panels.get(id)?.chip.simulated;
  if (!chip || watched.has(chip)) return;
  watched.add(chip);
  let last;
  say('new-chip', id);
  chip.changed.listen(() => {
    const now = { lit: litOn(chip), ports: chip.outputs().ports, violations: chip.violations };
    if (JSON.stringify(now) !== last) say('pins', now);
    last = JSON.stringify(now);
  });
});

/** SIGWINCH asks for a count of all that could leak. */
process.on('SIGWINCH', () => {
  const panels = [...registry.panels.values()];
  const signals = panels.flatMap((panel) => [
    panel.keys.free,
    panel.healthChanged,
    panel.chip.outputsChanged,
    panel.screen.layers.timeUp,
    panel.ports.changed,
    panel.chip.simulated.changed,
  ]);
  say('census', {
    panels: panels.length,
    listeners: signals.reduce(
      (count, { listeners }) => count + listeners.length,
      process.listenerCount('exit'),
    ),
    timers: process.getActiveResourcesInfo().filter((name) => name === 'Timeout').length,
  });
});
