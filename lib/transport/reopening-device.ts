import { deviceFailed } from './faults';

/** A device that is opened when first needed, and opened afresh after it has failed. */
export class ReopeningDevice<T extends { close(): void }> {
  private device: T | undefined;

  constructor(
    private readonly name: string,
    private readonly acquire: () => T,
  ) {}

  use<Result>(action: (device: T) => Result): Result {
    try {
      this.device ??= this.acquire();
      return action(this.device);
    } catch (error) {
      this.release();
      throw deviceFailed(this.name, error);
    }
  }

  open(): void {
    this.use(() => undefined);
  }

  release(): void {
    const { device } = this;
    this.device = undefined;
    try {
      device?.close();
    } catch {
      // A device that has gone cannot be closed, and has nothing left to release.
    }
  }
}
