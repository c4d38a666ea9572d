import { BUS_DEFAULTS, readBusSettings, TRANSPORTS } from '../../../lib/bus/settings';
import { GPIO_DRIVERS } from '../../../lib/transport/wiring';
import type { Stored } from '../../../lib/values/basic';
import { defineNode } from '../../editor/definition';
import { asText } from '../../editor/dom';
import { isEnvReference } from '../../editor/environment';
import { choicesOf, type FormSpec } from '../../editor/form-spec';
import { controllerChoices, controllerHint, hostDevicesWidget } from './host-devices';

const usesTransport =
  (...transports: string[]) =>
  (values: Stored): boolean =>
    transports.includes(asText(values.transport)) || isEnvReference(values.transport);

/** On I²C the clock is the host's business. */
const setsOwnClock = (values: Stored): boolean => values.transport !== 'i2c';

const form: FormSpec = {
  defaults: BUS_DEFAULTS,
  check: readBusSettings,
  sections: [
    {
      items: [
        { name: 'transport', choices: () => choicesOf('transport', TRANSPORTS) },
        hostDevicesWidget,
        { name: 'i2cBus', isOffered: usesTransport('i2c') },
        { name: 'spiBus', isOffered: usesTransport('spi') },
        { name: 'spiDevice', isOffered: usesTransport('spi') },
        { name: 'sclPin', isOffered: usesTransport('gpio') },
        { name: 'sdiPin', isOffered: usesTransport('gpio') },
        { name: 'speedHz', unit: 'Hz', isOffered: setsOwnClock },
        {
          name: 'clockIdle',
          isOffered: setsOwnClock,
          choices: () => choicesOf('clockIdle', ['low', 'high']),
        },
        {
          name: 'gpioDriver',
          isOffered: usesTransport('spi', 'gpio'),
          choices: () => choicesOf('gpioDriver', GPIO_DRIVERS),
        },
        {
          name: 'gpioChip',
          isOffered: usesTransport('spi', 'gpio'),
          choices: controllerChoices,
          isOpen: true,
          hint: controllerHint,
        },
      ],
    },
  ],
};

export default defineNode({
  category: 'config',
  order: 0,
  form,
  label(node) {
    const transport = asText(node.transport) || BUS_DEFAULTS.transport;
    if (transport === 'i2c') return `i2c-${asText(node.i2cBus) || BUS_DEFAULTS.i2cBus}`;
    if (transport !== 'spi') return transport;
    return `spidev${asText(node.spiBus) || 0}.${asText(node.spiDevice) || 0}`;
  },
});
