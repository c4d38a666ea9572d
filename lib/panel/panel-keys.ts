import type { KeyTaker, PressHandler } from '../keys/router';
import type { LayerStack } from '../layers/stack';
import type { DeviceKeys } from '../model/device';
import { isDigitName, type Key, type KeyChange } from '../model/key-settings';
import { Signal } from '../base/signal';

/** A key that stands for a digit of a code. Its number is below 0, and differs for every press. */
function maskedKey(pressCount: number): Key {
  return { name: '*', number: -pressCount, row: 0, column: 0 };
}

/** Offers each press to the layers, and passes those that they do not use to the listeners. */
export class PanelKeys implements KeyTaker {
  /** The presses that no layer has used, and that cannot be part of a code. */
  readonly free = new Signal<KeyChange>();
  /** Every press, with the digits of a code masked. */
  readonly all = new Signal<KeyChange>();
  private maskedCount = 0;

  constructor(
    private readonly devices: readonly DeviceKeys[],
    private readonly layers: LayerStack,
  ) {}

  /** Those of all the panel's devices. */
  get list(): Key[] {
    return this.devices.flatMap(({ list }) => list);
  }

  takeKey(down: KeyChange): PressHandler {
    const isSecret = isDigitName(down.key.name) && this.layers.dialogs.hasCodeEntry;
    if (isSecret) this.maskedCount++;
    const key = isSecret ? maskedKey(this.maskedCount) : down.key;
    const layerHandler = this.layers.takeKey(down);
    const announce = (change: KeyChange): void => {
      if (!layerHandler && !isSecret) this.free.emit(change);
      this.all.emit({ ...change, key });
    };
    announce(down);
    return (change) => {
      layerHandler?.(change);
      announce(change);
    };
  }
}
