import { toMilliseconds, type TraceEvent } from '#endpoints';
import { InputError } from '#errors';
import { BUILTIN_PROFILE, type CodingProfile } from '#modem';
import { decodeMsd, MsdDecodeError, msdFields, parseHex } from '#msd';
import { isWav } from '#wav';
import { type Bytes, type RecordingSource, withBytes } from './bytes';
import { captureFormat } from './capture/packets';
import { readCapture } from './capture/read-capture';
import { sidesOf } from './directions';
import { emptyTrace, type Heard } from './track';
import { transfersOf } from './transfers';
import type { Analysis, RecordedCall, RecordedEvent, RecordedMsd } from './types';
import { readWav } from './wav/read-wav';

export interface AnalyzeOptions {
  profile?: CodingProfile;
}

function formatOf(bytes: Bytes): Analysis['format'] {
  const head = bytes.read(0, 12);
  const format = isWav(head) ? 'wav' : captureFormat(head);
  if (format) return format;
  if (/^(1f8b|504b0304|28b52ffd)/.test(head.toString('hex')))
    throw new InputError('The file is an archive. Unpack it first.');
  throw new InputError('The file is not a WAV, pcap or pcapng recording. Convert other audio to WAV first.');
}

function contentOf(hex: string): Pick<RecordedMsd, 'fields' | 'findings' | 'error'> {
  try {
    const msd = decodeMsd(parseHex(hex));
    return { fields: msdFields(msd), findings: msd.findings, error: null };
  } catch (error) {
    if (!(error instanceof MsdDecodeError)) throw error;
    return { fields: msdFields(error.decoded), findings: [], error: error.message };
  }
}

function examine(
  { tracks, at, end }: Heard['calls'][number],
  id: number,
  profile: CodingProfile,
): { call: RecordedCall; events: RecordedEvent[] } {
  const sides = sidesOf(tracks);
  const speech = sides.speech.map((stretch) => ({ type: 'SPEECH' as const, ...stretch }));
  const timeline = [...sides.signals, ...speech].sort((a, b) => a.at - b.at);
  const startedAt = toMilliseconds(at);
  const traced = timeline.flatMap((event): TraceEvent[] => {
    const span = { at: toMilliseconds(event.at - startedAt), end: toMilliseconds(event.end - startedAt) };
    if (event.type !== 'SPEECH') return [{ ...event, ...span }];
    return event.direction === 'unknown' ? [] : [{ type: 'SPEECH', where: event.direction, ...span }];
  });
  return {
    events: timeline.map((event) => ({ ...event, call: id })),
    call: {
      trace: {
        ...emptyTrace(profile.name),
        id,
        startedAt,
        endedAt: toMilliseconds(end - startedAt),
        events: traced,
      },
      sources: { uplink: sides.sources.uplink?.name ?? null, downlink: sides.sources.downlink?.name ?? null },
      transfers: transfersOf(sides, { profile, end }),
    },
  };
}

/** Explains a WAV file, or a capture with RTP. It streams a `path`, and keeps the thread busy until it is done. */
export function analyzeRecording(
  source: RecordingSource,
  { profile = BUILTIN_PROFILE }: AnalyzeOptions = {},
): Analysis {
  return withBytes(source, (bytes) => {
    const format = formatOf(bytes);
    const heard = (format === 'wav' ? readWav : readCapture)(bytes, profile);
    const examined = heard.calls.map((call, index) => examine(call, index + 1, profile));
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
      notices: heard.notices,
    };
  });
}
