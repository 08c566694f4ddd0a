import { FRAME_SAMPLES } from '#modem';
import { isUndamaged, unpackAmr } from '#sip';
import type { PayloadMeaning } from '../sip/audio-lines';
import { CODECS } from './codecs';

/** Audio that we cannot decode. */
export const OTHER_AUDIO = -1;
/** Comfort noise, a key press or an empty packet that keeps a port open. */
export const NO_AUDIO = -2;

/** The static payload types of RFC 3551, for RTP without an SDP. */
const STATIC_NAMES: Record<number, string | undefined> = {
  ...{ 0: 'PCMU', 3: 'GSM', 4: 'G.723', 8: 'PCMA', 9: 'G.722' },
  ...{ 13: 'CN', 18: 'G.729', 19: 'CN' },
};
/** RFC 4733 2.3. Its payload type is whatever the call agreed on. */
const TELEPHONE_EVENT_BYTES = 4;

/** What one RTP packet holds. */
export interface Payload {
  /** Its place in `CODECS`, or else `OTHER_AUDIO` or `NO_AUDIO`. */
  codec: number;
  /** Those that we can decode, at 8 kHz. */
  samples: number;
  /** Of other audio, for people. */
  name?: string;
  /** AMR in the other packing than the SDP says. */
  repacked?: boolean;
}

const otherAudio = (name?: string): Payload => ({ codec: OTHER_AUDIO, samples: 0, name });
const SOUNDLESS: Payload = { codec: NO_AUDIO, samples: 0 };

/** A payload hardly ever fits both packings with undamaged frames, so it shows which one its sender used. */
function amrPayload(payload: Uint8Array, { name, octetAligned }: PayloadMeaning): Payload {
  let doubtful: Payload | undefined;
  for (const aligned of [octetAligned, !octetAligned]) {
    const codec = CODECS.findIndex((one) => one.name === name && one.packing?.octetAligned === aligned);
    const frames = unpackAmr(payload, { octetAligned: aligned, wideband: name === 'AMR-WB' })?.frames;
    if (!frames) continue;
    const read = { codec, samples: frames.length * FRAME_SAMPLES, repacked: aligned !== octetAligned };
    if (frames.every(([first]) => isUndamaged(first))) return read;
    if (!read.repacked) doubtful = read;
  }
  return doubtful ?? otherAudio(`${name} in neither packing`);
}

/** @param format What the call's SDP says of this payload type. */
export function payloadOf(payloadType: number, payload: Uint8Array, format?: PayloadMeaning): Payload {
  const name = format?.name ?? STATIC_NAMES[payloadType];
  if (payload.length === 0 || name === 'CN' || name === 'TELEPHONE-EVENT') return SOUNDLESS;
  if (format?.obstacle) return otherAudio(`${name ?? 'audio'} ${format.obstacle}`);
  const codec = CODECS.findIndex((one) => one.name === name);
  if (codec < 0) return payload.length > TELEPHONE_EVENT_BYTES ? otherAudio(name) : SOUNDLESS;
  return format && CODECS[codec].packing ? amrPayload(payload, format) : { codec, samples: payload.length };
}

export function leftOut(payloadTypes: Iterable<readonly [number, string | undefined]>): string {
  const names = new Set([...payloadTypes].map(([type, name]) => (name ? `${type} (${name})` : type)));
  return `RTP of payload type ${[...names].slice(0, 20).join(', ')} was left out: it cannot be decoded. G.711 can, and so can AMR and AMR-WB if the capture has their SDP.`;
}
