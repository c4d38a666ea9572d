import { messageOf } from '../../../lib/base/errors';
import type { HostDevices } from '../../../lib/transport/wiring';
import type { Stored } from '../../../lib/values/basic';
import { asText, button, type Choice, hint, html, row } from '../../editor/dom';
import type { FormValues, Widget } from '../../editor/form-spec';
import { t } from '../../editor/red';
import { request } from '../../editor/request';

let devices: HostDevices | undefined;
/** Asked afresh each time the form opens, since SPI or I²C may have been enabled in between. */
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

function deviceButton(form: FormValues, name: string, device: Stored): HTMLElement {
  const isChosen = Object.entries(device).every(
    ([property, number]) => asText(form.values[property]) === asText(number),
  );
  return button(name, () => form.setAll(device), { 'aria-pressed': String(isChosen) });
}

/** Undefined for a transport that needs no device. */
function devicesFound(form: FormValues, { spi, i2c }: HostDevices): HTMLElement | undefined {
  if (form.values.transport === 'spi') {
    const buttons = spi.map((device) =>
      deviceButton(form, `spidev${device.spiBus}.${device.spiDevice}`, device),
    );
    return buttons.length > 0 ? row(...buttons) : hint(t('noSpiDevices'));
  }
  if (form.values.transport !== 'i2c') return undefined;
  const buttons = i2c.map((device) => deviceButton(form, `i2c-${device.i2cBus}`, device));
  return buttons.length > 0 ? row(...buttons) : hint(t('noI2cDevices'));
}

/** A button for each SPI or I²C device that the host has. A flow may be meant for another host, so the numbers stay editable. */
export const hostDevicesWidget: Widget = {
  inputs: ({ transport, spiBus, spiDevice, i2cBus }) => [transport, spiBus, spiDevice, i2cBus],
  draw(form) {
    if (!asked.has(form)) void fetchDevices(form);
    const found = devices && devicesFound(form, devices);
    if (!found) return [];
    const slot = html('span', { class: 'rohm-slot' }, found);
    return [html('div', { class: 'form-row' }, html('label', {}, t('onThisHost')), slot)];
  },
};
