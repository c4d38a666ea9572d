import { BUS_DEFAULTS, GPIO_DRIVERS, readBusSettings, TRANSPORTS } from '../../lib/bus/settings';
import type { Stored } from '../../lib/values';
import { asText } from '../editor/dom';
import { choicesOf, formHooks, type FormSpec } from '../editor/form';
import type { EditorNode } from '../editor/red';
import { propertiesOf } from '../editor/validation';
import { controllerChoices, controllerHint, spiDevicesWidget } from './host-devices';

const on =
  (...transports: string[]) =>
  (values: Stored): boolean =>
    transports.includes(asText(values.transport));

const spec: FormSpec = {
  defaults: BUS_DEFAULTS,
  check: readBusSettings,
  sections: [
    {
      items: [
        { name: 'transport', choices: () => choicesOf('transport', TRANSPORTS) },
        spiDevicesWidget,
        { name: 'spiBus', isOffered: on('spi') },
        { name: 'spiDevice', isOffered: on('spi') },
        { name: 'sclPin', isOffered: on('gpio') },
        { name: 'sdiPin', isOffered: on('gpio') },
        { name: 'speedHz', unit: 'Hz' },
        { name: 'clockIdle', choices: () => choicesOf('clockIdle', ['low', 'high']) },
        {
          name: 'gpioDriver',
          isOffered: on('spi', 'gpio'),
          choices: () => choicesOf('gpioDriver', GPIO_DRIVERS),
        },
        {
          name: 'gpioChip',
          isOffered: on('spi', 'gpio'),
          choices: controllerChoices,
          isOpen: true,
          hint: controllerHint,
        },
      ],
    },
  ],
};

export const busEditor = {
  ...formHooks(spec, true),
  properties: propertiesOf(spec.defaults, spec.check),
  label(this: EditorNode): string {
    const transport = asText(this.transport) || BUS_DEFAULTS.transport;
    return (
      asText(this.name) ||
      (transport === 'spi'
        ? `spidev${asText(this.spiBus) || 0}.${asText(this.spiDevice) || 0}`
        : transport)
    );
  },
};
