import { messageOf } from '../../../lib/base/errors';
import type { HostDevices } from '../../../lib/transport/wiring';
import type { Stored } from '../../../lib/base/values';
import { asText, button, type Choice, hint, html, row } from '../../editor/dom';
import type { FormValues, Widget } from '../../editor/form-spec';
import { t } from '../../editor/red';
import { request } from '../../editor/request';

let devices: HostDevices | undefined;
/** Asked afresh each time the form opens, since SPI may have been enabled in between. */
const asked = new WeakSet<FormValues>();

async function fetchDevices(form: FormValues): Promise<void> {
  asked.add(form);
  const answer = await request<HostDevices>('host').catch((error: unknown) => ({
    spi: [],
    i2c: [],
    controllers: [],
    problem: messageOf(error),
  }));
  if (JSON.stringify(answer) === JSON.stringify(devices)) return;
  devices = answer;
  form.setAll({});
}

export function controllerChoices(): Choice[] {
  const found =
    devices?.controllers.map(({ label, lineCount }) => ({
      value: label,
      label: t('controllerChoice', { label, lineCount }),
    })) ?? [];
  return [{ value: '', label: t('headerController') }, ...found];
}

export function controllerHint(): string {
  return devices?.controllers.length === 0 ? devices.problem || t('noControllers') : '';
}

/** A button for each SPI device that the host has. A flow may be meant for another host, so the numbers stay editable. */
export const spiDevicesWidget: Widget = {
  inputs: ({ transport, spiBus, spiDevice }: Stored) => [transport, spiBus, spiDevice],
  draw(form) {
    if (!asked.has(form)) void fetchDevices(form);
    if (form.values.transport !== 'spi' || !devices) return [];
    const buttons = devices.spi.map((device) =>
      button(`spidev${device.spiBus}.${device.spiDevice}`, () => form.setAll(device), {
        'aria-pressed': String(
          Object.entries(device).every(
            ([name, number]) => asText(form.values[name]) === String(number),
          ),
        ),
      }),
    );
    const found = buttons.length > 0 ? row(...buttons) : hint(t('noSpiDevices'));
    const slot = html('span', { class: 'rohm-slot' }, found);
    return [html('div', { class: 'form-row' }, html('label', {}, t('onThisHost')), slot)];
  },
};
