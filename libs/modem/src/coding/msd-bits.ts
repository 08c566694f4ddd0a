// TS 26.267 5.1.1
import { InputError } from '#errors';
import { DATA_BITS, MSD_BITS, MSD_BYTES } from '../constants';
import type { BitOrder } from '../profile/profile';

const shift = (i: number, order: BitOrder): number => (order === 'msb-first' ? 7 - (i & 7) : i & 7);

/** The MSD padded with zeros to 140 bytes, with room for the CRC. */
export function msdToBits(msd: Uint8Array, order: BitOrder): Uint8Array {
  if (msd.length > MSD_BYTES) {
    throw new InputError(`The MSD has ${msd.length} bytes, and the modem carries at most ${MSD_BYTES}.`);
  }
  const bits = new Uint8Array(DATA_BITS);
  for (let i = 0; i < 8 * msd.length; i++) bits[i] = (msd[i >> 3] >> shift(i, order)) & 1;
  return bits;
}

export function bitsToMsd(bits: Uint8Array, order: BitOrder): Uint8Array {
  const msd = new Uint8Array(MSD_BYTES);
  for (let i = 0; i < MSD_BITS; i++) msd[i >> 3] |= bits[i] << shift(i, order);
  return msd;
}
