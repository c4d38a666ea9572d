import { afterPaint, afterWrite, checkOpen } from './calls';
import { asLcdError, LcdError } from '../base/errors';
import type { Remembered } from './layer-options';
import type { LcdLayers } from './layer-types';
import { CodeEntry, type CodeResult, type CodeSetUp } from '../features/code/code';
import { hasHadCodes } from '../features/code/lock';
import { missingCodesError, readCodeSettings } from '../features/code/options';
import { textFieldNamed } from '../layers/content';
import { Display, type DisplayListener } from '../features/display/display';
import {
  DISPLAY_EVENTS,
  type DisplayEvent,
  readDisplaySettings,
} from '../features/display/options';
import { Menu } from '../features/menu/menu';
import { itemFor } from '../features/menu/items';
import { MENU_ACTIONS, readMenuFields, readMenuSettings } from '../features/menu/options';
import { NOTICE_EVENTS, type NoticeEvent } from '../layers/notices';
import type { Memory } from '../memory/memory';
import { noContrastError } from '../model/contrast';
import { rememberContrast } from '../panel/contrast';
import { actOnDisplay } from '../features/display/action';
import { PortControl } from '../features/port/port-control';
import { readPortControlSettings } from '../features/port/options';
import type { Panel } from '../panel/panel';
import { checkChoice, checkSwitch } from '../base/values';

/** A listener runs after the panel has finished its own step, so it may call the panel, or throw. */
function deferred<Given extends unknown[]>(
  listener: ((...given: Given) => void) | undefined,
): (...given: Given) => void {
  return (...given) => queueMicrotask(() => listener?.(...given));
}

/** Something that a program has put on a panel. It ends with `remove`, or with the panel. */
class Attachment {
  private isOver = false;
  private readonly stopListening: () => void;

  constructor(
    private readonly panel: Panel,
    private readonly stoppers: readonly (() => void)[],
  ) {
    this.stopListening = panel.closed.listen(this.remove);
  }

  readonly remove = (): void => {
    if (this.isOver) return;
    this.isOver = true;
    this.stopListening();
    for (const stop of this.stoppers) stop();
  };

  /** Throws CLOSED once it is over. */
  use<Result>(action: () => Result): Result {
    checkOpen(this.panel);
    if (this.isOver) throw new LcdError('CLOSED', 'This has been removed from its panel.');
    return action();
  }
}

/** The library's side of the layers. It does for a program what the nodes do for a flow. */
class PublicLayers implements LcdLayers {
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly panel: Panel,
    private readonly memory: Memory,
    private readonly panelId: string,
  ) {}

  readonly display: LcdLayers['display'] = (options = {}, listener) => {
    const { panel } = this;
    const { layers, glass } = panel.screen;
    const id = this.idFor('display');
    const settings = readDisplaySettings(
      { events: DISPLAY_EVENTS, ...options, y: this.counts.get('display') },
      glass,
    );
    const keepsField = settings.options.format === 'clock' && settings.layer === 'value';
    const releases = keepsField
      ? [layers.values.reserveForClock(glass.target(settings.field))]
      : [];
    const display = new Display(id, layers, settings, deferred(listener) as DisplayListener);
    const attachment = new Attachment(panel, [() => display.stop(), ...releases]);
    return {
      show: (value, message = {}) =>
        afterPaint(panel, () => attachment.use(() => display.show(settings.field, value, message))),
      action: (action, message = {}) =>
        afterWrite(panel, () =>
          attachment.use(() => void actOnDisplay(panel, display, action, message)),
        ),
      remove: attachment.remove,
    };
  };

  readonly notice: LcdLayers['notice'] = (value, options = {}) =>
    new Promise((resolve, reject) => {
      const { layers, glass } = this.panel.screen;
      const settings = readDisplaySettings(
        { ...options, layer: 'notice', events: NOTICE_EVENTS },
        glass,
      );
      const onEnd = (event: DisplayEvent): void => {
        display.stop();
        resolve(event as NoticeEvent);
      };
      const display = new Display(this.idFor('notice'), layers, settings, deferred(onEnd));
      try {
        display.show(settings.field, value, {});
      } catch (error) {
        display.stop();
        reject(asLcdError(error, 'BAD_PAYLOAD'));
      }
    });

  readonly menu: LcdLayers['menu'] = (options, listener, onError) => {
    const { panel } = this;
    const { layers, glass } = panel.screen;
    const id = this.idFor('menu', options);
    const setUp = {
      ...readMenuSettings({ ...options }, panel.settings.keys),
      ...readMenuFields({ ...options }, glass),
      onChange: deferred(listener),
      onError: deferred(onError),
    };
    const releaseKeys = layers.dialogs.claimKeys(setUp.openKeys);
    const menu = new Menu(id, layers, this.memory, setUp);
    const attachment = new Attachment(panel, [() => menu.stop(), releaseKeys]);
    if (setUp.sendAtStart) menu.sendStartValues();
    return {
      get: (topic) => menu.values.trueValueOf(itemFor(setUp.items, topic)),
      set: (topic, value) => attachment.use(() => menu.setTrueValue(topic, value)),
      action: (action) =>
        attachment.use(() =>
          menu.act(checkChoice('BAD_PAYLOAD', 'The action', action, MENU_ACTIONS)),
        ),
      remove: attachment.remove,
    };
  };

  readonly code: LcdLayers['code'] = (options, listener) => {
    const { panel } = this;
    const { layers, glass } = panel.screen;
    const id = this.idFor('code', options);
    const askers = new WeakMap<object, (result: CodeResult) => void>();
    const setUp: CodeSetUp = {
      ...readCodeSettings({ ...options }, options.codes, panel.settings.keys),
      field: textFieldNamed(glass, options.field),
      mayPassOn: () => true,
      onResult(result, request) {
        deferred(listener)(result);
        if (request) askers.get(request)?.(result);
      },
    };
    const missingCodes = missingCodesError(setUp, hasHadCodes(this.memory, id));
    if (missingCodes) throw missingCodes;
    const releaseKeys = layers.dialogs.claimKeys(setUp.digitKeys);
    const entry = new CodeEntry(id, layers, this.memory, setUp);
    const attachment = new Attachment(panel, [() => entry.stop(), releaseKeys]);
    const ask = (): Promise<CodeResult> =>
      new Promise((resolve) => {
        const request = {};
        askers.set(request, resolve);
        attachment.use(() => entry.begin(request));
      });
    return { ask, remove: attachment.remove };
  };

  readonly light: LcdLayers['light'] = (options = {}) => {
    const { panel } = this;
    const id = this.idFor('light', options);
    const settings = readPortControlSettings({ ...options });
    const output = panel.ports.outputNamed(options.port);
    const light = new PortControl(id, panel, settings);
    const attachment = new Attachment(panel, [() => light.stop()]);
    light.reconfigure(settings, output);
    return {
      set: (level, { transition, pulse } = {}) =>
        new Promise((resolve, reject) => {
          attachment.use(() =>
            light.set(options.port, level, { transition, pulse }, (error, percent) =>
              error ? reject(error) : resolve(percent),
            ),
          );
        }),
      wake: () => attachment.use(() => light.wake()),
      setNight: (isNight) =>
        attachment.use(() => light.night.decide(checkSwitch('BAD_PAYLOAD', 'isNight', isNight))),
      remove: attachment.remove,
    };
  };

  readonly rememberContrast = (): void => {
    const { model } = this.panel.settings;
    checkOpen(this.panel);
    if (!model.contrast) throw noContrastError(model);
    rememberContrast(this.panel.contrast, this.memory, `contrast ${this.panelId}`);
  };

  /** Throws once the panel is closed. */
  private idFor(kind: string, { id }: Remembered = {}): string {
    const count = (this.counts.get(kind) ?? 0) + 1;
    checkOpen(this.panel);
    this.counts.set(kind, count);
    return id ?? `${this.panelId}/${kind} ${count}`;
  }
}

export function publicLayers(panel: Panel, memory: Memory, panelId: string): LcdLayers {
  const { display, notice, menu, code, light, rememberContrast } = new PublicLayers(
    panel,
    memory,
    panelId,
  );
  return { display, notice, menu, code, light, rememberContrast };
}
