import type { RealWiring } from '../../../../lib/bus/host-wires';
import { BUS_DEFAULTS, readBusSettings, TRANSPORTS } from '../../../../lib/bus/settings';
import { checkWiring } from '../../../../lib/bus/wiring-rules';
import type { ChipSettings } from '../../../../lib/model/chip';
import { messageOf } from '../../../../lib/base/errors';
import { type PanelPlan, planPanel } from '../../../../lib/panel/plan';
import type { Stored } from '../../../../lib/base/values';
import { asText, button, html, row } from '../../../editor/dom';
import { isEnvReference, possibleValues } from '../../../editor/environment';
import { download } from '../../../editor/files';
import { t } from '../../../editor/red';
import { showTray } from '../../../editor/tray';
import { busOf } from '../bus-plan';
import { chipPropertiesOf, likelyProperties } from '../context';
import {
  boardSections,
  glassSection,
  hostSection,
  inputSection,
  keySection,
  portSection,
  warningSection,
} from './sections';

const EXAMPLE_SCL_PIN = 6;
const EXAMPLE_SDI_PIN = 5;

/** It travels with the sheet, which is black on white in every theme, on paper and in a file. */
const STYLE = `
  .rohm-sheet { max-width: 680px; padding: 12px 16px; background: #fff; color: #000; font: 13px/1.4 sans-serif; overflow-wrap: anywhere; }
  .rohm-sheet h1 { margin: 0; font-size: 20px; }
  .rohm-sheet h2 { margin: 16px 0 4px; font-size: 16px; break-after: avoid; }
  .rohm-sheet h3 { margin: 10px 0 0; font-size: 13px; break-after: avoid; }
  .rohm-sheet table { border-collapse: collapse; }
  .rohm-sheet :is(td, th) { padding: 2px 8px; border: 1px solid #999; text-align: left; }
  .rohm-sheet figure { display: inline-block; max-width: 100%; margin: 4px 12px 4px 0; break-inside: avoid; }
  .rohm-sheet svg { max-width: 100%; }`;

/** A simulated bus is drawn as it would be on real pins: a board's suggested ones, or the chip's usual transport. */
function standInsFor({ board, model }: ChipSettings): Stored {
  const [transport] = model.protocol.transports;
  return board?.suggested ?? { transport, sclPin: EXAMPLE_SCL_PIN, sdiPin: EXAMPLE_SDI_PIN };
}

function sectionsOf(plan: PanelPlan, wiring: RealWiring, properties: Stored): Node[] {
  const { settings, glass } = plan;
  if (settings.board) return boardSections(settings.board, settings, wiring, properties);
  return [
    ...warningSection(settings),
    ...hostSection(settings, wiring, properties),
    ...inputSection(settings),
    ...glassSection(glass),
    ...keySection(settings),
    ...portSection(settings),
  ];
}

function sheetOf(values: Stored): HTMLElement {
  const chip = likelyProperties(values);
  const busNode: Stored = busOf(values) ?? {};
  const bus = Object.fromEntries(
    Object.keys(BUS_DEFAULTS).map((property) => [property, busNode[property]]),
  );
  const { settings } = planPanel(chip);
  const isOnPins = TRANSPORTS.some((each) => each !== 'simulator' && each === bus.transport);
  const standIns = isOnPins ? {} : standInsFor(settings);
  const plan = planPanel({ ...chip, enablePin: settings.enablePin ?? standIns.enablePin });
  const busSettings = readBusSettings(possibleValues({ ...bus, ...standIns })[0]);
  if (settings.board) checkWiring(busSettings, plan, []);
  const guessed = Object.entries({ ...chipPropertiesOf(values), ...bus }).filter(
    ([property, value]) => isEnvReference(value) && !property.endsWith('Pin'),
  );
  const simulatedNote =
    settings.board || standIns.transport !== 'spi' ? 'sheetBoardSuggested' : 'sheetSimulated';
  return html(
    'article',
    { class: 'rohm-sheet' },
    html('style', {}, STYLE),
    html('h1', {}, plan.name),
    html('p', {}, t('sheetIntro', { model: settings.model.name, volts: settings.vdd })),
    !isOnPins && html('p', {}, t(simulatedNote)),
    guessed.length > 0 &&
      html(
        'p',
        {},
        t('sheetGuessed', { names: guessed.map(([, value]) => asText(value)).join(', ') }),
      ),
    ...sectionsOf(plan, busSettings.wiring as RealWiring, { ...bus, ...values }),
  );
}

function pageOf(sheet: HTMLElement): string {
  const serialized = [html('title', {}, t('titleSheet')), sheet].map((part) =>
    new XMLSerializer().serializeToString(part),
  );
  return `<!doctype html>\n<meta charset="utf-8">${serialized.join('\n')}\n`;
}

/** In a frame of its own, so that the editor around it is not printed. */
function print(sheet: HTMLElement): void {
  const frame = html('iframe', { srcdoc: pageOf(sheet), class: 'rohm-print-frame' });
  frame.addEventListener('load', () => frame.contentWindow?.print());
  document.querySelector('.rohm-print-frame')?.remove();
  document.body.append(frame);
}

function sheetWithButtons(values: Stored): HTMLElement[] {
  try {
    const sheet = sheetOf(values);
    return [
      row(
        button(t('sheetPrint'), () => print(sheet)),
        button(t('sheetSave'), () => download('wiring-sheet.html', pageOf(sheet))),
      ),
      sheet,
    ];
  } catch (error) {
    return [html('div', { class: 'rohm-problem' }, messageOf(error))];
  }
}

/** `values` are a chip node's properties. */
export function openWiringSheet(values: Stored): void {
  const close = showTray({
    title: t('titleSheet'),
    body: html('div', { class: 'rohm-tools' }, ...sheetWithButtons(values)),
    buttons: [{ id: 'rohm-tool-cancel', text: t('close'), click: () => close() }],
  });
}
