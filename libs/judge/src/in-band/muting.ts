import type { Role } from '#catalog';
import { type CallView, DETECTION_LAG } from '../call-view';
import { certainSpeech, echoSpans, firstHeard, lengthOf, PLACES, SENT_BY, type Span } from '../hearing';
import { count, fail, type Judgement, PENDING, seconds, unobservable, withFinding } from '../judgement';
import { acksOf, monitorExcuse, syncsOf, transferDeadline } from './signals';

/** In dB against the modem. GSM full rate leaves up to -24 dB in a pause, and a steady voice -15 dB or more. */
const QUIET = -20;
/** A pause is reported with the sync fragment that follows it. */
const PAUSE_LAG = 1;
/** A part of the lull before the MSD lasts this long, and must not reach past T5. */
const LULL_SLOT = 0.4;
/** Less than this from a real device may be a sound that the detector mistook. */
const CERTAINLY_SPEECH = 0.5;
/** The detector may carry a stretch this far into what comes before or after it. */
const OVERHANG = 0.2;

/** Until when a side must stay muted, or undefined while the transfer goes on. */
function mutedUntil(view: CallView, side: Role, began: number): number | undefined {
  const { T7, T8 } = view.timers;
  const acks = acksOf(view);
  const ack = side === 'IVS' ? acks.at(0) : acks.find(({ type }) => type === 'HLACK');
  if (ack) return view.isPast(ack.at + PAUSE_LAG) ? ack.at : undefined;
  // A second short of the timer, which started before we heard the signal.
  const end = (acks.at(-1)?.at ?? began + (side === 'IVS' ? T7 : T8)) - 1;
  return view.isPast(end + DETECTION_LAG + 1) ? Math.min(end, view.call.endedAt ?? end) : undefined;
}

/**
 * A PSAP must be silent from its request on, an IVS from the answer. If the request comes after T5, though, the IVS
 * is right to have opened its audio in between.
 */
function mutedSpans(view: CallView, side: Role, began: Span, until: number): Span[] {
  if (side === 'PSAP') return [{ at: began.at + OVERHANG, end: until }];
  const t5 = view.answeredAt + view.timers.T5 - OVERHANG;
  if (began.at <= t5) return [{ at: view.answeredAt, end: until }];
  return [
    { at: view.answeredAt, end: t5 },
    { at: began.end, end: until },
  ];
}

const covers = (spans: readonly Span[], time: number): boolean =>
  spans.some(({ at, end }) => time >= at && time < end);

function speechIn(
  view: CallView,
  side: Role,
  spans: readonly Span[],
  expected: string,
): Judgement | undefined {
  for (const where of side === 'IVS' ? (['uplink', 'IVS'] as const) : (['downlink'] as const)) {
    const seen = `speech ${PLACES[where]}`;
    const first = spans.map(({ at, end }) => firstHeard(view, where, at, end)).find((at) => at !== undefined);
    if (first === undefined) continue;
    const certain = lengthOf(spans.flatMap(({ at, end }) => certainSpeech(view, where, at, end)));
    return view.simulated(side) || certain >= CERTAINLY_SPEECH
      ? fail(expected, seen, first)
      : unobservable(
          expected,
          `perhaps ${seen}: it was brief, or came while our own could have been echoing`,
          first,
        );
  }
  return undefined;
}

export function muted(view: CallView, side: Role): Judgement {
  const expected = `no speech ${side === 'IVS' ? 'from or in the vehicle' : 'from the PSAP'} until the MSD is acknowledged`;
  const began = side === 'IVS' ? syncsOf(view).at(0) : view.first('START');
  const missed = !began && monitorExcuse(view);
  if (missed) return unobservable(expected, missed);
  // A dead line is silent too.
  if (!began) return view.missing(transferDeadline(view), expected, 'no MSD transfer to listen to');
  const until = mutedUntil(view, side, began.at);
  if (until === undefined) return PENDING;
  const spans = mutedSpans(view, side, began, until);
  const spoken = speechIn(view, side, spans, expected);
  if (spoken) return spoken;

  // The modem's pulses can hide a voice's pitch, but its pauses show any sound at all.
  const direction = SENT_BY[side];
  const echoes = echoSpans(view, direction);
  const within = spans.map(({ at, end }) => ({ at, end: end === until ? end : end - LULL_SLOT }));
  const pauses = (view.call.pauses ?? []).filter(
    (pause) => pause.direction === direction && covers(within, pause.at) && !covers(echoes, pause.at),
  );
  const filled = pauses.filter(({ level }) => level > QUIET);
  const sound = `sound ${PLACES[direction]} in ${filled.length} of the modem's ${count(pauses.length, 'pause')}`;
  if (!view.simulated(side) && filled.length > 0)
    return unobservable(expected, `${sound}: it may be a voice, noise or an echo`, filled[0].at);
  // A simulated line has neither, but its codec fills a pause now and then to conceal lost frames.
  if (2 * filled.length > pauses.length) return fail(expected, sound, filled[0].at);
  const quiet = pauses.length - filled.length;
  const seen =
    `none in ${seconds(Math.max(0, until - (side === 'IVS' ? view.answeredAt : began.at)))}` +
    (quiet > 0 ? `, and ${count(quiet, 'quiet pause')} in the modem's signal` : '');
  const greeted = side === 'PSAP' && firstHeard(view, direction, view.answeredAt, began.at) !== undefined;
  return withFinding(
    view.passIfWatched([side], expected, seen, until),
    greeted ? 'speech from the PSAP before its request for the MSD' : undefined,
  );
}
