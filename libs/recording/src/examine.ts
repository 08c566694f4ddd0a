import { type CallTrace, toMilliseconds, type TraceEvent } from '#endpoints';
import type { Circumstances } from './diagnosis/circumstances';
import { type Sides, sidesOf } from './directions';
import { contentOf } from './msd-content';
import { otherThan } from './sip/dialog';
import { explain, msdsOf } from './sip/explain';
import type { SignalledCall } from './sip/signalled-call';
import { Story } from './sip/story';
import { setupOf, signallingOf } from './sip/trace';
import { emptyTrace, type Heard } from './track';
import { transfersOf } from './transfers';
import type { RecordedCall, RecordedEvent, RecordedMsd } from './types';

/** Audio that stops this close to a BYE was stopped by it. */
const CLEARING_SECONDS = 0.5;

export interface Examined {
  call: RecordedCall;
  events: RecordedEvent[];
  msds: RecordedMsd[];
  notices: string[];
}

/** The modem's signals may show who is the vehicle, and the SIP then shows whose the speech is. */
function rolesIn({ dialog, capture, audio }: SignalledCall, heard: Sides): [Story, Sides['sources']] {
  const { uplink, downlink } = heard.sources;
  const calledBack =
    uplink !== downlink &&
    ((uplink && uplink === audio.callee?.track) || (downlink && downlink === audio.caller?.track));
  const story = new Story(dialog, capture, calledBack ? 'callee' : undefined);
  return [story, { uplink: audio[story.ivs]?.track, downlink: audio[otherThan(story.ivs)]?.track }];
}

/** Times from the start of the recording become times from the start of the call. */
function traceOf(base: CallTrace, at: number, end: number, events: TraceEvent[], story?: Story): CallTrace {
  const startedAt = toMilliseconds(at);
  const since = (time: number): number => toMilliseconds(Math.max(0, time - startedAt));
  return {
    ...base,
    ...(story && setupOf(story)),
    ...(story?.invite && { answeredAt: story.answer ? since(story.answer.at) : null }),
    startedAt,
    endedAt: since(story?.ending?.at ?? Math.max(end, story?.dialog.last.at ?? 0)),
    events: events
      .sort((a, b) => a.at - b.at)
      .map((event) => ({ ...event, at: since(event.at), ...('end' in event && { end: since(event.end) }) })),
  };
}

/** Everything that one call shows, in its audio and in its SIP. */
export function examine(
  { tracks, at, end, signalled }: Heard['calls'][number],
  id: number,
  known: Pick<Circumstances, 'profile' | 'profileFits' | 'mono'>,
): Examined {
  const heard = sidesOf(tracks);
  const [story, sources] = signalled ? rolesIn(signalled, heard) : [];
  const sides = sources ? sidesOf(tracks, sources) : heard;
  const speech = sides.speech.map((stretch) => ({ type: 'SPEECH' as const, ...stretch }));
  const timeline = [...sides.signals, ...speech].sort((a, b) => a.at - b.at);
  const traced = timeline.flatMap((event): TraceEvent[] => {
    if (event.type !== 'SPEECH') return [event];
    const { direction, at, end } = event;
    return direction === 'unknown' ? [] : [{ type: 'SPEECH', where: direction, at, end }];
  });
  const signalling = story ? signallingOf(story) : [];
  const clearedBy =
    story?.ending && story.ending.at - end < CLEARING_SECONDS ? story.roleOf(story.ending.by) : undefined;
  const diagnosed = transfersOf(sides, { ...known, end, clearedBy });
  const transfers = diagnosed.map(({ transfer }) => transfer);
  const inBand = timeline.flatMap((event): RecordedMsd[] =>
    event.type === 'MSD'
      ? [{ at: event.end, call: id, via: 'in-band', hex: event.hex, ...contentOf(event.hex) }]
      : [],
  );
  return {
    notices: diagnosed.flatMap(({ notices }) => notices),
    events: timeline.map((event) => ({ ...event, call: id })),
    msds: [...inBand, ...(story ? msdsOf(story, id) : [])],
    call: {
      trace: traceOf({ ...emptyTrace(known.profile.name), id }, at, end, [...signalling, ...traced], story),
      sources: { uplink: sides.sources.uplink?.name ?? null, downlink: sides.sources.downlink?.name ?? null },
      transfers,
      ...(story && signalled && { sip: explain(story, signalled, { sides, transfers, signalling }) }),
    },
  };
}
