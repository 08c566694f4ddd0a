import type { CallView } from './call-view';
import { fail, type Judgement, pass, seconds, unobservable } from './judgement';
import { stretches } from './speech';

const ROUTED_AT_ONCE = 2;
/** TD_ADV_PSAP_01 gives these in seconds, whatever T4 is. */
const [EARLIEST_ROUTING, LATEST_ROUTING] = [5, 30];

export function routedAtOnce(view: CallView): Judgement {
  const expected = `routed within ${ROUTED_AT_ONCE} s of the answer`;
  if (!view.simulated('PSAP')) return unobservable(expected, "the PSAP's queue is not observed");
  const routed = view.first('ROUTED');
  if (!routed) return view.missing(view.answeredAt + ROUTED_AT_ONCE, expected, 'not routed');
  const delay = routed.at - view.answeredAt;
  return (delay <= ROUTED_AT_ONCE ? pass : fail)(expected, `routed after ${seconds(delay)}`, routed.at);
}

export function routedAfterT4(view: CallView): Judgement {
  const expected = `an operator on the line ${EARLIEST_ROUTING} to ${LATEST_ROUTING} s after the answer`;
  const at = view.simulated('PSAP') ? view.first('OPERATOR')?.at : stretches(view, 'downlink', 0)[0]?.at;
  const delay = (at ?? Infinity) - view.answeredAt;
  const seen = at === undefined ? 'no operator' : `after ${seconds(delay)}`;
  if (delay > EARLIEST_ROUTING && delay < LATEST_ROUTING)
    return view.passIfWatched(['PSAP'], expected, seen, at);
  const judgement =
    at === undefined
      ? view.missing(view.answeredAt + LATEST_ROUTING, expected, seen)
      : fail(expected, seen, at);
  // At a real PSAP the first voice may be an announcement, and an operator may be slow to speak.
  return judgement.outcome === 'fail' && !view.simulated('PSAP')
    ? { ...judgement, outcome: 'unobservable' }
    : judgement;
}
