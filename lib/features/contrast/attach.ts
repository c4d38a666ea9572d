import { type Stored, toNumber } from '../../values/basic';
import type { FeatureHost } from '../../panel/feature-host';
import { readContrastSettings } from './options';

/** With `remember`, brings the last level back after a restart, and keeps the memory up to date. */
export function attachContrast(host: FeatureHost, options: Stored): void {
  const { contrast, home } = host.panel;
  if (!readContrastSettings(options).remember || !contrast.isAdjustable) return;
  const key = `contrast ${host.id}`;
  const percent = toNumber(home.memory.get(key));
  if (!contrast.hasBeenSet && percent >= 0 && percent <= 100) contrast.set(percent);
  const store = (): void => {
    if (contrast.hasBeenSet) home.memory.set(key, contrast.level.percent);
  };
  host.onClose(contrast.changed.listen(store));
}
