import { Alarm } from '../../base/clock';
import { LcdError } from '../../base/errors';
import { type SelfTestResult, untestedResult } from '../../model/self-test';
import { deviceFailed } from '../../transport/faults';
import type { Connection } from './connection';
import type { Wanted } from './wanted';

interface Run {
  nextStep: Alarm;
  unlockPorts(): void;
  resolve(result: SelfTestResult): void;
  reject(error: LcdError): void;
}

/** Lends the chip to its protocol's self-test. The panel's content carries on underneath. */
export class SelfTest {
  private run: Run | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly wanted: Wanted,
  ) {}

  /** `lockPorts` throws if the ports forbid a test, and returns the function that unlocks them. */
  start(lockPorts: () => () => void): Promise<SelfTestResult> {
    return new Promise((resolve, reject) => {
      const { channel } = this.connection;
      const { settings, controls } = this.wanted;
      const { clock } = channel.bus;
      if (this.run) throw new LcdError('SELF_TEST', 'A self-test is running already.');
      const bench = { channel, clock, settings, contrastStep: controls.contrastStep };
      const steps = settings.keys.length > 0 && channel.protocol.selfTest?.(bench);
      if (!steps) return resolve(untestedResult('noKeys'));
      const run = { nextStep: new Alarm(clock), unlockPorts: lockPorts(), resolve, reject };
      this.run = run;
      // The chip's lines are open once something has been written.
      this.wanted.flush((fault) => {
        if (this.run !== run) return;
        if (fault) return this.cancel(fault);
        this.connection.lend();
        this.step(run, steps);
      });
    });
  }

  /** Gives the chip back at once, and fails the test that is running, if any. */
  cancel(error: LcdError): void {
    const { run } = this;
    this.end(false);
    run?.reject(error);
  }

  private step(run: Run, steps: Iterator<number, SelfTestResult>): void {
    let next: IteratorResult<number, SelfTestResult>;
    try {
      next = steps.next();
    } catch (error) {
      this.cancel(deviceFailed('The bus', error));
      return this.connection.driver.fail(error);
    }
    if (!next.done) return run.nextStep.set(next.value, () => this.step(run, steps));
    const result = next.value;
    this.end(result.ok);
    this.wanted.flush((fault) => (fault ? run.reject(fault) : run.resolve(result)));
  }

  private end(hasPassed: boolean): void {
    if (!this.run) return;
    this.run.nextStep.cancel();
    this.run.unlockPorts();
    this.run = undefined;
    this.connection.takeBack(hasPassed);
  }
}
