import { sameBytes } from '../../base/bits';
import type { ChipSettings, Encoder } from '../../model/chip';
import type { ChipState, Controls, Scope, Step } from '../../model/state';
import { cheapestRuns, runData } from '../ram-runs';
import { type Command, packWindows, toCommand } from './codec';
import type { CommandChipSpec, CommandName, RamCommand, RegisterName } from './spec';

/**
 * A new run costs three bytes (ADSET, its address and RAMWR), and a byte holds two addresses. So writing
 * through a gap of up to six never costs more, and writing through a wider one never costs less.
 */
const WIDEST_GAP_TO_BRIDGE = 6;

const PORT_COMMANDS: readonly CommandName[] = ['OSCSET', 'PWM1SET', 'PWM2SET', 'GPOSET'];

/** The display RAM or the blink RAM: the commands that write it, and what it was last sent. */
interface Ram {
  setAddress: RegisterName;
  write: RamCommand;
  sent: Uint8Array;
}

/** Every register, in the order sent. MODESET stands apart because it goes after the RAM. */
interface Registers {
  controls: Controls;
  chipSettings: ChipSettings;
  settings: readonly Command[];
  mode: Command;
}

function changedSettings(wanted: Registers, before: Registers): Command[] {
  return wanted.settings.flatMap(({ name, operands }, index) => {
    const earlier = before.settings[index];
    const lastChanged = operands.findLastIndex((byte, at) => byte !== earlier.operands[at]);
    if (name === earlier.name && lastChanged < 0) return [];
    // GPOSET takes effect byte by byte, so the bytes after the last changed one can be left off.
    return [{ name, operands: name === 'GPOSET' ? operands.slice(0, lastChanged + 1) : operands }];
  });
}

const isRegulator = ({ name }: Command): boolean => name === 'REGSET';
const isDisplayOn = ({ mode }: Controls): boolean => mode !== 'standby';

/** Turns the wanted state into commands, and remembers what was sent. */
export class CommandEncoder implements Encoder {
  private readonly displayRam: Ram;
  private readonly blinkRam: Ram;
  private sent: Registers | undefined;

  constructor(
    private readonly spec: CommandChipSpec,
    private settings: ChipSettings,
  ) {
    const { addresses } = settings.space;
    this.displayRam = { setAddress: 'ADSET', write: 'RAMWR', sent: addresses.blankPicture() };
    this.blinkRam = { setAddress: 'BLKADSET', write: 'BLKWR', sent: addresses.blankPicture() };
  }

  reconfigure(settings: ChipSettings): void {
    this.settings = settings;
  }

  encode(state: ChipState, scope: Scope): Step[] {
    const wanted = this.registersFor(state.controls);
    const before = this.sent ?? wanted;
    const changed = wanted === before ? [] : changedSettings(wanted, before);
    const modeChanges = wanted.mode.operands[0] !== before.mode.operands[0];
    const hasChanges = (): boolean =>
      modeChanges || changed.length > 0 || this.ramDiffersFrom(state);
    const isWhole = scope !== 'changes' || (!this.settings.partialWrites && hasChanges());
    // A refresh repeats the regulator's value, which is no change.
    const regulatorMayMove = scope === 'recover' || changed.some(isRegulator);

    const contents = isWhole ? [...wanted.settings] : changed;
    this.addRamWrites(contents, this.displayRam, state.segments, isWhole);
    this.addRamWrites(contents, this.blinkRam, state.blinking, isWhole);
    this.sent = wanted;
    if (scope === 'start') return this.startUp(wanted, contents);
    if (regulatorMayMove) return this.withDisplayOff(wanted, contents);
    if (isWhole || modeChanges) contents.push(wanted.mode);
    return packWindows(this.spec, contents);
  }

  encodeStop(state: ChipState, scope: Scope): Step[] {
    const levels = this.registersFor(state.controls).settings.filter(({ name }) =>
      PORT_COMMANDS.includes(name),
    );
    return [...packWindows(this.spec, levels), ...this.encode(state, scope)];
  }

  private startUp(wanted: Registers, contents: readonly Command[]): Step[] {
    const reset: Command = { name: 'SWRST', operands: [] };
    const ending = isDisplayOn(wanted.controls) ? [wanted.mode] : [];
    return [
      { pauseMs: this.spec.resetDelayMs },
      ...packWindows(this.spec, [reset, this.modeCommand(false), ...contents, ...ending]),
    ];
  }

  /** The regulator may change only once the display is off, which takes until the end of a frame. */
  private withDisplayOff(wanted: Registers, contents: readonly Command[]): Step[] {
    const ending = isDisplayOn(wanted.controls) ? [wanted.mode] : [];
    return [
      ...packWindows(this.spec, [
        this.modeCommand(false),
        ...contents.filter((each) => !isRegulator(each)),
      ]),
      { pauseMs: this.spec.longestFrameMs },
      ...packWindows(this.spec, [...wanted.settings.filter(isRegulator), ...ending]),
    ];
  }

  private modeCommand(on: boolean): Command {
    return toCommand(this.spec, ['MODESET', { ...this.spec.modeFor(this.settings), on }]);
  }

  private registersFor(controls: Controls): Registers {
    const { spec, sent, settings: chipSettings } = this;
    if (sent?.controls === controls && sent.chipSettings === chipSettings) return sent;
    const settings = spec
      .settingsFor(chipSettings, controls)
      .map((setting) => toCommand(spec, setting));
    return { controls, chipSettings, settings, mode: this.modeCommand(isDisplayOn(controls)) };
  }

  private ramDiffersFrom({ segments, blinking }: ChipState): boolean {
    return !sameBytes(segments, this.displayRam.sent) || !sameBytes(blinking, this.blinkRam.sent);
  }

  private addRamWrites(
    commands: Command[],
    { setAddress, write, sent }: Ram,
    picture: Uint8Array,
    isWhole: boolean,
  ): void {
    if (!isWhole && sameBytes(sent, picture)) return;
    const { ramNibbles } = this.spec;
    const runs = isWhole
      ? [{ firstAddress: 0, lastAddress: ramNibbles - 1 }]
      : cheapestRuns(sent, picture, ramNibbles, WIDEST_GAP_TO_BRIDGE);
    for (const run of runs) {
      commands.push(
        { name: setAddress, operands: [run.firstAddress] },
        { name: write, operands: runData(picture, ramNibbles, run) },
      );
    }
    sent.set(picture);
  }
}
