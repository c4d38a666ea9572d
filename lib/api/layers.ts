import { afterPaint, afterWrite, checkOpen } from './calls';
import type { LcdLayers } from './layer-types';
import { asLcdError, LcdError } from '../base/errors';
import type { Remembered } from '../values/schema';
import { checkSwitch } from '../values/basic';
import { attachCode } from '../features/code/attach';
import type { CodeResult } from '../features/code/code';
import { attachContrast } from '../features/contrast/attach';
import { actOnDisplay, attachDisplay } from '../features/display/attach';
import type { DisplayListener } from '../features/display/display';
import { DISPLAY_EVENTS, type DisplayEvent } from '../features/display/options';
import { attachMenu } from '../features/menu/attach';
import { itemFor } from '../features/menu/items';
import { attachPortControl } from '../features/port/attach';
import { attachThermostat } from '../features/thermostat/attach';
import { NOTICE_EVENTS, type NoticeEvent } from '../layers/notices';
import { noContrastError } from '../model/contrast';
import type { LevelWaiter } from '../panel/ports/dimmer';
import { Attachment } from '../panel/feature-host';
import type { ChipPanel } from '../assembly/chip-panel';

/** A listener runs after the panel has finished its own step, so it may call the panel, or throw. */
function deferred<Given extends unknown[]>(
  listener: ((...given: Given) => void) | undefined,
): (...given: Given) => void {
  return (...given) => queueMicrotask(() => listener?.(...given));
}

/** Throws CLOSED if the feature has been removed, or its panel closed. */
function whileAttached<Result>(host: Attachment, action: () => Result): Result {
  checkOpen(host.panel);
  if (host.isRemoved) throw new LcdError('CLOSED', 'This has been removed from its panel.');
  return action();
}

/** The library's wrappers around the features. */
export function publicLayers(panel: ChipPanel): LcdLayers {
  const counts = new Map<string, number>();

  /** `use` also gets the feature's number among those of its kind. If it throws, nothing stays attached. */
  function withHost<Result>(
    kind: string,
    { id }: Remembered,
    use: (host: Attachment, count: number) => Result,
  ): Result {
    checkOpen(panel);
    const count = (counts.get(kind) ?? 0) + 1;
    counts.set(kind, count);
    const host = new Attachment(id ?? `${panel.home.id}/${kind} ${count}`, panel);
    try {
      return use(host, count);
    } catch (error) {
      host.remove();
      throw asLcdError(error, 'BAD_PAYLOAD');
    }
  }

  return {
    display: (options = {}, listener) =>
      withHost('display', options, (host, count) => {
        const onEvent = deferred(listener) as DisplayListener;
        const display = attachDisplay(host, { events: DISPLAY_EVENTS, ...options }, onEvent, [
          count,
        ]);
        const { field } = display.settings;
        return {
          show: (value, message = {}) =>
            afterPaint(panel, () => whileAttached(host, () => display.show(field, value, message))),
          action: (action, message = {}) =>
            afterWrite(panel, () =>
              whileAttached(host, () => void actOnDisplay(panel, display, action, message)),
            ),
          remove: host.remove,
        };
      }),

    notice: (value, options = {}) =>
      new Promise((resolve) =>
        withHost('notice', {}, (host) => {
          const onEnd = deferred((event: DisplayEvent) => {
            host.remove();
            resolve(event as NoticeEvent);
          });
          const asNotice = { ...options, layer: 'notice', events: NOTICE_EVENTS };
          attachDisplay(host, asNotice, onEnd).show(options.field, value, {});
        }),
      ),

    menu: (options, listener, onError) =>
      withHost('menu', { ...options }, (host) => {
        const listeners = { onChange: deferred(listener), onError: deferred(onError) };
        const menu = attachMenu(host, { ...options }, listeners);
        return {
          get: (topic) => menu.values.trueValueOf(itemFor(menu.settings.items, topic)),
          set: (topic, value) => whileAttached(host, () => menu.setTrueValue(topic, value)),
          action: (action) => whileAttached(host, () => menu.act(action)),
          remove: host.remove,
        };
      }),

    code: (options, listener) =>
      withHost('code', options, (host) => {
        const entry = attachCode(
          host,
          { ...options },
          {
            codes: options.codes,
            onShutAtStart(reason) {
              throw reason;
            },
            onResult(result, request) {
              deferred(listener)(result);
              (request as { resolve(result: CodeResult): void } | undefined)?.resolve(result);
            },
          },
        );
        return {
          ask: () => new Promise((resolve) => whileAttached(host, () => entry.begin({ resolve }))),
          remove: host.remove,
        };
      }),

    thermostat: (options = {}, listener, onError) =>
      withHost('thermostat', options, (host) => {
        const listeners = { onChange: deferred(listener), onError: deferred(onError) };
        const thermostat = attachThermostat(host, { ...options }, listeners);
        const apply = (step: () => void): Promise<void> =>
          afterWrite(panel, () => whileAttached(host, step));
        return {
          get isOn() {
            return thermostat.isOn;
          },
          measure: (temperature) => apply(() => thermostat.takeReading(temperature)),
          action: (action) => apply(() => thermostat.act(action)),
          remove: host.remove,
        };
      }),

    light: (options = {}) =>
      withHost('light', options, (host) => {
        const control = attachPortControl(host, { ...options });
        return {
          set: (level, { transition, pulse } = {}) =>
            new Promise((resolve, reject) => {
              const waiter: LevelWaiter = (error, percent) =>
                error ? reject(error) : resolve(percent);
              const { madeAtMs } = panel.home.requests;
              whileAttached(host, () =>
                control.set(options.port, level, { transition, pulse }, waiter, madeAtMs),
              );
            }),
          wake: () => whileAttached(host, () => control.wake()),
          setNight: (isNight) =>
            whileAttached(host, () =>
              control.night.decide(checkSwitch('BAD_PAYLOAD', 'isNight', isNight)),
            ),
          remove: host.remove,
        };
      }),

    rememberContrast: () =>
      withHost('contrast', { id: panel.home.id }, (host) => {
        const { model } = panel.chip.settings;
        if (!model.contrast) throw noContrastError(model);
        attachContrast(host, { remember: true });
      }),
  };
}
