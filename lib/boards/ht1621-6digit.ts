import { presetGlass } from '../glass/presets';
import type { Board } from '../model/board';

// The module that is marked PDC-6X1. The pins of its glass are on SEG0 to SEG11, in order.

const CHIP = { model: 'HT1621', commons: 4 } as const;

export const HT1621_6DIGIT: Board<'ht1621-6digit'> = {
  name: 'ht1621-6digit',
  title: 'HT1621 LCD module (6 digits and a battery)',
  settings: () => ({ ...CHIP, vdd: 3.3, glass: presetGlass('ht1621-6digit-battery', CHIP) }),
  header: [
    { label: 'CS', signal: 'enablePin' },
    { label: 'WR', signal: 'clock' },
    { label: 'Data', signal: 'data' },
    { label: 'Gnd', signal: 'ground' },
    { label: 'Vcc', signal: 'supply' },
    { label: 'Led+', signal: 'unused' },
  ],
  suggested: { transport: 'spi' },
  warnings: [
    'Connect Vcc to 3.3 V. On 5 V the chip needs 4 V on its inputs, which a Raspberry Pi cannot give, and it pulls the three signal wires up towards 5 V.',
    'The module is sold for 3.3 V and for 5 V. Buy the one for 3.3 V, since the other may be faint.',
    'Leave Led+ unconnected. As sold, the backlight is tied to Vcc and is always on.',
    'SPI is safer than GPIO. A busy host can stretch a clock pulse on a GPIO beyond what the chip allows, and the picture may then be wrong until the next refresh.',
    'The module cannot answer, so a loose wire shows no fault.',
  ],
};
