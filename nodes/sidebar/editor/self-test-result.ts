import type {
  SelfTestPoint,
  SelfTestPointName,
  SelfTestResult,
} from '../../../lib/model/self-test';
import type { Correction } from '../../../lib/model/wires';
import { hint, html } from '../../editor/dom';
import { t } from '../../editor/red';
import type { ChipView } from '../../shared/admin-api';
import { type Remedy, remedyOffer } from './remedies';
import type { Report } from './report';

/** The correction that a chip does not need once it has agreed on a point. */
const SETTLED_BY: Partial<Record<SelfTestPointName, Correction>> = {
  request: 'enableFirst',
  fields: 'noFc3',
  portOrder: 'pgFirst',
};

/** These reasons hold for the whole test, so they are said once. */
const isAboutWholeTest = ({ reason }: SelfTestPoint): boolean =>
  reason !== undefined && reason !== 'notNeeded' && reason !== 'cannotTell';

function kilohertzOf({ measuredHz }: SelfTestPoint): string {
  return measuredHz === undefined ? '' : ` (${Math.round(measuredHz / 1000)} kHz)`;
}

function explanationOf(point: SelfTestPoint): string {
  if (point.result === 'differs') return t(`pointDiffers_${point.name}`);
  if (point.reason === undefined || isAboutWholeTest(point)) return '';
  if (point.reason === 'cannotTell' && point.name === 'fields') return t('selfTestOtherRow');
  if (point.reason === 'cannotTell' && point.name === 'portOrder') return t('selfTestTryPort');
  return t(`untested_${point.reason}`);
}

function pointItem(point: SelfTestPoint): HTMLElement {
  return html(
    'li',
    { 'data-point': point.name, 'data-result': point.result },
    `${t(`point_${point.name}`)}${kilohertzOf(point)}: `,
    html('b', {}, t(`pointResult_${point.result}`)),
    hint(explanationOf(point)),
  );
}

const hasRemedy = ({ settings }: SelfTestResult): boolean => Object.keys(settings).length > 0;

function verdictOf(result: SelfTestResult): string {
  if (result.ok) return t('selfTestPassed');
  const reason = result.points.find(isAboutWholeTest)?.reason;
  if (hasRemedy(result)) return t('selfTestCorrectable');
  return reason ? t(`untested_${reason}`) : t('selfTestDiffers');
}

function remedyFor({ settings }: SelfTestResult): Remedy {
  const names = settings.corrections?.map((each) => t(`choice_corrections_${each}`));
  const changes = [
    names && t('remedySetsCorrections', { names: names.join(', ') || t('remedyNoCorrections') }),
    settings.partialWrites === false && t('remedyUnticksPartial'),
  ];
  return {
    reason: changes.filter(Boolean).join(' '),
    label: t('remedyApply'),
    change: () => structuredClone(settings),
  };
}

export function drawSelfTestResult(chip: ChipView, result: SelfTestResult): HTMLElement {
  return html(
    'div',
    {},
    html('p', { role: 'status' }, verdictOf(result)),
    hasRemedy(result) && remedyOffer(chip, remedyFor(result)),
    html('ul', { class: 'rohm-points' }, ...result.points.map(pointItem)),
  );
}

function needsOf({ ok, settings }: SelfTestResult): string {
  if (ok) return 'no correction';
  const changes = [
    settings.corrections && `corrections set to ${settings.corrections.join(', ') || 'none'}`,
    settings.partialWrites === false && 'partial writes off',
  ];
  return changes.filter(Boolean).join('; ') || 'not known';
}

export function reportSelfTest(report: Report, result: SelfTestResult): void {
  const { points } = result;
  const findings = points.map((point) => {
    const reason = point.reason ? ` (${point.reason})` : '';
    return [point.name, point.result + reason + kilohertzOf(point)] as const;
  });
  const needless = points
    .filter(({ result }) => result === 'confirmed')
    .flatMap(({ name }) => SETTLED_BY[name] ?? []);
  report.noteSelfTest([...findings, ['needs', needsOf(result)]], needless);
}
