import { FRAME_SAMPLES } from '#modem';
import type { BlockCodec } from '#wav';
import { GsmDecoder } from './decoder';
import { MAX_LAG } from './excitation';
import { GsmParameters, PULSES, SUBFRAME_SAMPLES, SUBFRAMES } from './parameters';

/** GSM 06.10 Table 1.1 */
const RATIO_BITS = [6, 6, 5, 5, 4, 4, 3, 3];
const FRAMES = 2;

function unpack(take: (bits: number) => number, parameters: GsmParameters): void {
  RATIO_BITS.forEach((bits, i) => (parameters.ratios[i] = take(bits) - 2 ** (bits - 1)));
  for (let subframe = 0; subframe < SUBFRAMES; subframe++) {
    const lag = take(7);
    // A lag out of range stands for the one before (5.3.2).
    parameters.lags[subframe] =
      lag >= SUBFRAME_SAMPLES && lag <= MAX_LAG
        ? lag
        : parameters.lags[(subframe + SUBFRAMES - 1) % SUBFRAMES];
    parameters.gains[subframe] = take(2);
    parameters.grids[subframe] = take(2);
    parameters.maxima[subframe] = take(6);
    for (let pulse = 0; pulse < PULSES; pulse++) parameters.pulses[subframe * PULSES + pulse] = take(3);
  }
}

/** GSM full rate as a WAV file holds it: two frames in 65 bytes, lowest bit first. Asterisk calls it wav49. */
export const WAV49: BlockCodec = {
  tag: 0x31,
  blockBytes: 65,
  blockSamples: FRAMES * FRAME_SAMPLES,
  open() {
    const decoder = new GsmDecoder();
    const parameters = new GsmParameters();
    const samples = new Int16Array(FRAMES * FRAME_SAMPLES);
    return (block) => {
      let position = 0;
      const take = (bits: number): number => {
        const pair = block[position >> 3] | ((block[(position >> 3) + 1] ?? 0) << 8);
        const value = (pair >> (position & 7)) & ((1 << bits) - 1);
        position += bits;
        return value;
      };
      for (let frame = 0; frame < FRAMES; frame++) {
        unpack(take, parameters);
        decoder.decode(parameters, samples.subarray(frame * FRAME_SAMPLES));
      }
      return samples;
    };
  },
};
