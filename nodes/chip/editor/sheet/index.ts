import { planSheet, type Sheet } from '../../../../lib/boards/sheet';
import { BUS_DEFAULTS } from '../../../../lib/bus/settings';
import { messageOf } from '../../../../lib/base/errors';
import { type PanelPlan, planPanel } from '../../../../lib/assembly/plan';
import type { Stored } from '../../../../lib/values/basic';
import { asText, button, html, row } from '../../../editor/dom';
import { isEnvReference, possibleValues } from '../../../editor/environment';
import { download } from '../../../editor/files';
import { t } from '../../../editor/red';
import { showTray } from '../../../editor/tray';
import { busOf } from '../bus-plan';
import { chipPropertiesOf, likelyProperties, neighboursOf } from '../context';
import {
  boardSections,
  glassSection,
  hostSection,
  inputSection,
  keySection,
  partSection,
  portSection,
  warningSection,
} from './sections';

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

function sectionsOf(sheet: Sheet, { settings, glass }: PanelPlan, properties: Stored): Node[] {
  if (settings.board) return boardSections(sheet, properties);
  return [
    ...warningSection(sheet),
    ...partSection(sheet),
    ...hostSection(sheet, settings, properties),
    ...inputSection(sheet, settings),
    ...glassSection(glass),
    ...keySection(settings),
    ...portSection(sheet, settings),
  ];
}

function sheetOf(values: Stored): HTMLElement {
  const busNode: Stored = busOf(values) ?? {};
  const bus = Object.fromEntries(
    Object.keys(BUS_DEFAULTS).map((property) => [property, busNode[property]]),
  );
  const plan = planPanel(likelyProperties(values));
  const sheet = planSheet(plan, possibleValues(bus)[0], neighboursOf(values));
  const guessed = Object.entries({ ...chipPropertiesOf(values), ...bus }).filter(
    ([property, value]) => isEnvReference(value) && !property.endsWith('Pin'),
  );
  const isDrawnAsSpi = !plan.settings.board && sheet.standIn === 'spi';
  return html(
    'article',
    { class: 'rohm-sheet' },
    html('style', {}, STYLE),
    html('h1', {}, plan.name),
    html('p', {}, t(`sheetIntro_${sheet.basis}`, { name: sheet.name, volts: sheet.volts })),
    sheet.standIn !== undefined &&
      html('p', {}, t(isDrawnAsSpi ? 'sheetSimulated' : 'sheetBoardSuggested')),
    guessed.length > 0 &&
      html(
        'p',
        {},
        t('sheetGuessed', { names: guessed.map(([, value]) => asText(value)).join(', ') }),
      ),
    ...sectionsOf(sheet, plan, { ...bus, ...values }),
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
    return [
      html('div', { class: 'rohm-problem' }, t('sheetRefused', { reason: messageOf(error) })),
    ];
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
