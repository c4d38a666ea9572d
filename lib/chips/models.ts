import { checkChoice } from '../values';
import { BU97530KVT, BU97530KVT_M } from './bu97530';
import { BU97600FUV_M, BU97600FV_M, BU97601FV_M } from './bu9760x';
import { BU9798GUW, BU9798KV } from './bu9798';
import type { ChipModel } from './model';

const MODELS: readonly ChipModel[] = [
  BU97530KVT_M,
  BU97530KVT,
  BU97600FV_M,
  BU97600FUV_M,
  BU97601FV_M,
  BU9798KV,
  BU9798GUW,
];

export const MODEL_NAMES = MODELS.map((model) => model.name);

export function modelNamed(name: unknown): ChipModel {
  return MODELS[MODEL_NAMES.indexOf(checkChoice('BAD_SETTING', 'model', name, MODEL_NAMES))];
}

export function commonsChoices(model: ChipModel): number[] {
  return [...model.dutyCodes].sort((left, right) => left - right);
}
