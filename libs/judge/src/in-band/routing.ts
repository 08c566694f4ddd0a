import type { CallView } from '../call-view';
import { firstHeard } from '../hearing';
import { fail, type Judgement, pass, seconds, unobservable, withFinding } from '../judgement';
import { isHeard } from '../speech';
import { inBand } from './bearer';

const ROUTED_AT_ONCE = 2;
/** The step gives these in seconds, whatever T4 is. */
const [EARLIEST_ROUTING, LATEST_ROUTING] = [5, 30];

export function routedAtOnce(view: CallView): Judgement {
  const expected = `routed within ${ROUTED_AT_ONCE} s of the answer`;
  if (!view.simulated('PSAP')) return unobservable(expected, "the PSAP's queue is not observed");
  const routed = view.first('ROUTED');
  if (!routed) return view.missing(view.answeredAt + ROUTED_AT_ONCE, expected, 'not routed');
  const delay = routed.at - view.answeredAt;
  return (delay <= ROUTED_AT_ONCE ? pass : fail)(expected, `routed after ${seconds(delay)}`, routed.at);
}

const firstVoice = (view: CallView): number | undefined =>
  isHeard(inBand, view, 'downlink') ? firstHeard(view, 'downlink', 0) : undefined;

export function routedAfterT4(view: CallView): Judgement {
  const expected = `an operator on the line ${EARLIEST_ROUTING} to ${LATEST_ROUTING} s after the answer`;
  const at = view.simulated('PSAP') ? view.first('OPERATOR')?.at : firstVoice(view);
  const delay = (at ?? Infinity) - view.answeredAt;
  const seen = at === undefined ? 'no operator' : `after ${seconds(delay)}`;
  if (delay > EARLIEST_ROUTING && delay < LATEST_ROUTING)
    return withFinding(
      view.passIfWatched(['PSAP'], expected, seen, at),
      view.first('START') && 'the PSAP sent START to a telephone, which clause 6.2.2 forbids',
    );
  const judgement =
    at === undefined
      ? view.missing(view.answeredAt + LATEST_ROUTING + view.patienceWith('PSAP'), expected, seen)
      : fail(expected, seen, at);
  // At a real PSAP the first voice may be an announcement, and an operator may be slow to speak.
  return judgement.outcome === 'fail' && !view.simulated('PSAP')
    ? { ...judgement, outcome: 'unobservable' }
    : judgement;
}
