export { openBus } from './api/open-bus';
export type * from './api/panel-types';
export type { BoardName } from './boards/boards';
export type { ModelName } from './chips/models';
export { type ErrorCode, LcdError } from './base/errors';
export type { GlassLayout } from './glass/format';
export { importPinTable, presetGlass } from './api/pin-tables';
export type { ImportOptions, ImportResult } from './glass/import';
export type { PresetName, PresetOptions } from './glass/presets';
export type { GestureOptions, KeyEventName } from './features/keys/options';
export type { KeyEvent, KeyPosition, MaskedKeyEvent } from './features/keys/gestures';
export type { Remembered } from './values/schema';
export type { CodeOptions } from './features/code/options';
export type { ContrastValue } from './features/contrast/options';
export type {
  LevelOptions,
  LightCommand,
  PortControlOptions,
  PortLevel,
} from './features/port/options';
export type * from './api/layer-types';
export type { CodeResult } from './features/code/code';
export type {
  DisplayEvent,
  DisplayMessage,
  DisplayOptions,
  DisplayValue,
  FieldValue,
  FormatOptions,
  NoticeOptions,
  ValueOptions,
} from './features/display/options';
export type { MenuChange } from './features/menu/menu';
export type { ItemValue } from './features/menu/items';
export type { MenuAction, MenuItemOptions, MenuOptions } from './features/menu/options';
export type { ThermostatAction, ThermostatOptions } from './features/thermostat/options';
export type { ThermostatChange } from './features/thermostat/thermostat';
export type { NoticeEvent } from './layers/notices';
export type * from './api/released-types';
export type * from './api/options';
export type {
  SelfTestPoint,
  SelfTestPointName,
  SelfTestResult,
  UntestedReason,
} from './model/self-test';
export type { Correction } from './model/wires';
export type { ContrastLevel } from './model/contrast';
export type { Action } from './panel/panel';
