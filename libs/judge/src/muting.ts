import type { Role } from '#catalog';
import { type CallView, DETECTION_LAG } from './call-view';
import { count, fail, type Judgement, PENDING, seconds, unobservable } from './judgement';
import { PLACES, stretches } from './speech';

/** In dB against the modem. GSM full rate leaves up to -24 dB in a pause, and a steady voice -15 dB or more. */
const QUIET = -20;
/** A pause is reported with the sync fragment that follows it. */
const PAUSE_LAG = 1;

/** Until when a side must stay muted, or undefined while the transfer goes on. */
function mutedUntil(view: CallView, side: Role, began: number): number | undefined {
  const { T7, T8 } = view.timers;
  const { acks } = view;
  const ack = side === 'IVS' ? acks.at(0) : acks.find(({ type }) => type === 'HLACK');
  if (ack) return view.isPast(ack.at + PAUSE_LAG) ? ack.at : undefined;
  // A second short of the timer, which started before we heard the signal.
  const end = (acks.at(-1)?.at ?? began + (side === 'IVS' ? T7 : T8)) - 1;
  return view.isPast(end + DETECTION_LAG + 1) ? Math.min(end, view.call.endedAt ?? end) : undefined;
}

/** If the request comes after T5, the IVS is right to have opened its audio in between. */
function mutedSpans(view: CallView, side: Role, until: number): [from: number, to: number][] {
  const [t5, sync] = [view.answeredAt + view.timers.T5 - 1, view.first('SYNC')];
  if (side === 'PSAP' || !sync || sync.at <= t5) return [[view.answeredAt, until]];
  return [
    [view.answeredAt, t5],
    [sync.end, until],
  ];
}

export function muted(view: CallView, side: Role): Judgement {
  const expected = `no speech ${side === 'IVS' ? 'from or in the vehicle' : 'from the PSAP'} until the MSD is acknowledged`;
  const began = view.first(side === 'IVS' ? 'SYNC' : 'START');
  if (!began && view.monitorExcuse) return unobservable(expected, view.monitorExcuse);
  // A dead line is silent too.
  if (!began) return view.missing(view.transferDeadline, expected, 'no MSD transfer to listen to');
  const until = mutedUntil(view, side, began.at);
  if (until === undefined) return PENDING;
  const spans = mutedSpans(view, side, until);
  const direction = side === 'IVS' ? 'uplink' : 'downlink';
  for (const where of side === 'IVS' ? (['uplink', 'IVS'] as const) : (['downlink'] as const)) {
    const [first] = spans.flatMap(([from, to]) => stretches(view, where, from, to));
    if (first) return fail(expected, `speech ${PLACES[where]}`, first.at);
  }

  // The modem's pulses can hide a voice's pitch, but its pauses show any sound at all.
  const pauses = (view.call.pauses ?? []).filter(
    (pause) => pause.direction === direction && spans.some(([from, to]) => pause.at >= from && pause.at < to),
  );
  const filled = pauses.filter(({ level }) => level > QUIET);
  const sound = `sound ${PLACES[direction]} in ${filled.length} of the modem's ${count(pauses.length, 'pause')}`;
  if (!view.simulated(side) && filled.length > 0)
    return unobservable(expected, `${sound}: it may be a voice, noise or an echo`, filled[0].at);
  // A simulated line has neither, but its codec fills a pause now and then to conceal lost frames.
  if (2 * filled.length > pauses.length) return fail(expected, sound, filled[0].at);
  const quiet = pauses.length - filled.length;
  const seen =
    `none in ${seconds(Math.max(0, until - view.answeredAt))}` +
    (quiet > 0 ? `, and ${count(quiet, 'quiet pause')} in the modem's signal` : '');
  return view.passIfWatched([side], expected, seen, until);
}
