import type { Role } from '#catalog';
import type { ListeningPoint } from '#endpoints';
import type { Bearer } from './bearer';
import { type CallView, PATIENCE } from './call-view';
import { certainSpeech, firstHeard, lengthOf, PLACES, SENT_BY, SPEAKER, stretches } from './hearing';
import { excused, fail, type Judgement, pass, PENDING, seconds } from './judgement';

const ENOUGH = 0.5;
/** A simulated person speaks again within this time. */
const NEXT_TURN = 10;
/** How long a real PSAP may keep a call waiting, while none of its other calls ends. */
const LONGEST_QUEUE = 120;

/** A voice path is open up to this long before the detector finds a first word. */
const BEFORE_FIRST_WORD = 2.5;

const LINE = ['uplink', 'downlink'] as const;

/** The nearest we get to each side's ears. */
const ears = (view: CallView): ListeningPoint[] => [
  view.simulated('IVS') ? 'IVS' : 'downlink',
  view.simulated('PSAP') ? 'PSAP' : 'uplink',
];

const amount = (bearer: Bearer, view: CallView, where: ListeningPoint): number =>
  lengthOf(certainSpeech(view, where, bearer.speechFrom(view)));

export function isHeard(bearer: Bearer, view: CallView, where: ListeningPoint): boolean {
  const direction = SENT_BY[SPEAKER[where]];
  if (where === direction || view.simulated(SPEAKER[where])) return amount(bearer, view, where) >= ENOUGH;
  // A real voice is proved on the line. Our own loudspeaker need only play it, if it gets the chance.
  if (!isHeard(bearer, view, direction)) return false;
  if (stretches(view, where, bearer.speechFrom(view)).length > 0) return true;
  const ourFirstWord = firstHeard(view, SENT_BY[where as Role], bearer.speechFrom(view)) ?? 0;
  return (
    view.isPast(speechDeadline(bearer, view)) &&
    lengthOf(certainSpeech(view, direction, ourFirstWord)) < ENOUGH
  );
}

/** When both sides had begun to speak; undefined unless each has been heard at these points. */
export function voiceOpenedAt(
  bearer: Bearer,
  view: CallView,
  points: readonly ListeningPoint[] = ears(view),
): number | undefined {
  if (!points.every((where) => isHeard(bearer, view, where))) return undefined;
  // A voice is on the line from its first word, which the other side's loudspeaker may have missed.
  const began = (where: ListeningPoint): number =>
    Math.min(
      ...[where, SENT_BY[SPEAKER[where]]].map(
        (point) => firstHeard(view, point, bearer.speechFrom(view)) ?? Infinity,
      ),
    );
  return Math.max(...points.map(began));
}

/** Until when we listen. With a person at hand we rather ask than sit out a queue. */
export function speechDeadline(bearer: Bearer, view: CallView): number {
  const deadline = bearer.unmuteDeadline(view) + NEXT_TURN;
  if (!view.hasRealSide) return deadline;
  if (view.simulated('PSAP') || !view.focus.unattended) return deadline + PATIENCE;
  return Math.max(deadline, view.lastEndOfAnyCall) + LONGEST_QUEUE;
}

/** A person may have ended the call, and then the device had no chance. */
function hangUpExcuse(view: CallView): string | undefined {
  const clear = view.first('CLEAR');
  const hungUp = clear && clear.side !== 'network' && clear.cause === 'normal' && !view.simulated(clear.side);
  return hungUp ? `a fault only if nobody hung up at the ${clear.side}` : undefined;
}

/** Silence from a real device counts against it only if someone is known to speak there, and nothing was heard. */
function silenceExcuse(bearer: Bearer, view: CallView, where: ListeningPoint): string | undefined {
  const speaker = SPEAKER[where];
  const direction = SENT_BY[speaker];
  if (view.simulated(speaker)) return hangUpExcuse(view);
  if (isHeard(bearer, view, direction)) return undefined;
  if (firstHeard(view, direction, bearer.speechFrom(view)) !== undefined)
    return 'a voice was heard, but too briefly or only while our own could have been echoing';
  const spokeIn = (call: CallView): boolean =>
    (speaker === 'PSAP' || call.vehicle === view.vehicle) && isHeard(bearer, call, direction);
  const speaks = view.isVouchedFor('talk') || view.everyCall().some(spokeIn);
  return view.focus.unattended && speaks
    ? hangUpExcuse(view)
    : `a fault only if someone spoke ${PLACES[speaker]}`;
}

function heard(
  bearer: Bearer,
  view: CallView,
  points: readonly ListeningPoint[],
  expected: string,
): Judgement {
  const lacking = points.filter((where) => !isHeard(bearer, view, where));
  if (lacking.length === 0) {
    const seen = `speech ${points.map((where) => PLACES[where]).join(' and ')}`;
    return pass(expected, seen, voiceOpenedAt(bearer, view, points));
  }
  const describe = (where: ListeningPoint): string =>
    `${amount(bearer, view, where) > 0 ? `only ${seconds(amount(bearer, view, where))} of` : 'no'} speech ${PLACES[where]}`;
  const judgement = view.missing(speechDeadline(bearer, view), expected, lacking.map(describe).join(', '));
  if (judgement.outcome === 'pending') return judgement;
  return excused(judgement, lacking.map((where) => silenceExcuse(bearer, view, where)).find(Boolean));
}

export const voicePath = (bearer: Bearer, view: CallView): Judgement =>
  heard(bearer, view, LINE, 'speech on the line in both directions');

/** "For 5 s" is how long the call stays up with its voice path open: nobody speaks without a pause. */
export function twoWaySpeech(bearer: Bearer, view: CallView, needed = 0): Judgement {
  const expected = `each side hears the other${needed ? `, and the call stays up for ${needed} s` : ''}`;
  const judgement = heard(bearer, view, ears(view), expected);
  if (judgement.outcome !== 'pass') return judgement;
  const { seen, at: spokenAt = 0 } = judgement.evidence;
  const transferDone = Math.min(spokenAt, bearer.freedAt(view) ?? bearer.speechFrom(view));
  const openedAt = view.hasRealSide ? Math.max(transferDone, spokenAt - BEFORE_FIRST_WORD) : spokenAt;
  if (view.endedBefore(openedAt + needed) && needed > 0) {
    const endedAt = view.call.endedAt ?? 0;
    return excused(
      fail(
        expected,
        `${seen}, but the call ended ${seconds(endedAt - openedAt)} after the voice path opened`,
        endedAt,
      ),
      hangUpExcuse(view),
    );
  }
  if (!view.isPast(openedAt + needed)) return PENDING;
  return view.passIfWatched(['IVS', 'PSAP'], expected, seen, spokenAt);
}
