import { sameBytes } from '../../base/bits';
import type { ChipSettings, Encoder } from '../../model/chip';
import { DRIVE_CURRENTS } from '../../model/facts';
import type { ChipState, PowerMode, Scope, Step } from '../../model/state';
import { cheapestRuns, type Run, runData } from '../ram-runs';
import { LAST_ADSET_ADDRESS, packCommand } from './codec';
import type { I2cChipSpec } from './spec';

/**
 * A new run costs two bytes (the I²C address and ADSET), and a byte holds two addresses. So writing
 * through a gap of up to four never costs more.
 */
const WIDEST_GAP_TO_BRIDGE = 4;

const RESET = packCommand('ICSET', { upperAddresses: false, reset: true, externalClock: false });
/** It selects the internal clock, and the addresses that ADSET reaches by itself. */
const OPERATE = packCommand('ICSET', { upperAddresses: false, reset: false, externalClock: false });
const DISPLAY_OFF = packCommand('MODESET', { on: false, halfBias: false });
/** The chip can blink only the whole glass, so fields blink in software. */
const NO_BLINKING = packCommand('BLKCTL', { rate: 0 });

/** Every register, in the order of the datasheet's "Dispon sequence". */
function registerCommands(settings: ChipSettings, mode: PowerMode): Uint8Array {
  return Uint8Array.of(
    OPERATE,
    packCommand('DISCTL', {
      rate: settings.frameRateCode,
      frameInversion: settings.inversion === 'frame',
      current: DRIVE_CURRENTS.indexOf(settings.driveCurrent),
    }),
    NO_BLINKING,
    packCommand('APCTL', { allOn: mode === 'test', allOff: mode === 'off' }),
    packCommand('MODESET', { on: mode !== 'standby', halfBias: settings.bias === 2 }),
  );
}

/** The same addresses, in runs that start where ADSET reaches and never pass the RAM's end. */
function withoutWrapping({ firstAddress, lastAddress }: Run, ramNibbles: number): Run[] {
  if (lastAddress >= ramNibbles)
    return [
      { firstAddress: 0, lastAddress: lastAddress - ramNibbles },
      ...withoutWrapping({ firstAddress, lastAddress: ramNibbles - 1 }, ramNibbles),
    ];
  const reachable = Math.min(firstAddress, LAST_ADSET_ADDRESS);
  // Bytes hold two addresses, so only a run from an even one can stop at the very end.
  const spillsOver = lastAddress === ramNibbles - 1 && reachable % 2 === 1;
  return [{ firstAddress: spillsOver ? reachable - 1 : reachable, lastAddress }];
}

/** Turns the wanted state into I²C transfers, and remembers what was sent. */
export class I2cEncoder implements Encoder {
  private readonly sentRam: Uint8Array;
  private sent: { settings: ChipSettings; mode: PowerMode; registers: Uint8Array } | undefined;
  /** Whether the chip's address has counted beyond ADSET's reach since the last ICSET. */
  private mayBeInUpperAddresses = false;

  constructor(
    private readonly spec: I2cChipSpec,
    private settings: ChipSettings,
  ) {
    this.sentRam = settings.space.addresses.blankPicture();
  }

  reconfigure(settings: ChipSettings): void {
    this.settings = settings;
  }

  encode({ segments, controls: { mode } }: ChipState, scope: Scope): Step[] {
    const { settings, sent } = this;
    const isAsBefore = sent?.settings === settings && sent.mode === mode;
    const registers = isAsBefore ? sent.registers : registerCommands(settings, mode);
    if (!isAsBefore) this.sent = { settings, mode, registers };

    // A chip that has not answered may have had no power, and then it needs its reset.
    if (scope === 'start' || scope === 'recover')
      return this.everything([RESET, DISPLAY_OFF], segments, registers);
    // The registers switch the display on, so they never go without the RAM: after a dip in the
    // supply that nobody noticed, it holds noise.
    const registersChange = !sent || !sameBytes(registers, sent.registers);
    if (scope === 'refresh' || registersChange)
      return this.everything([OPERATE], segments, registers);
    if (sameBytes(segments, this.sentRam)) return [];
    if (!settings.partialWrites) return this.everything([OPERATE], segments, registers);
    return this.changedRam(segments);
  }

  /** These parts have no ports. */
  encodeStop(state: ChipState, scope: Scope): Step[] {
    return this.encode(state, scope);
  }

  private everything(opening: number[], picture: Uint8Array, registers: Uint8Array): Step[] {
    const wholeRam = { firstAddress: 0, lastAddress: this.spec.ramNibbles - 1 };
    this.sentRam.set(picture);
    this.mayBeInUpperAddresses = false;
    return [this.ramWrite(opening, picture, wholeRam), registers];
  }

  private changedRam(picture: Uint8Array): Step[] {
    const { ramNibbles, wrapsAround } = this.spec;
    let runs = cheapestRuns(this.sentRam, picture, ramNibbles, WIDEST_GAP_TO_BRIDGE);
    if (!wrapsAround) runs = runs.flatMap((run) => withoutWrapping(run, ramNibbles));
    this.sentRam.set(picture);
    return runs.map((run) => {
      const opening = this.mayBeInUpperAddresses ? [OPERATE] : [];
      // The address ends up to two beyond the run, since the last byte may carry a neighbour.
      this.mayBeInUpperAddresses = run.lastAddress + 2 > LAST_ADSET_ADDRESS && !wrapsAround;
      return this.ramWrite(opening, picture, run);
    });
  }

  private ramWrite(opening: readonly number[], picture: Uint8Array, run: Run): Uint8Array {
    const data = runData(picture, this.spec.ramNibbles, run);
    return new Uint8Array([...opening, run.firstAddress, ...data]);
  }
}
