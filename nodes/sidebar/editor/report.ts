import { button, hint, html, row } from '../../editor/dom';
import { t } from '../../editor/red';
import type { ChipView } from '../../shared/admin-api';

export type Answer = 'yes' | 'yes, after no' | 'no' | 'skipped';
type Finding = readonly [point: string, result: string];

const REPORT_ROWS = 8;

const listOf = (items: readonly string[]): string => items.join(', ') || 'none';
const yesOrNo = (isSo: boolean): string => (isSo ? 'yes' : 'no');

function setupLines({ version, model, board, commons, vdd, ports, setup }: ChipView): string[] {
  const clock = setup.externalClockHz ? `${setup.externalClockHz} Hz` : 'internal';
  return [
    `node-red-rohm-lcd ${version}`,
    `Model: ${model}, board: ${board ?? 'none'}`,
    `Supply: ${vdd} V, commons: ${commons}, bias: 1/${setup.bias}, contrast: ${setup.initialContrast}%, clock: ${clock}`,
    `Bus: ${setup.transport}, ${setup.speedHz} Hz, clock idles ${setup.clockIdle}`,
    `Key rows: ${setup.keyRows}, SDO pin: ${yesOrNo(setup.hasSdoPin)}, INHb pin: ${yesOrNo(setup.hasInhibitPin)}`,
    `Ports: ${listOf(ports.map(({ port, mode }) => `${port} ${mode}`))}`,
    `Refresh: ${setup.refreshSeconds} s, partial writes: ${yesOrNo(setup.partialWrites)}`,
    `Corrections: ${listOf(setup.corrections)}`,
  ];
}

function findingLines(title: string, findings: readonly Finding[]): string[] {
  if (findings.length === 0) return [`${title}: not run`];
  return [`${title}:`, ...findings.map(([point, result]) => `- ${point}: ${result}`)];
}

/**
 * What the self-test and the guided check have found, for the user to send to the maintainers. So
 * it is always in English, and holds no name or other text of the user's.
 */
export class Report {
  private readonly text = html('textarea', {
    readonly: true,
    rows: REPORT_ROWS,
    'aria-label': t('reportTitle'),
  });
  private readonly outcome = hint();
  readonly element = html(
    'div',
    { class: 'rohm-report', hidden: true },
    html('h4', {}, t('reportTitle')),
    hint(t('reportIntro')),
    this.text,
    row(
      button(t('reportCopy'), () => void this.copy()),
      this.outcome,
    ),
  );
  private points: readonly Finding[] = [];
  private answers: readonly Finding[] = [];
  private needlessCorrections: readonly string[] = [];

  constructor(private readonly chip: ChipView) {}

  /** `needlessCorrections` are those of the points on which the chip has agreed. */
  noteSelfTest(points: readonly Finding[], needlessCorrections: readonly string[]): void {
    this.points = points;
    this.needlessCorrections = needlessCorrections;
    this.draw();
  }

  noteAnswers(answers: readonly Finding[]): void {
    if (answers.length === 0) return;
    this.answers = answers;
    this.draw();
  }

  rulesOut(correction: string | undefined): boolean {
    return this.needlessCorrections.some((needless) => needless === correction);
  }

  private draw(): void {
    this.text.value = [
      ...setupLines(this.chip),
      ...findingLines('Self-test', this.points),
      ...findingLines('Guided check', this.answers),
    ].join('\n');
    this.outcome.textContent = '';
    this.element.hidden = false;
  }

  private async copy(): Promise<void> {
    this.text.select();
    try {
      await navigator.clipboard.writeText(this.text.value);
      this.outcome.textContent = t('reportCopied');
    } catch {
      // Browsers keep the clipboard from a page on plain HTTP, which is how most people reach a Pi.
      this.outcome.textContent = t('reportSelected');
    }
  }
}
