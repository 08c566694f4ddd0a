import { decodeALaw, decodeMuLaw } from '#channel';

/** The static payload types of RFC 3551 that carry G.711. */
export const CODECS: Record<number, { name: string; decode: typeof decodeALaw } | undefined> = {
  0: { name: 'PCMU', decode: decodeMuLaw },
  8: { name: 'PCMA', decode: decodeALaw },
};

const OTHER_CODECS: Record<number, string | undefined> = { 3: 'GSM', 4: 'G.723', 9: 'G.722', 18: 'G.729' };
const COMFORT_NOISE = [13, 19];
/** RFC 4733 2.3. Its payload type is whatever the call agreed on. */
const TELEPHONE_EVENT_BYTES = 4;

/** Audio that we cannot decode, unlike comfort noise, a key press or an empty packet that keeps a port open. */
export const isOtherAudio = (payloadType: number, length: number): boolean =>
  !(payloadType in CODECS) && !COMFORT_NOISE.includes(payloadType) && length > TELEPHONE_EVENT_BYTES;

export function leftOut(payloadTypes: Iterable<number>): string {
  const names = [...payloadTypes].map((type) =>
    OTHER_CODECS[type] ? `${type} (${OTHER_CODECS[type]})` : type,
  );
  return `RTP of payload type ${names.join(', ')} was left out: only PCMU (0) and PCMA (8) are decoded.`;
}
