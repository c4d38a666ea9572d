import { CommandEncoder } from './command-encoder';
import { FrameEncoder } from './frame-encoder';
import type { ChipSettings } from './settings';
import type { Encoder } from './state';

export function createEncoder(settings: ChipSettings): Encoder {
  const { model } = settings;
  return model.protocol === 'frames'
    ? new FrameEncoder(model, settings)
    : new CommandEncoder(model, settings);
}
