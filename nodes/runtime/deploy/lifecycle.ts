import type { NodeAPI } from 'node-red';
import { listenToFlows } from '../node-red-internals';
import { closeMemory, flushMemory } from './memory';
import { registry } from './registry';
import { kept } from './kept';
import { starts } from './starts';

let stopListening: (() => void)[] = [];

function stopAll(): void {
  registry.stopAll();
  closeMemory();
}

/** Ends panels when the flows stop for good, and after a deploy that did not bring their nodes back. */
export function followRuntime(RED: NodeAPI): void {
  // This is called again when the runtime restarts within one process.
  stopAll();
  for (const stop of stopListening) stop();
  stopListening = [
    registry.stopFailed.listen((error) => RED.log.error(error.message)),
    listenToFlows(RED, {
      changing() {
        kept.pause();
        starts.beginDeploy();
      },
      started() {
        starts.endDeploy();
        registry.sweep();
        kept.resume();
      },
      stoppedForGood() {
        registry.stopParked();
        kept.resume();
        flushMemory();
      },
    }),
  ];
  // A crash skips the orderly stop. Transactions are synchronous, so they still work here.
  process.off('exit', stopAll).on('exit', stopAll);
}
