export { openBus } from './api';
export type {
  BusConfig,
  ChipConfig,
  KeyOptions,
  LcdBus,
  LcdPanel,
  LcdSimulator,
  LevelOptions,
  ShowOptions,
} from './api';
export { type ErrorCode, LcdError } from './errors';
export type { GlassLayout } from './glass/format';
export { type ImportOptions, type ImportResult, importPinTable } from './glass/import';
export { presetGlass, type PresetName, type PresetOptions } from './glass/presets';
export type { KeyEvent } from './keys/gestures';
