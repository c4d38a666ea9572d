import { badSetting, listChoices } from '../base/errors';
import type { ChipModel } from '../model/chip';
import { BU97530KVT, BU97530KVT_M } from './bu97530';
import { BU97600FUV_M, BU97600FV_M, BU97601FV_M } from './bu9760x';
import { BU9798GUW, BU9798KV } from './bu9798';
import { HT1621 } from './ht1621';
import { BU9792AFUV, BU9796AFS, BU9796AMUV } from './bu9796';
import { TM1638 } from './tm1638';
import { LC75823 } from './lc75823';
import { LC75824 } from './lc75824';
import { LC75853 } from './lc75853';
import { LC75854 } from './lc75854';
import { PCF85176 } from './pcf85176';

/** In the order in which the form lists them. */
const PARTS = [
  BU97530KVT_M,
  BU97530KVT,
  BU97600FV_M,
  BU97600FUV_M,
  BU97601FV_M,
  BU9798KV,
  BU9798GUW,
  BU9796AFS,
  BU9796AMUV,
  BU9792AFUV,
  PCF85176,
  LC75823,
  LC75824,
  LC75853,
  LC75854,
  HT1621,
  TM1638,
];

type Part = (typeof PARTS)[number];
export type ModelName = Part['name'] | NonNullable<Part['aliases']>[number];
export const MODELS: readonly ChipModel[] = PARTS;

export const DEFAULT_MODEL = MODELS[0];

const MODELS_BY_NAME = new Map(
  MODELS.flatMap((model) =>
    [model.name, ...(model.aliases ?? [])].map((name) => [name, model] as const),
  ),
);

/** Other makers' names included. */
export const MODEL_NAMES = [...MODELS_BY_NAME.keys()];

export const MODEL_SETTING = { name: 'model', label: 'Model' };

export function modelNamed(name: unknown): ChipModel {
  const model = typeof name === 'string' ? MODELS_BY_NAME.get(name) : undefined;
  if (!model) throw badSetting(MODEL_SETTING, name, listChoices(MODEL_NAMES));
  return model;
}
