import { InputError } from '#errors';
import { type CodingProfile, SAMPLE_RATE } from '#modem';
import type { Bytes } from '../bytes';
import { type Dialog, dialogsOf } from '../sip/dialog';
import { secondLegs } from '../sip/legs';
import { MediaMap } from '../sip/media-map';
import { Sightings } from '../sip/sightings';
import { pathsBySdp, type SignalledCall } from '../sip/signalled-call';
import { type Heard, MAX_AUDIO_HOURS } from '../track';
import { followMoves } from './moves';
import { readPackets } from './packets';
import { pairUp, type Side } from './pairing';
import { Stream } from './stream';
import { Survey, tooMuch } from './survey';

const MAX_FLOWS = 2000;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function callOf(sides: readonly Side[], signalled?: SignalledCall): Heard['calls'][number] {
  const { start = Infinity, last } = signalled?.dialog ?? {};
  const ends = sides.map(({ stream }) => stream.lastHeard / SAMPLE_RATE);
  return {
    at: Math.max(0, Math.min(start, ...sides.map(({ stream }) => stream.start / SAMPLE_RATE))),
    end: ends.length > 0 ? Math.max(...ends) : (last?.at ?? 0),
    tracks: sides.map(({ track }) => track),
    signalled,
  };
}

function signalledCalls(
  dialogs: readonly Dialog[],
  sides: readonly Side[],
  capture: Sightings,
): Heard['calls'] {
  const calls = dialogs.map((dialog): SignalledCall => ({ dialog, capture, audio: {} }));
  for (const side of sides) {
    const [{ claim }] = side.stream.flows;
    if (claim) calls[claim.call.index].audio[claim.sender] = side;
  }
  return calls.map((call) => callOf(Object.values(call.audio), call));
}

function describe(streams: readonly Stream[], sipMessages: number): string {
  const codecs = [...new Set(streams.flatMap((stream) => [...stream.codecs]))].join(' and ');
  return [
    ...(streams.length > 0 ? [counted(streams.length, 'RTP stream'), codecs] : []),
    ...(sipMessages > 0 ? [counted(sipMessages, 'SIP message')] : []),
  ].join(', ');
}

/** Reads the SIP first, since its SDP says whose the RTP is and how to decode it. */
export function readCapture(bytes: Bytes, profile: CodingProfile): Heard {
  const sip = new Sightings(bytes);
  const dialogs = dialogsOf(sip.list);
  const survey = new Survey(bytes, new MediaMap(dialogs));
  const readTo = readPackets(bytes, (packet) => survey.take(packet));
  const notices = [...survey.notices(), ...sip.notices()];
  if (readTo < bytes.size)
    notices.push(`The capture is damaged or cut short at byte ${readTo}; the rest was not read.`);

  const flows = survey.flows();
  const sipMessages = sip.list.length + sip.others;
  if (flows.length === 0 && sipMessages === 0)
    throw new InputError(
      `The capture has no readable SIP, and no RTP stream with G.711 audio, in its ${survey.packets} packets.`,
      [...notices, ...survey.contents()],
    );
  if (flows.length > MAX_FLOWS) throw tooMuch(`${MAX_FLOWS} RTP streams`);
  const { paths, rest } = pathsBySdp(flows);
  const streams = [...paths, ...followMoves(rest)].map((path) => new Stream(path));
  if (streams.reduce((sum, { cost }) => sum + cost, 0) > MAX_AUDIO_HOURS * 3600 * SAMPLE_RATE)
    throw tooMuch(`${MAX_AUDIO_HOURS} hours of audio`);

  const sides = streams.map((stream) => ({ stream, track: stream.listen(bytes, profile) }));
  const calls = [
    ...signalledCalls(dialogs, sides.slice(0, paths.length), sip),
    ...pairUp(sides.slice(paths.length)).map((pair) => callOf(pair)),
  ].sort((a, b) => a.at - b.at);
  return {
    description: describe(streams, sipMessages),
    seconds: calls.reduce(
      (latest, { end }) => Math.max(latest, end),
      dialogs.length > 0 ? (sip.list.at(-1)?.time ?? 0) : 0,
    ),
    calls,
    notices: [
      ...notices,
      ...streams.flatMap((stream) => stream.notices()),
      ...secondLegs(calls.map(({ signalled }) => signalled?.dialog)),
    ],
  };
}
