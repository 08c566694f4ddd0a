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

/** For the room and the codecs to fall silent. */
const ECHO_TAIL = 0.3;
/** By then our own voice is in the trace, if we have begun to speak. */
const OWN_VOICE_LAG = 0.4;

export const lengthOf = (spans: readonly Span[]): number =>
  spans.reduce((sum, { at, end }) => sum + end - at, 0);

const eventsAt = (view: CallView, where: ListeningPoint, from: number, to: number) =>
  view.all('SPEECH', 0).filter((event) => event.where === where && event.end > from && event.at < to);

/** Any speech, whoever's. */
export const stretches = (view: CallView, where: ListeningPoint, from: number, to = Infinity): Span[] =>
  eventsAt(view, where, from, to).map(({ at, end }) => ({ at: Math.max(at, from), end: Math.min(end, to) }));

/** When our own voice may be coming back to this point. A line between two simulators has no echo. */
export function echoSpans(view: CallView, where: ListeningPoint): Span[] {
  const speaker = SPEAKER[where];
  if (view.simulated(speaker)) return [];
  const ours = stretches(view, speaker === 'IVS' ? 'downlink' : 'uplink', 0);
  const spans = ours.map(({ at, end }) => ({ at, end: end + view.longestRoundTrip + ECHO_TAIL }));
  return view.call.endedAt === null ? [...spans, { at: view.now - OWN_VOICE_LAG, end: Infinity }] : spans;
}

/** Speech that cannot be our echo, as we had been silent for longer than that takes. */
export function certainSpeech(view: CallView, where: ListeningPoint, from: number, to = Infinity): Span[] {
  return echoSpans(view, where).reduce(
    (spans, echo) =>
      spans
        .flatMap(({ at, end }) => [
          { at, end: Math.min(end, echo.at) },
          { at: Math.max(at, echo.end), end },
        ])
        .filter(({ at, end }) => end > at),
    stretches(view, where, from, to),
  );
}

/** When the other side was first heard: in our silence, or over our voice and at another pitch. */
export function firstHeard(
  view: CallView,
  where: ListeningPoint,
  from: number,
  to = Infinity,
): number | undefined {
  const first = Math.min(
    ...certainSpeech(view, where, from, to).map(({ at }) => at),
    ...eventsAt(view, where, from, to).map(({ distinctAt = Infinity }) => Math.max(from, distinctAt)),
  );
  return first < to ? first : undefined;
}
