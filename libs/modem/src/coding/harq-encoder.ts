// TS 26.267 5.1.3
import { CODED_BITS, DATA_BITS, TAIL_BITS } from '../constants';
import { type CodingProfile, segmentOffsets } from '../profile/profile';
import { appendCrc } from './crc';
import { msdToBits } from './msd-bits';

/** A polynomial's delayed terms, applied to a state whose bits 2, 1 and 0 are the D, D² and D³ cells. */
export function taps(polynomial: number, state: number): number {
  return (
    (((polynomial >> 1) & (state >> 2)) ^ ((polynomial >> 2) & (state >> 1)) ^ ((polynomial >> 3) & state)) &
    1
  );
}

/** Adds the CRC, scrambles and turbo-codes an MSD into the coded bit buffer. */
export function encodeMsd(msd: Uint8Array, profile: CodingProfile, corruptCrc = false): Uint8Array {
  const bits = msdToBits(msd, profile.msdBitOrder);
  appendCrc(bits, profile.crcBitOrder);
  if (corruptCrc) bits[DATA_BITS - 1] ^= 1;
  for (let i = 0; i < DATA_BITS; i++) bits[i] ^= profile.scrambler[i];

  const at = segmentOffsets(profile.layout);
  const { feedback, forward } = profile.polynomials;
  const coded = new Uint8Array(CODED_BITS);
  const constituent = (input: Uint8Array, parity: number, tail: number, tailParity: number): void => {
    let state = 0;
    for (let i = 0; i < DATA_BITS; i++) {
      const cell = input[i] ^ taps(feedback, state);
      coded[parity + i] = cell ^ taps(forward, state);
      state = (cell << 2) | (state >> 1);
    }
    for (let i = 0; i < TAIL_BITS; i++, state >>= 1) {
      coded[tail + i] = taps(feedback, state);
      coded[tailParity + i] = taps(forward, state);
    }
  };
  coded.set(bits, at.data);
  constituent(bits, at.parity1, at.tail1, at.ptail1);
  const interleaved = bits.map((_, i) => bits[profile.interleaver[i]]);
  constituent(interleaved, at.parity2, at.tail2, at.ptail2);
  return coded;
}

/** Symbol `index` of one redundancy version, from 0 to 7. */
export function symbolAt(coded: Uint8Array, version: readonly number[], index: number): number {
  const i = 3 * index;
  return (coded[version[i]] << 2) | (coded[version[i + 1]] << 1) | coded[version[i + 2]];
}
