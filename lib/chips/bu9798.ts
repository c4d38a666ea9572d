import { range } from '../values';
import type { CommandModel, PortSpec } from './model';

/** `operands` is the number of bytes after the opcode; 'rest' takes every byte until CSB rises. */
export const COMMANDS = {
  MODESET: { opcode: 0x81, operands: 1 },
  DISCTL: { opcode: 0x82, operands: 1 },
  ADSET: { opcode: 0x83, operands: 1 },
  BLKSET: { opcode: 0x84, operands: 1 },
  BLKADSET: { opcode: 0x87, operands: 1 },
  OUTSET1: { opcode: 0x88, operands: 1 },
  OUTSET2: { opcode: 0x89, operands: 1 },
  PWM1SET: { opcode: 0x8a, operands: 2 },
  PWM2SET: { opcode: 0x8b, operands: 2 },
  APOFF: { opcode: 0x90, operands: 0 },
  APON: { opcode: 0x91, operands: 0 },
  SWRST: { opcode: 0x92, operands: 0 },
  NORON: { opcode: 0x93, operands: 0 },
  OSCSET: { opcode: 0x98, operands: 1 },
  REGSET: { opcode: 0x99, operands: 1 },
  GPOSET: { opcode: 0x9a, operands: 'rest' },
  RAMWR: { opcode: 0xa0, operands: 'rest' },
  BLKWR: { opcode: 0xc0, operands: 'rest' },
} as const;

export type CommandName = keyof typeof COMMANDS;

/** 49 segment pins and the dummy address 31h, after which the address returns to 0. */
export const RAM_NIBBLES = 50;
/** By MODESET's current code. */
export const DRIVE_CURRENTS = ['save1', 'save2', 'normal', 'high'] as const;

/** SWRST may come no sooner than this after CSB has risen. */
export const RESET_DELAY_MS = 1;
/** Display off takes effect at the end of a frame, and the slowest frame is this long. */
export const LONGEST_FRAME_MS = 45;

const gpos: PortSpec[] = range(1, 31).map((number) => ({
  name: `GPO${number}`,
  pin: 46 - number,
  bank: 'GPO',
  number,
  modes: ['gpo'],
}));

export const BU9798KV: CommandModel = {
  protocol: 'commands',
  enableLine: { name: 'CSB', idleLevel: 1 },
  name: 'BU9798KV',
  family: 'BU9798',
  pinPrefix: 'SEG',
  firstCommon: 0,
  segmentPins: range(0, 48),
  displayBits: 196,
  dutyCodes: [4, 3, 1],
  biases: [3],
  hasInhibit: true,
  maxClockHz: 4_000_000,
  supplyVolts: { min: 3.3, max: 5.5 },
  oscillatorHz: 20_480,
  externalClockHz: { min: 1, max: 4_000_000 },
  ports: [
    { name: 'LED1', pin: 48, bank: 'LED', number: 1, modes: ['pwm', 'gpo'], generator: 1 },
    { name: 'LED2', pin: 47, bank: 'LED', number: 2, modes: ['pwm', 'gpo'], generator: 2 },
    { name: 'LED3', pin: 46, bank: 'LED', number: 3, modes: ['pwm', 'gpo'], generator: 2 },
    { name: 'PWMOUT', bank: 'PWMOUT', number: 1, modes: ['pwm', 'gpo'], generator: 2 },
    ...gpos,
  ],
  frameDivisors: { 4: [160, 240, 320, 400], 3: [156, 237, 315, 393], 1: [160, 320, 428, 640] },
  regulatorVolts: [5.0, 4.6, 4.5, 4.4, 3.4, 3.3, 3.2],
  blinkRatesHz: [1.6, 2.0, 2.6, 4.0],
};

export const BU9798GUW: CommandModel = { ...BU9798KV, name: 'BU9798GUW' };
