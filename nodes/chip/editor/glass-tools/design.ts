import type { GlassLayout } from '../../../../lib/glass/format';
import type { SegmentSpace } from '../../../../lib/model/pin-claims';

/** The glass being designed, as the field editor and the glyph editor see it. */
export interface Design {
  glass: GlassLayout;
  space: SegmentSpace;
  /** Applies an edit and redraws, with this field selected. An edit that throws is reported and changes nothing. */
  edit: (change: (glass: GlassLayout) => GlassLayout, selected?: string) => void;
}
