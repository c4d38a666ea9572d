import type { Bit } from '../../base/bits';
import { gpioConflict, refusal } from '../../base/errors';
import { spiPinsOf } from '../raspberry-pi';
import { ReopeningDevice } from '../reopening-device';
import type { Controller, InputLine, OutputLine, TwoWayLine } from './controller';

/** Who holds each line in this process. Sysfs would let two nodes share one, and then break both. */
const holders = new Map<string, string>();

export class OutputPin {
  private readonly line: ReopeningDevice<OutputLine>;

  constructor(
    name: string,
    private level: Bit,
    claim: (level: Bit) => OutputLine,
  ) {
    // After a failure the line is claimed again at the level last asked for, so INHb does not dip.
    this.line = new ReopeningDevice(name, () => claim(this.level));
  }

  open(): void {
    this.line.open();
  }

  set(level: Bit): void {
    if (level === this.level) return this.open();
    this.level = level;
    this.line.use((line) => line.write(level));
  }

  release(): void {
    this.line.release();
  }
}

export class TwoWayPin {
  private readonly line: ReopeningDevice<TwoWayLine>;
  /** Undefined while it is let go of, or is not known to be driven. */
  private level: Bit | undefined;

  constructor(name: string, claim: () => TwoWayLine) {
    this.line = new ReopeningDevice(name, () => {
      this.level = undefined;
      return claim();
    });
  }

  open(): void {
    this.line.open();
  }

  set(level: Bit): void {
    this.line.use((line) => {
      if (level !== this.level) line.write(level);
    });
    this.level = level;
  }

  letGo(): void {
    this.line.use((line) => line.release());
    this.level = undefined;
  }

  get(): Bit {
    return this.line.use((line) => line.read());
  }

  release(): void {
    this.line.release();
  }
}

export class InputPin {
  private readonly line: ReopeningDevice<InputLine>;
  private onFall: (() => void) | undefined;

  constructor(name: string, claim: (onFall: () => void) => InputLine) {
    this.line = new ReopeningDevice(name, () => claim(() => this.onFall?.()));
  }

  open(): void {
    this.line.open();
  }

  get(): Bit {
    return this.line.use((line) => line.read());
  }

  watch(onFall: (() => void) | undefined): boolean {
    this.onFall = onFall;
    return onFall !== undefined && this.line.use((line) => line.hasEdges);
  }

  release(): void {
    this.line.release();
  }
}

/** Hands out one controller's lines, each to one holder. The controller is looked up at each claim, as it may come late. */
export class Pins {
  /** `spiBus` is the SPI bus in use, whose own pins are never handed out. */
  constructor(
    private readonly findController: () => Controller,
    private readonly spiBus?: number,
  ) {}

  output(offset: number, role: string, level: Bit): OutputPin {
    return new OutputPin(`GPIO ${offset} (${role})`, level, (now) =>
      this.claim(offset, role, (controller) => controller.output(offset, now)),
    );
  }

  twoWay(offset: number, role: string): TwoWayPin {
    return new TwoWayPin(`GPIO ${offset} (${role})`, () =>
      this.claim(offset, role, (controller) => controller.twoWay(offset)),
    );
  }

  input(offset: number, role: string): InputPin {
    return new InputPin(`GPIO ${offset} (${role})`, (onFall) =>
      this.claim(offset, role, (controller) => controller.input(offset, onFall)),
    );
  }

  private claim<Line extends { close(): void }>(
    offset: number,
    role: string,
    open: (controller: Controller) => Line,
  ): Line {
    const controller = this.findController();
    if (offset >= controller.lineCount)
      throw refusal(
        'BAD_SETTING',
        `The pin for ${role}`,
        offset,
        `0 to ${controller.lineCount - 1} on ${controller.label}`,
      );
    const key = `${controller.label}:${offset}`;
    const spiRole =
      this.spiBus === undefined ? undefined : spiPinsOf(controller.label, this.spiBus).get(offset);
    const holder = spiRole ?? holders.get(key);
    if (holder !== undefined) throw gpioConflict(offset, holder, role);
    const line = open(controller);
    holders.set(key, role);
    const close = (): void => {
      holders.delete(key);
      line.close();
    };
    return { ...line, close };
  }
}
