import type { NodeStatus } from 'node-red';
import type { PortControl } from '../../lib/features/port/port-control';
import type { Output } from '../../lib/panel/ports/output';
import type { RestoreBar } from '../../lib/panel/ports/rules';
import type { Translate } from '../shared/strings';

function levelText(percent: number, { isSwitch }: Output, t: Translate): string {
  if (percent === 0) return t('statusOff');
  return isSwitch ? t('statusOn') : `${percent}%`;
}

/** What may hold the port below the level that was asked for. */
function limitsOf(output: Output, { isIdle, night }: PortControl, t: Translate): string[] {
  if (output.dimmer.percent === 0) return [];
  const own = [...(night.isNight ? [t('statusNight')] : []), ...(isIdle ? [t('statusIdle')] : [])];
  const isLimitedElsewhere = own.length === 0 && output.duty < output.dimmer.duty;
  return isLimitedElsewhere ? [t('statusLimited')] : own;
}

/** The level that the port really has. */
export function levelStatus(output: Output, control: PortControl, t: Translate): NodeStatus {
  const isStopped = output.isAskedOn && output.isStopped;
  const percent = isStopped ? 0 : output.truePercent;
  const limits = isStopped ? [t('statusStandby')] : limitsOf(output, control, t);
  const level = levelText(percent, output, t);
  return {
    fill: 'green',
    shape: percent > 0 ? 'dot' : 'ring',
    text: limits.length > 0 ? `${level} (${limits.join(', ')})` : level,
  };
}

export function notRestoredStatus(bar: RestoreBar, t: Translate): NodeStatus {
  return { fill: 'yellow', shape: 'ring', text: t(`statusNotRestored_${bar}`) };
}
