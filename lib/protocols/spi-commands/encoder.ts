import { sameBytes } from '../../base/bits';
import type { ChipSettings, Encoder } from '../../model/chip';
import type { ChipState, Controls, Scope, Step } from '../../model/state';
import { cheapestRuns, runData } from '../ram-runs';
import { type Command, packWindows, toCommand } from './codec';
import {
  type CommandChipSpec,
  type CommandName,
  LONGEST_PAUSE_MS,
  type RamCommand,
  type RegisterName,
} from './spec';

/**
 * A new run costs three bytes (ADSET, its address and RAMWR), and a byte holds two addresses. So writing
 * through a gap of up to six never costs more, and writing through a wider one never costs less.
 */
const WIDEST_GAP_TO_BRIDGE = 6;

const PORT_COMMANDS: readonly CommandName[] = ['OSCSET', 'PWM1SET', 'PWM2SET', 'GPOSET'];
/** What must not wait for the generator's last period: the blank glass, and every port's level. */
const BEFORE_STOPPING: readonly CommandName[] = ['APOFF', 'PWM1SET', 'PWM2SET', 'GPOSET'];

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
  modeOff: Command;
  isDisplayOn: boolean;
  isGenerating: boolean;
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
const isGeneratorSwitch = ({ name }: Command): boolean => name === 'OSCSET';

/** The datasheet does not say which common's bit static drive uses, so each pin gets all four. */
function onAllCommons(picture: Uint8Array): Uint8Array {
  return picture.map((byte) => ((byte & 0x88) >> 3) * 0x0f);
}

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
    const segments = this.asRam(state.segments);
    const blinking = this.asRam(state.blinking);
    const hasChanges = (): boolean =>
      modeChanges || changed.length > 0 || this.ramDiffersFrom(segments, blinking);
    const isWhole = scope !== 'changes' || (!this.settings.partialWrites && hasChanges());
    // A refresh repeats the regulator's value, which is no change.
    const regulatorMayMove = scope === 'recover' || changed.some(isRegulator);

    const contents = isWhole ? [...wanted.settings] : changed;
    this.addRamWrites(contents, this.displayRam, segments, isWhole);
    this.addRamWrites(contents, this.blinkRam, blinking, isWhole);
    this.sent = wanted;
    if (scope === 'start') return this.startUp(wanted, contents);
    if (regulatorMayMove)
      return [
        ...this.beforeStopping(wanted, before, scope),
        ...this.withDisplayOff(wanted, contents),
      ];
    if (isWhole || modeChanges) contents.push(wanted.mode);
    const windows = packWindows(this.spec, contents);
    if (wanted === before) return windows;
    return [...this.beforeStopping(wanted, before, scope), ...windows];
  }

  encodeStop(state: ChipState, scope: Scope): Step[] {
    const { settings, isGenerating } = this.registersFor(state.controls);
    const levels = settings
      .filter(({ name }) => PORT_COMMANDS.includes(name))
      .filter((command) => isGenerating || !isGeneratorSwitch(command));
    return [...packWindows(this.spec, levels), ...this.encode(state, scope)];
  }

  /** A stopped generator may freeze at any level, so the widths go to 0 a period ahead of it. */
  private beforeStopping(wanted: Registers, before: Registers, scope: Scope): Step[] {
    const hasGenerator = before.chipSettings.ports.some(({ spec }) => spec.generator);
    // After a failed write, the command that stopped it may never have arrived.
    const mayBeGenerating = before.isGenerating || (scope === 'recover' && hasGenerator);
    if (wanted.isGenerating || !mayBeGenerating) return [];
    const levels = wanted.settings.filter(({ name }) => BEFORE_STOPPING.includes(name));
    const pauseMs = Math.min(this.spec.pwmPeriodMs(before.chipSettings), LONGEST_PAUSE_MS);
    return [...packWindows(this.spec, levels), { pauseMs: Math.ceil(pauseMs) }];
  }

  private startUp(wanted: Registers, contents: readonly Command[]): Step[] {
    const reset: Command = { name: 'SWRST', operands: [] };
    const ending = wanted.isDisplayOn ? [wanted.mode] : [];
    return [
      { pauseMs: this.spec.resetDelayMs },
      ...packWindows(this.spec, [reset, wanted.modeOff, ...contents, ...ending]),
    ];
  }

  /** The regulator may change only once the display is off, which takes until the end of a frame. */
  private withDisplayOff(wanted: Registers, contents: readonly Command[]): Step[] {
    const ending = wanted.isDisplayOn ? [wanted.mode] : [];
    return [
      ...packWindows(this.spec, [wanted.modeOff, ...contents.filter((each) => !isRegulator(each))]),
      { pauseMs: this.spec.longestFrameMs },
      ...packWindows(this.spec, [...wanted.settings.filter(isRegulator), ...ending]),
    ];
  }

  private registersFor(controls: Controls): Registers {
    const { spec, sent, settings: chipSettings } = this;
    if (sent?.controls === controls && sent.chipSettings === chipSettings) return sent;
    const settings = spec.settingsFor(chipSettings, controls);
    const mode = spec.modeFor(chipSettings, controls);
    return {
      controls,
      chipSettings,
      settings: settings.map((setting) => toCommand(spec, setting)),
      mode: toCommand(spec, ['MODESET', mode]),
      modeOff: toCommand(spec, ['MODESET', { ...mode, on: false }]),
      isDisplayOn: Boolean(mode.on),
      isGenerating: settings.some(([name, fields]) => name === 'OSCSET' && fields.generates),
    };
  }

  private asRam(picture: Uint8Array): Uint8Array {
    return this.settings.commons === 1 ? onAllCommons(picture) : picture;
  }

  private ramDiffersFrom(segments: Uint8Array, blinking: Uint8Array): boolean {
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
