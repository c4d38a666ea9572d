import type { EventValue, Offer } from '../../panel/named-values';
import type { CodeEntry } from './code';

/** Digits that leave for another system to check have no verdict here, and so no event. */
export function codeOffer(entry: CodeEntry): Offer {
  const verdicts: EventValue = {
    type: 'event',
    name: 'code',
    label: '',
    events: ['accepted', 'wrong', 'locked'],
    watch: (listener) =>
      entry.judged.listen((verdict) => {
        if (verdict.event === 'right') listener('accepted', { user: verdict.user });
        else listener(verdict.event);
      }),
  };
  return { owner: entry.owner, title: 'code', isOnlyOne: true, values: [verdicts] };
}
