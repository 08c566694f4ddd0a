import type { ListeningPoint } from '#endpoints';
import type { CallView } from './call-view';
import { type Judgement, pass, seconds } from './judgement';

const ENOUGH = 0.5;
/** People, unlike the simulators, take turns. */
const PATIENCE = 15;

export const PLACES: Record<ListeningPoint, string> = {
  uplink: 'on the uplink',
  downlink: 'on the downlink',
  IVS: 'in the vehicle',
  PSAP: 'at the PSAP',
};

export function stretches(
  view: CallView,
  where: ListeningPoint,
  from: number,
  to = Infinity,
): { at: number; end: number }[] {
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
