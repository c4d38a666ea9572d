import type { PortSettings } from './port-settings';

export type PowerMode = 'on' | 'off' | 'standby' | 'test';

/** 0 to 1, by the port's datasheet name. A port that is left out is off. */
export type Duties = ReadonlyMap<string, number>;

/** Replaced whole on a change, so an encoder can tell by identity that nothing here moved. */
export interface Controls {
  readonly mode: PowerMode;
  readonly contrastStep: number;
  readonly portDuties: Duties;
}

/** What a chip should be doing. Pictures have one bit per segment index. */
export interface ChipState {
  segments: Uint8Array;
  /** For a chip that blinks by itself. */
  blinking: Uint8Array;
  controls: Controls;
}

/**
 * How far to go beyond what differs from the last call:
 * `refresh` repeats everything, invisibly on a healthy chip; `recover` also follows a failed write,
 * when nothing sent can be relied on; `start` is the datasheet's start-up sequence.
 */
export type Scope = 'changes' | 'refresh' | 'recover' | 'start';

/** Time that the chip needs between two transactions. */
export interface Pause {
  pauseMs: number;
}

/** The bytes of one transaction, or a pause. */
export type Step = Uint8Array | Pause;

export function dutyOf({ portDuties }: Controls, port: PortSettings): number {
  return portDuties.get(port.spec.name) ?? 0;
}

/** A level above 0 is never rounded down to off. */
export function pwmWidth(duty: number, period: number, maxWidth: number): number {
  return duty > 0 ? Math.min(maxWidth, Math.max(1, Math.round(duty * period))) : 0;
}

export function isBlanked({ mode }: Controls): boolean {
  return mode === 'off' || mode === 'standby';
}
