import type { EventEmitter } from 'node:events';
import type { NodeAPI } from 'node-red';
import { closeMemory, flushMemory } from './memory';
import { registry } from './registry';
import { kept } from './kept';

interface RuntimeEvent {
  id?: string;
  payload?: { state?: string; deploy?: boolean };
}

function beginDeploy(): void {
  kept.pause();
}

function endDeploy(): void {
  registry.sweep();
  kept.resume();
}

function stopAll(): void {
  registry.stopAll();
  closeMemory();
}

/** A node's `close` looks the same for a deploy and a shutdown. Only this event tells them apart. */
function onRuntimeEvent({ id, payload }: RuntimeEvent): void {
  if (id !== 'runtime-state' || payload?.state !== 'stop' || payload.deploy) return;
  registry.stopParked();
  kept.resume();
  flushMemory();
}

let stopLogging: (() => void) | undefined;

/** Ends panels when the flows stop for good, and after a deploy that did not bring their nodes back. */
export function followRuntime(RED: NodeAPI): void {
  // The package is loaded again when the runtime restarts within one process.
  stopAll();
  stopLogging?.();
  stopLogging = registry.stopFailed.listen((error) => RED.log.error(error.message));
  const events: EventEmitter = RED.events;
  const listeners = {
    'flows:stopping': beginDeploy,
    'flows:starting': beginDeploy,
    'flows:started': endDeploy,
    'runtime-event': onRuntimeEvent,
  };
  for (const [name, listener] of Object.entries(listeners))
    events.off(name, listener).on(name, listener);
  // A crash skips the orderly stop. Transactions are synchronous, so they still work here.
  process.off('exit', stopAll).on('exit', stopAll);
}
