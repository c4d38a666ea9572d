import { sameBytes } from '../bits';
import { type CommandName, DRIVE_CURRENTS, LONGEST_FRAME_MS, RESET_DELAY_MS } from './bu9798';
import { type Command, command, packWindows } from './command-codec';
import type { CommandModel } from './model';
import { portsTaken, stopsInStandby } from './port-settings';
import { cheapestRuns, runData, WHOLE_RAM } from './ram-runs';
import type { ChipSettings } from './settings';
import {
  type ChipState,
  type Controls,
  dutyOf,
  type Encoder,
  pwmWidth,
  type Scope,
  type Step,
} from './state';

const DISPLAY_ON = 0x08;
/** Fully on at either resolution, since eight-bit PWM ignores the upper bits. */
const FULL_WIDTH = 0xfff;
const PORT_COMMANDS: readonly CommandName[] = ['OSCSET', 'PWM1SET', 'PWM2SET', 'GPOSET'];
const PIXEL_COMMANDS = { on: 'NORON', standby: 'NORON', off: 'APOFF', test: 'APON' } as const;

/** The display RAM or the blink RAM: the commands that write it, and what it was last sent. */
interface Ram {
  setAddress: CommandName;
  write: CommandName;
  sent: Uint8Array;
}

/** Every register, in the order sent. MODESET stands apart because it goes after the RAM. */
interface Registers {
  settings: readonly Command[];
  regulator: number;
  mode: number;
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

function writeRam(
  commands: Command[],
  { setAddress, write, sent }: Ram,
  picture: Uint8Array,
  isWhole: boolean,
): void {
  if (!isWhole && sameBytes(sent, picture)) return;
  for (const run of isWhole ? WHOLE_RAM : cheapestRuns(sent, picture)) {
    commands.push(command(setAddress, run.firstAddress), {
      name: write,
      operands: runData(picture, run),
    });
  }
  sent.set(picture);
}

/** Encodes for the BU9798. */
export class CommandEncoder implements Encoder {
  private readonly displayRam: Ram;
  private readonly blinkRam: Ram;
  private sent: Registers | undefined;
  private controls: Controls | undefined;

  constructor(
    private readonly model: CommandModel,
    private settings: ChipSettings,
  ) {
    const { addresses } = settings.space;
    this.displayRam = { setAddress: 'ADSET', write: 'RAMWR', sent: addresses.blankPicture() };
    this.blinkRam = { setAddress: 'BLKADSET', write: 'BLKWR', sent: addresses.blankPicture() };
  }

  reconfigure(settings: ChipSettings): void {
    this.settings = settings;
    this.controls = undefined;
  }

  encode(state: ChipState, scope: Scope): Step[] {
    const before = this.sent;
    const wanted =
      before && state.controls === this.controls ? before : this.registers(state.controls);
    const isWhole =
      !before ||
      scope !== 'changes' ||
      (!this.settings.partialWrites && this.differs(state, wanted, before));
    const contents: Command[] = [];
    if (isWhole) contents.push(...wanted.settings);
    else if (wanted !== before) contents.push(...changedSettings(wanted, before));
    writeRam(contents, this.displayRam, state.segments, isWhole);
    writeRam(contents, this.blinkRam, state.blinking, isWhole);
    this.sent = wanted;
    this.controls = state.controls;

    // A refresh repeats the regulator's value, which is no change.
    const regulatorMayMove =
      !before || scope === 'recover' || wanted.regulator !== before.regulator;
    if (scope !== 'start' && !regulatorMayMove) {
      if (isWhole || wanted.mode !== before.mode) contents.push(command('MODESET', wanted.mode));
      return packWindows(contents);
    }
    // The regulator may only change with the display off.
    const displayOff = command('MODESET', wanted.mode & ~DISPLAY_ON);
    const displayOn = wanted.mode & DISPLAY_ON ? [command('MODESET', wanted.mode)] : [];
    if (scope === 'start') {
      return [
        { pauseMs: RESET_DELAY_MS },
        ...packWindows([command('SWRST'), displayOff, ...contents, ...displayOn]),
      ];
    }
    return [
      ...packWindows([displayOff, ...contents.filter(({ name }) => name !== 'REGSET')]),
      { pauseMs: LONGEST_FRAME_MS },
      ...packWindows([command('REGSET', wanted.regulator), ...displayOn]),
    ];
  }

  encodeStop(state: ChipState, scope: Scope): Step[] {
    const levels = this.registers(state.controls).settings.filter(({ name }) =>
      PORT_COMMANDS.includes(name),
    );
    return [...packWindows(levels), ...this.encode(state, scope)];
  }

  private differs(state: ChipState, wanted: Registers, before: Registers): boolean {
    return (
      wanted.mode !== before.mode ||
      changedSettings(wanted, before).length > 0 ||
      !sameBytes(state.segments, this.displayRam.sent) ||
      !sameBytes(state.blinking, this.blinkRam.sent)
    );
  }

  private registers(controls: Controls): Registers {
    const { mode, contrastStep } = controls;
    const { model, settings } = this;
    const isAwake = mode !== 'standby';
    const maxWidth = 2 ** settings.pwmBits - 1;
    const widths = { 1: 0, 2: 0 };
    const gpoLevels = [0, 0, 0, 0];
    for (const port of settings.ports) {
      const { generator, number } = port.spec;
      const duty = dutyOf(controls, port);
      if (duty === 0) continue;
      if (!generator) gpoLevels[(number - 1) >> 3] |= 1 << ((number - 1) & 7);
      else if (!stopsInStandby(settings.ports, port)) widths[generator] = FULL_WIDTH;
      else if (isAwake) widths[generator] = pwmWidth(duty, maxWidth, maxWidth);
    }
    // With generation off, bit 0 would turn CLKIN into a PWM input, so the two bits go together.
    const generatesPwm = isAwake
      ? settings.ports.some(({ spec }) => spec.generator)
      : widths[1] + widths[2] > 0;
    const oscillator = generatesPwm ? 2 | Number(settings.externalClockHz !== undefined) : 0;

    return {
      settings: [
        command(
          'DISCTL',
          (model.dutyCodes.indexOf(settings.commons) << 2) | settings.frameRateCode,
        ),
        command('REGSET', contrastStep),
        command('BLKSET', 4 + model.blinkRatesHz.indexOf(settings.blinkRateHz)),
        command(PIXEL_COMMANDS[mode]),
        command('OSCSET', oscillator),
        command('PWM1SET', widths[1] >> 6, widths[1] & 0x3f),
        command('PWM2SET', widths[2] >> 6, widths[2] & 0x3f),
        command(
          'OUTSET2',
          (Number(settings.pwmBits === 8) << 2) | portsTaken(settings.ports, 'LED'),
        ),
        // Levels before the count, so that no GPO starts on a stale level.
        command('GPOSET', ...gpoLevels),
        command('OUTSET1', portsTaken(settings.ports, 'GPO')),
      ],
      regulator: contrastStep,
      mode:
        (isAwake ? DISPLAY_ON : 0) |
        (Number(settings.inversion === 'line') << 2) |
        DRIVE_CURRENTS.indexOf(settings.driveCurrent),
    };
  }
}
