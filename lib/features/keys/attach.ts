import type { Stored } from '../../values/basic';
import type { FeatureHost } from '../../panel/feature-host';
import type { MaskedKeyEvent } from './gestures';
import { KeyFeed } from './key-feed';
import { readGestureSettings } from './options';

/** Throws if the options are wrong. */
export function attachKeys(
  host: FeatureHost,
  options: Stored,
  listener: (event: MaskedKeyEvent) => void,
): void {
  const { panel } = host;
  const settings = readGestureSettings(options, panel.keys.list);
  const feed = host.keep(
    'keys',
    () => new KeyFeed(panel.keys, settings, panel.screen.clock, listener),
  );
  feed.reconfigure(settings, listener);
}
