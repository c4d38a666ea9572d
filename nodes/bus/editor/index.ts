import { BUS_DEFAULTS, BUS_SCHEMA, readBusSettings } from '../../../lib/bus/settings';
import type { Stored } from '../../../lib/values/basic';
import { defineNode } from '../../editor/definition';
import { asText } from '../../editor/dom';
import { isEnvReference } from '../../editor/environment';
import type { FormSpec } from '../../editor/form-spec';
import { t } from '../../editor/red';
import { controllerChoices, controllerHint, hostDevicesWidget } from './host-devices';

const usesTransport =
  (...transports: string[]) =>
  (values: Stored): boolean =>
    transports.includes(asText(values.transport)) || isEnvReference(values.transport);

/** On I²C the clock is the host's business. */
const setsOwnClock = (values: Stored): boolean => values.transport !== 'i2c';

const form: FormSpec = {
  schema: BUS_SCHEMA,
  check: readBusSettings,
  sections: [
    {
      items: [
        'transport',
        hostDevicesWidget,
        { name: 'i2cBus', isOffered: usesTransport('i2c') },
        { name: 'spiBus', isOffered: usesTransport('spi') },
        { name: 'spiDevice', hint: () => t('spiDeviceHint'), isOffered: usesTransport('spi') },
        { name: 'sclPin', isOffered: usesTransport('gpio') },
        { name: 'sdiPin', hint: () => t('sdiPinHint'), isOffered: usesTransport('gpio') },
        { name: 'speedHz', isOffered: setsOwnClock },
        { name: 'clockIdle', isOffered: setsOwnClock },
        { name: 'gpioDriver', isOffered: usesTransport('spi', 'gpio') },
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
