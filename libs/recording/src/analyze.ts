import { toMilliseconds, type TraceEvent } from '#endpoints';
import { BUILTIN_PROFILE, type CodingProfile } from '#modem';
import { type Bytes, type RecordingSource, withBytes } from './bytes';
import { readCapture } from './capture/read-capture';
import type { Circumstances } from './diagnosis/circumstances';
import { sidesOf } from './directions';
import { formatOf, HEAD_BYTES } from './formats';
import { isGzip, withUnpacked } from './gzip';
import { contentOf } from './msd-content';
import { emptyTrace, type Heard } from './track';
import { transfersOf } from './transfers';
import type { Analysis, RecordedCall, RecordedEvent } from './types';
import { readWav } from './wav/read-wav';

export interface AnalyzeOptions {
  profile?: CodingProfile;
  /** The IVS is known to code with `profile`, so a failed CRC is no profile mismatch. */
  profileFits?: boolean;
}

function examine(
  { tracks, at, end }: Heard['calls'][number],
  id: number,
  known: Pick<Circumstances, 'profile' | 'profileFits' | 'mono'>,
): { call: RecordedCall; events: RecordedEvent[]; notices: string[] } {
  const sides = sidesOf(tracks);
  const speech = sides.speech.map((stretch) => ({ type: 'SPEECH' as const, ...stretch }));
  const timeline = [...sides.signals, ...speech].sort((a, b) => a.at - b.at);
  const startedAt = toMilliseconds(at);
  const traced = timeline.flatMap((event): TraceEvent[] => {
    const span = { at: toMilliseconds(event.at - startedAt), end: toMilliseconds(event.end - startedAt) };
    if (event.type !== 'SPEECH') return [{ ...event, ...span }];
    return event.direction === 'unknown' ? [] : [{ type: 'SPEECH', where: event.direction, ...span }];
  });
  const diagnosed = transfersOf(sides, { ...known, end });
  return {
    notices: diagnosed.flatMap(({ notices }) => notices),
    events: timeline.map((event) => ({ ...event, call: id })),
    call: {
      trace: {
        ...emptyTrace(known.profile.name),
        id,
        startedAt,
        endedAt: toMilliseconds(end - startedAt),
        events: traced,
      },
      sources: { uplink: sides.sources.uplink?.name ?? null, downlink: sides.sources.downlink?.name ?? null },
      transfers: diagnosed.map(({ transfer }) => transfer),
    },
  };
}

function analyze(
  bytes: Bytes,
  { profile = BUILTIN_PROFILE, profileFits = false }: AnalyzeOptions,
  notices: string[] = [],
): Analysis {
  const format = formatOf(bytes.read(0, HEAD_BYTES));
  const heard = (format === 'wav' ? readWav : readCapture)(bytes, profile);
  const mono = format === 'wav' && heard.calls[0].tracks.length === 1;
  const examined = heard.calls.map((call, index) => examine(call, index + 1, { profile, profileFits, mono }));
  const lacks = examined.flatMap(({ call, notices }) =>
    notices.map((notice) => (examined.length > 1 ? `Call ${call.trace.id}: ${notice}` : notice)),
  );
  const events = examined.flatMap((call) => call.events).sort((a, b) => a.at - b.at);
  const transfers = examined.flatMap(({ call }) => call.transfers).sort((a, b) => a.at - b.at);
  const nothing = `No eCall modem signal was found${events.length > 0 ? ', only speech' : ''}.`;
  return {
    format,
    description: heard.description,
    seconds: toMilliseconds(heard.seconds),
    profile: profile.name,
    diagnosis: transfers.length > 0 ? transfers.map(({ diagnosis }) => diagnosis) : [nothing],
    blockedSeconds: transfers.at(0)?.blockedSeconds ?? null,
    events,
    msds: events.flatMap((event) =>
      event.type === 'MSD'
        ? { at: event.end, call: event.call, hex: event.hex, ...contentOf(event.hex) }
        : [],
    ),
    calls: examined.map(({ call }) => call),
    notices: [...notices, ...heard.notices, ...new Set(lacks)],
  };
}

/** Explains a WAV file, or a capture with RTP. It streams a `path`, and keeps the thread busy until it is done. */
export function analyzeRecording(source: RecordingSource, options: AnalyzeOptions = {}): Analysis {
  return withBytes(source, (bytes) => analyze(bytes, options));
}

/** As `analyzeRecording`, for a file that may be packed with gzip. */
export async function analyzeFile(path: string, options: AnalyzeOptions = {}): Promise<Analysis> {
  if (!withBytes({ path }, isGzip)) return analyzeRecording({ path }, options);
  return withUnpacked(path, (bytes, notices) => analyze(bytes, options, notices));
}
