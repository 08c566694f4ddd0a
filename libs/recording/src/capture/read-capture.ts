import { InputError } from '#errors';
import { type CodingProfile, SAMPLE_RATE } from '#modem';
import type { Bytes } from '../bytes';
import { type Heard, MAX_AUDIO_HOURS } from '../track';
import { followMoves } from './moves';
import { readPackets } from './packets';
import { pairUp } from './pairing';
import { Stream } from './stream';
import { Survey, tooMuch } from './survey';

const MAX_FLOWS = 2000;

export function readCapture(bytes: Bytes, profile: CodingProfile): Heard {
  const survey = new Survey(bytes);
  const readTo = readPackets(bytes, (packet) => survey.take(packet));
  const notices = survey.notices();
  if (readTo < bytes.size)
    notices.push(`The capture is damaged or cut short at byte ${readTo}; the rest was not read.`);

  const flows = survey.flows();
  if (flows.length === 0)
    throw new InputError(`The capture has no RTP stream with G.711 audio in its ${survey.packets} packets.`, [
      ...notices,
      ...survey.contents(),
    ]);
  if (flows.length > MAX_FLOWS) throw tooMuch(`${MAX_FLOWS} RTP streams`);
  const streams = followMoves(flows).map((path) => new Stream(path));
  if (streams.reduce((sum, { cost }) => sum + cost, 0) > MAX_AUDIO_HOURS * 3600 * SAMPLE_RATE)
    throw tooMuch(`${MAX_AUDIO_HOURS} hours of audio`);

  const sides = streams.map((stream) => ({ stream, track: stream.listen(bytes, profile) }));
  const calls = pairUp(sides).map((call) => ({
    at: Math.max(0, Math.min(...call.map(({ stream }) => stream.start))) / SAMPLE_RATE,
    end: Math.max(...call.map(({ stream }) => stream.lastHeard)) / SAMPLE_RATE,
    tracks: call.map(({ track }) => track),
  }));
  const codecs = [...new Set(streams.flatMap((stream) => [...stream.codecs]))].join(' and ');
  return {
    description: `${streams.length} RTP ${streams.length === 1 ? 'stream' : 'streams'}, ${codecs}`,
    seconds: Math.max(...calls.map(({ end }) => end)),
    calls: calls.sort((a, b) => a.at - b.at),
    notices: [...notices, ...streams.flatMap((stream) => stream.notices())],
  };
}
