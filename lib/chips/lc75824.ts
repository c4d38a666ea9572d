import type { ChipModel } from '../model/chip';
import { portsTaken } from '../model/port-settings';
import { isBlanked } from '../model/state';
import { frameProtocol } from '../protocols/ccb';
import { COM1_FIRST } from '../protocols/ccb/addressing';
import { controlField, displayBits, zeroBits } from '../protocols/ccb/spec';
import { range } from '../values/basic';

// Sanyo LC75824, also made as PT6524. The frames and the limits are those of Sanyo's datasheet No. 5252.

const COMMONS = 4;

export const LC75824: ChipModel<'LC75824', 'PT6524'> = {
  name: 'LC75824',
  aliases: ['PT6524'],
  maker: 'Sanyo',
  family: 'LC75824',
  pinNames: { supply: 'VDD', clock: 'CL', data: 'DI' },
  isUndefinedAtPowerOn: true,
  oscillatorPin: 'OSC',
  pinPrefix: 'S',
  firstCommon: 1,
  segmentPins: range(1, 51),
  commons: [COMMONS],
  biases: [3, 2],
  displayBits: 204,
  addressing: COM1_FIRST,
  supplyVolts: { min: 3, max: 6 },
  inputHighVolts: (vdd) => 0.8 * vdd,
  maxClockHz: 3_125_000,
  ports: range(1, 12).map((number) => ({
    name: `P${number}`,
    pin: number,
    bank: 'P',
    number,
    modes: ['gpo'],
  })),
  driveCurrents: ['save1', 'normal'],
  protocol: frameProtocol({
    enablePin: 'CE',
    inhibitPin: 'INH',
    code: 0x41,
    frames: [
      [
        displayBits(1, 52),
        zeroBits(2),
        controlField('CU'),
        controlField('P', 4),
        controlField('DR'),
        controlField('SC'),
        controlField('BU'),
      ],
      [displayBits(53, 104), zeroBits(10)],
      [displayBits(105, 156), zeroBits(10)],
      [displayBits(157, 204), zeroBits(14)],
    ],
    wholeSetWithinMs: 30,
    fieldsFor: ({ driveCurrent, ports, bias }, controls) => ({
      CU: driveCurrent === 'save1',
      P: portsTaken(ports, 'P'),
      DR: bias === 2,
      SC: isBlanked(controls),
      BU: controls.mode === 'standby',
    }),
    behaviourOf: ({ P, SC, BU }) => ({
      commons: COMMONS,
      isLit: SC === 0 && BU === 0,
      isAsleep: BU === 1,
      ports: range(1, P).map(() => 'display bit'),
    }),
  }),
};
