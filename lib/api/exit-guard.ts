import type { Panel } from '../panel/panel';

// Ends running pulses when a program that uses the library exits, without changing how it exits.
// The process is listened to only while a port depends on a timer.

const SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

const guarded = new Set<Panel>();
let isListening = false;

/** The glass and steady ports stay as they are, as they do when a program ends with no `close`. */
function endPulses(): void {
  for (const panel of [...guarded]) panel.close('hold');
}

function listenTo(signal: NodeJS.Signals): void {
  process.off(signal, onSignal);
  if (isListening) process.prependListener(signal, onSignal);
}

/**
 * Leaves the signal to the program's own handler. Some handlers raise the signal again only if they
 * are its sole listener. So ours stays off while they run, and returns as soon as they remove themselves.
 */
function leaveToProgram(signal: NodeJS.Signals): void {
  const comeBackIfAlone = (): void => {
    if (process.listenerCount(signal) === 0) process.prependListener(signal, onSignal);
  };
  process.on('removeListener', comeBackIfAlone);
  process.nextTick(() => {
    process.off('removeListener', comeBackIfAlone);
    if (!process.listeners(signal).includes(onSignal)) listenTo(signal);
  });
}

function onSignal(signal: NodeJS.Signals): void {
  process.off(signal, onSignal);
  if (process.listenerCount(signal) > 0) return leaveToProgram(signal);
  endPulses();
  // With no listener left, the signal now does what it would have done without us.
  process.kill(process.pid, signal);
}

function updateListeners(): void {
  if (isListening === guarded.size > 0) return;
  isListening = guarded.size > 0;
  if (isListening) process.on('exit', endPulses);
  else process.off('exit', endPulses);
  SIGNALS.forEach(listenTo);
}

function release(panel: Panel): void {
  guarded.delete(panel);
  // A signal that has come and is not yet handled would be lost with its listener.
  setImmediate(() => setImmediate(updateListeners));
}

/** Returns the function that stops guarding. */
export function guardAgainstExit(panel: Panel): () => void {
  const guardIfTimed = (): void => {
    if (!panel.ports.isTimed) return;
    guarded.add(panel);
    updateListeners();
  };
  guardIfTimed();
  panel.ports.changed.listen(guardIfTimed);
  // A pulse is over only once its end has reached the chip.
  panel.ports.written.listen(() => {
    if (guarded.has(panel) && !panel.ports.isTimed && panel.ports.areWritten) release(panel);
  });
  return () => {
    if (guarded.has(panel)) release(panel);
  };
}
