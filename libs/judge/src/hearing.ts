// What was heard on a call, and whether it can have been an echo of our own voice.
import type { Role } from '#catalog';
import type { Direction, ListeningPoint } from '#endpoints';
import type { CallView } from './call-view';

export interface Span {
  at: number;
  end: number;
}

export const PLACES: Record<ListeningPoint, string> = {
  uplink: 'on the uplink',
  downlink: 'on the downlink',
  IVS: 'in the vehicle',
  PSAP: 'at the PSAP',
};

/** Whose voice is expected at each point. */
export const SPEAKER: Record<ListeningPoint, Role> = {
  uplink: 'IVS',
  PSAP: 'IVS',
  downlink: 'PSAP',
  IVS: 'PSAP',
};

export const SENT_BY: Record<Role, Direction> = { IVS: 'uplink', PSAP: 'downlink' };

/** For the room, the codecs and the detector to fall silent. */
const ECHO_TAIL = 0.5;
/** The detector finds the beginning of an echo to within this. */
const SAME_DELAY = 0.3;
/** The detector may date a stretch back by this much, to a hum or buzz just before it. */
const DATED_BACK = 0.7;
/** By then our own voice is in the trace, if we have begun to speak. */
const OWN_VOICE_LAG = 0.4;

export const lengthOf = (spans: readonly Span[]): number =>
  spans.reduce((sum, { at, end }) => sum + end - at, 0);

const eventsAt = (view: CallView, where: ListeningPoint, from: number, to: number) =>
  view.all('SPEECH', 0).filter((event) => event.where === where && event.end > from && event.at < to);

/** Any speech, whoever's. */
export const stretches = (view: CallView, where: ListeningPoint, from: number, to = Infinity): Span[] =>
  eventsAt(view, where, from, to).map(({ at, end }) => ({ at: Math.max(at, from), end: Math.min(end, to) }));

const ownTurns = (view: CallView, where: ListeningPoint): Span[] =>
  stretches(view, SPEAKER[where] === 'IVS' ? 'downlink' : 'uplink', 0);

/** When our own voice may be coming back to this point. A line between two simulators has no echo. */
export function echoSpans(view: CallView, where: ListeningPoint): Span[] {
  if (view.simulated(SPEAKER[where])) return [];
  const spans = ownTurns(view, where).map(({ at, end }) => ({
    at,
    end: end + view.longestRoundTrip + ECHO_TAIL,
  }));
  if (view.call.endedAt !== null) return spans;
  const unknown = { at: view.now - OWN_VOICE_LAG, end: Infinity };
  return [...spans.filter(({ at }) => at < unknown.at), unknown];
}

/** Speech that cannot be our echo, as we had been silent for longer than that takes. */
export function certainSpeech(view: CallView, where: ListeningPoint, from: number, to = Infinity): Span[] {
  const echoes = echoSpans(view, where);
  const certain: Span[] = [];
  // Both lists are in order. This runs ten times a second for each call, on the thread that keeps the audio on time.
  let next = 0;
  for (const stretch of stretches(view, where, from, to)) {
    let { at } = stretch;
    for (; next < echoes.length && echoes[next].at < stretch.end; next++) {
      const lead = at === stretch.at ? DATED_BACK : 0;
      if (echoes[next].at > at + lead) certain.push({ at, end: echoes[next].at });
      at = Math.max(at, echoes[next].end);
      if (at >= stretch.end) break;
    }
    if (at < stretch.end) certain.push({ at, end: stretch.end });
  }
  return certain;
}

/** Codecs can bend an echo's pitch. It still shows by following each of our turns, at one delay and for as long. */
function mirrorsUs(view: CallView, where: ListeningPoint, stretch: Span): boolean {
  const turns = ownTurns(view, where);
  const delayOf = ({ at, end }: Span): number => {
    const turn = turns.findLast((own) => own.at <= at + SAME_DELAY);
    const delay = at - (turn?.at ?? NaN);
    const asLong = Math.abs(end - delay - (turn?.end ?? NaN)) <= ECHO_TAIL;
    return asLong && delay <= view.longestRoundTrip + SAME_DELAY ? delay : NaN;
  };
  return eventsAt(view, where, 0, Infinity).some(
    (other) => other !== stretch && Math.abs(delayOf(other) - delayOf(stretch)) <= SAME_DELAY,
  );
}

/** An echo would have begun soon after one of our turns did, and would not run on into our silence. */
function isTheirsThroughout(view: CallView, where: ListeningPoint, { at, end }: Span): boolean {
  const echoBegins = (own: Span): boolean =>
    at >= own.at - DATED_BACK && at <= own.at + view.longestRoundTrip + SAME_DELAY;
  return !ownTurns(view, where).some(echoBegins) && certainSpeech(view, where, at, end).length > 0;
}

function theirsFrom(view: CallView, where: ListeningPoint, stretch: Span & { distinctAt?: number }): number {
  if (isTheirsThroughout(view, where, stretch)) return stretch.at;
  return stretch.distinctAt === undefined || mirrorsUs(view, where, stretch) ? Infinity : stretch.distinctAt;
}

/** When the other side was first heard: in our silence, or over our voice and at another pitch. */
export function firstHeard(
  view: CallView,
  where: ListeningPoint,
  from: number,
  to = Infinity,
): number | undefined {
  let first = certainSpeech(view, where, from, to).at(0)?.at ?? to;
  for (const stretch of eventsAt(view, where, from, first))
    if (stretch.at < first) first = Math.min(first, Math.max(from, theirsFrom(view, where, stretch)));
  return first < to ? first : undefined;
}
