import { decodeALaw, decodeMuLaw } from '#channel';
import { FRAME_SAMPLES } from '#modem';
import { type AmrPacking, unpackAmr } from '#sip';
import { NO_DATA_FRAME, OpencoreDecoder } from './opencore-decoder';

/** In a pause, AMR sends comfort noise with every eighth frame. */
const MOST_CONCEALED_FRAMES = 8;

/** Gives 8 kHz. */
export interface Decoder {
  /** @param heard So many of its first samples came in an earlier packet too. */
  decode(payload: Uint8Array, heard: number): Int16Array;
  /** What a receiver plays at the start of a pause of so many samples. */
  conceal(samples: number): Int16Array;
  close(): void;
}

export interface Codec {
  name: string;
  /** Of its RTP clock, for each sample at 8 kHz. */
  ticksPerSample: number;
  packing?: AmrPacking;
  open(): Decoder;
}

const NOTHING = new Int16Array(0);

const g711 = (name: string, decode: typeof decodeALaw): Codec => ({
  name,
  ticksPerSample: 1,
  open: () => ({
    decode: (payload, heard) => decode(payload.subarray(heard)),
    conceal: () => NOTHING,
    close: () => undefined,
  }),
});

const amr = (wideband: boolean, octetAligned: boolean): Codec => ({
  name: wideband ? 'AMR-WB' : 'AMR',
  ticksPerSample: wideband ? 2 : 1,
  packing: { wideband, octetAligned },
  open() {
    const decoder = new OpencoreDecoder(wideband);
    const framesIn = (samples: number): number => Math.floor(samples / FRAME_SAMPLES);
    return {
      decode(payload, heard) {
        const frames = unpackAmr(payload, { wideband, octetAligned })?.frames ?? [];
        return decoder.decode(frames.slice(framesIn(heard))).subarray(heard % FRAME_SAMPLES);
      },
      conceal: (samples) =>
        decoder.decode(
          Array.from({ length: Math.min(framesIn(samples), MOST_CONCEALED_FRAMES) }, () => NO_DATA_FRAME),
        ),
      close: () => decoder.close(),
    };
  },
});

export const CODECS: readonly Codec[] = [
  g711('PCMU', decodeMuLaw),
  g711('PCMA', decodeALaw),
  ...[false, true].flatMap((wideband) => [amr(wideband, false), amr(wideband, true)]),
];
