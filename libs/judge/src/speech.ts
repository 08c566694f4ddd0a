import type { Role } from '#catalog';
import type { ListeningPoint } from '#endpoints';
import { type CallView, DETECTION_LAG } from './call-view';
import { fail, type Judgement, pass, PENDING, seconds, unobservable } from './judgement';

const ENOUGH = 0.5;
/** People, unlike the simulators, take turns. */
const PATIENCE = 15;

const PLACES: Record<ListeningPoint, string> = {
  uplink: 'on the uplink',
  downlink: 'on the downlink',
  IVS: 'in the vehicle',
  PSAP: 'at the PSAP',
};

function stretches(view: CallView, where: ListeningPoint, from: number, to = Infinity) {
  return view
    .all('SPEECH', 0)
    .filter((event) => event.where === where && event.end > from && event.at < to)
    .map(({ at, end }) => ({ at: Math.max(at, from), end: Math.min(end, to) }));
}

/** Speech counts from the end of the transfer, if there was one. */
const speechFrom = (view: CallView): number => view.deliveredAt ?? view.since;

/** The nearest we get to each side's ears. */
const ears = (view: CallView): ListeningPoint[] => [
  view.simulated('IVS') ? 'IVS' : 'downlink',
  view.simulated('PSAP') ? 'PSAP' : 'uplink',
];

function openedAt(view: CallView, points: readonly ListeningPoint[]): number | undefined {
  const latest = Math.max(
    ...points.map((where) => stretches(view, where, speechFrom(view))[0]?.at ?? Infinity),
  );
  return Number.isFinite(latest) ? latest : undefined;
}

/** When both sides first heard each other. */
export const voiceOpenedAt = (view: CallView): number | undefined => openedAt(view, ears(view));

/** When every timer that keeps audio muted has run out. */
function unmuteDeadline(view: CallView): number {
  const { T4, T5, T6, T7, T8 } = view.timers;
  const ack = view.acks.at(0);
  if (ack) return ack.at + T6 + 5;
  const muted = view.first('START') || view.first('SYNC') ? T5 + Math.max(T7, T8) : Math.max(T4, T5, T8);
  return Math.max(view.since + muted, view.first('OPERATOR')?.at ?? 0) + 5;
}

function heard(
  view: CallView,
  points: readonly ListeningPoint[],
  needed: number,
  expected: string,
): Judgement {
  const amount = (where: ListeningPoint): number =>
    stretches(view, where, speechFrom(view)).reduce((sum, { at, end }) => sum + end - at, 0);
  const lacking = points.filter((where) => amount(where) < needed);
  const real = !view.simulated('IVS') || !view.simulated('PSAP');
  if (lacking.length === 0)
    return pass(
      expected,
      `speech ${points.map((where) => PLACES[where]).join(' and ')}`,
      openedAt(view, points),
    );
  const seen = lacking
    .map(
      (where) => `${amount(where) > 0 ? `only ${seconds(amount(where))} of` : 'no'} speech ${PLACES[where]}`,
    )
    .join(', ');
  const judgement = view.missing(unmuteDeadline(view) + needed + (real ? PATIENCE : 0), expected, seen);
  // Silence from a real device may only mean that nobody spoke.
  return judgement.outcome === 'fail' && real && !view.focus.unattended
    ? { ...judgement, outcome: 'unobservable' }
    : judgement;
}

export const voicePath = (view: CallView): Judgement =>
  heard(view, ['uplink', 'downlink'], ENOUGH, 'speech on the line in both directions');

export function twoWaySpeech(view: CallView, needed?: number): Judgement {
  const expected = `each side hears the other${needed ? ` for ${needed} s` : ''}`;
  const judgement = heard(view, ears(view), needed ?? ENOUGH, expected);
  return judgement.outcome === 'pass'
    ? view.passIfWatched(['IVS', 'PSAP'], expected, judgement.evidence.seen, judgement.evidence.at)
    : judgement;
}

/** Until when a side must stay muted, or undefined while the transfer goes on. */
function mutedUntil(view: CallView, side: Role): number | undefined {
  const { T5, T7, T8 } = view.timers;
  const alAck = view.acks.find(({ type }) => type === 'HLACK');
  const ack = side === 'IVS' ? view.acks.at(0) : alAck;
  if (ack) return ack.at;
  const lastAck = view.acks.at(-1);
  const began = view.first(side === 'IVS' ? 'SYNC' : 'START');
  // A second short of the timer, which started before we heard the signal.
  const end = lastAck?.at ?? (began ? began.at + (side === 'IVS' ? T7 : T8) : view.answeredAt + T5) - 1;
  return view.isPast(end + DETECTION_LAG + 1) ? end : undefined;
}

export function muted(view: CallView, side: Role): Judgement {
  const expected = `no speech ${side === 'IVS' ? 'from or in the vehicle' : 'from the PSAP'} until the MSD is acknowledged`;
  const until = mutedUntil(view, side);
  if (until === undefined) return PENDING;
  // If the request comes after T5, the IVS is right to have opened its audio in between.
  const [t5, sync] = [view.answeredAt + view.timers.T5 - 1, view.first('SYNC')];
  const late = side === 'IVS' && sync && sync.at > t5;
  const spans = late
    ? [
        [view.answeredAt, t5],
        [sync.end, until],
      ]
    : [[view.answeredAt, until]];
  for (const where of side === 'IVS' ? (['uplink', 'IVS'] as const) : (['downlink'] as const)) {
    const [first] = spans.flatMap(([from, to]) => stretches(view, where, from, to));
    if (first) return fail(expected, `speech ${PLACES[where]}`, first.at);
  }
  const seen = `none in ${seconds(until - view.answeredAt)}`;
  return side === 'IVS' ? view.passIfWatched(['IVS'], expected, seen, until) : pass(expected, seen, until);
}

const ROUTED_AT_ONCE = 2;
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
