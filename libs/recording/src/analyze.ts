import { toMilliseconds } from '#endpoints';
import { BUILTIN_PROFILE, type CodingProfile } from '#modem';
import { type Bytes, type RecordingSource, withBytes } from './bytes';
import { readCapture } from './capture/read-capture';
import { examine } from './examine';
import { formatOf, HEAD_BYTES } from './formats';
import { isGzip, withUnpacked } from './gzip';
import type { Heard } from './track';
import type { Analysis, RecordedCall, RecordedEvent } from './types';
import { readWav } from './wav/read-wav';

export interface AnalyzeOptions {
  profile?: CodingProfile;
  /** The IVS is known to code with `profile`, so a failed CRC is no profile mismatch. */
  profileFits?: boolean;
}

/** For a recording in which nobody tried to send an MSD. */
function nothingIn({ calls }: Heard, events: readonly RecordedEvent[]): string {
  if (calls.length === 0) return 'The capture has SIP, but no INVITE and no audio that can be decoded.';
  if (calls.every(({ tracks }) => tracks.length === 0))
    return 'The SIP has no MSD, and the capture has no audio that can be decoded.';
  return `No eCall modem signal was found${events.length > 0 ? ', only speech' : ''}.`;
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
  const calls = examined.map(({ call }) => call);
  const about = ({ trace }: RecordedCall, texts: readonly string[] = []): string[] =>
    texts.map((text) => (calls.length > 1 ? `Call ${trace.id}: ${text}` : text));
  const lacks = examined.flatMap(({ call, notices }) => about(call, notices));
  const events = examined.flatMap((call) => call.events).sort((a, b) => a.at - b.at);
  const transfers = examined.flatMap(({ call }) => call.transfers).sort((a, b) => a.at - b.at);
  const tried = transfers.length > 0 || calls.some(({ sip }) => sip?.transfers.length);
  return {
    format,
    description: heard.description,
    seconds: toMilliseconds(heard.seconds),
    profile: profile.name,
    diagnosis: [
      ...(tried ? transfers.map(({ diagnosis }) => diagnosis) : [nothingIn(heard, events)]),
      ...calls.flatMap((call) => about(call, call.sip?.diagnosis)),
    ],
    blockedSeconds: transfers.at(0)?.blockedSeconds ?? null,
    events,
    msds: examined.flatMap(({ msds }) => msds).sort((a, b) => a.at - b.at),
    calls,
    notices: [...notices, ...heard.notices, ...new Set(lacks)],
  };
}

/** Explains a WAV file, or a capture with SIP or RTP. It streams a `path`, and keeps the thread busy until it is done. */
export function analyzeRecording(source: RecordingSource, options: AnalyzeOptions = {}): Analysis {
  return withBytes(source, (bytes) => analyze(bytes, options));
}

/** As `analyzeRecording`, for a file that may be packed with gzip. */
export async function analyzeFile(path: string, options: AnalyzeOptions = {}): Promise<Analysis> {
  if (!withBytes({ path }, isGzip)) return analyzeRecording({ path }, options);
  return withUnpacked(path, (bytes, notices) => analyze(bytes, options, notices));
}
