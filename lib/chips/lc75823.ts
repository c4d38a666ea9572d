import type { ChipModel } from '../model/chip';
import type { Addressing } from '../model/facts';
import { isBlanked } from '../model/state';
import { frameProtocol } from '../protocols/ccb';
import { COM1_FIRST } from '../protocols/ccb/addressing';
import { controlField, displayBits, zeroBits } from '../protocols/ccb/spec';
import { range } from '../values/basic';

// Sanyo LC75823, also made as PT6523 and SC75823. The frame and the limits are those of Silan's
// SC75823 datasheet, revision 1.2.

const COMMONS = 3;

/** Sn on COMc is D(3n + 1 − c), so within each pin the commons run backwards. */
const addressing: Addressing = {
  hasDNumbers: true,
  indexOf: ({ pin, common }) => COM1_FIRST.indexOf({ pin, common: COMMONS - 1 - common }, COMMONS),
  crossingAt(index) {
    const { pin, common } = COM1_FIRST.crossingAt(index, COMMONS);
    return { pin, common: COMMONS - 1 - common };
  },
};

export const LC75823: ChipModel<'LC75823', 'PT6523' | 'SC75823'> = {
  name: 'LC75823',
  aliases: ['PT6523', 'SC75823'],
  maker: 'Sanyo',
  family: 'LC75823',
  pinNames: { supply: 'VDD', clock: 'CL', data: 'DI' },
  datasheet: 'second-source',
  isUndefinedAtPowerOn: true,
  oscillatorPin: 'OSC',
  pinPrefix: 'S',
  firstCommon: 1,
  segmentPins: range(1, 52),
  commons: [COMMONS],
  biases: [3, 2],
  displayBits: 156,
  addressing,
  supplyVolts: { min: 4.5, max: 6 },
  inputHighVolts: () => 4,
  maxClockHz: 5_000_000,
  protocol: frameProtocol({
    enablePin: 'CE',
    inhibitPin: 'INH',
    code: 0x41,
    frames: [
      [
        displayBits(1, 156),
        controlField('DR'),
        controlField('SC'),
        controlField('BU'),
        zeroBits(1),
      ],
    ],
    wholeSetWithinMs: 30,
    // DR is the other way round from that of every related part.
    fieldsFor: ({ bias }, controls) => ({
      DR: bias === 3,
      SC: isBlanked(controls),
      BU: controls.mode === 'standby',
    }),
    behaviourOf: ({ SC, BU }) => ({
      commons: COMMONS,
      isLit: SC === 0 && BU === 0,
      isAsleep: BU === 1,
    }),
  }),
};
