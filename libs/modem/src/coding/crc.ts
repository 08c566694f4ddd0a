// TS 26.267 5.1.2
import { CRC_BITS, MSD_BITS } from '../constants';
import type { BitOrder } from '../profile/profile';

const GENERATOR = [26, 24, 23, 18, 17, 16, 15, 14, 11, 8, 4, 3, 0].reduce((sum, n) => sum | (1 << n), 0);
const MASK = 2 ** CRC_BITS - 1;

function remainder(bits: Uint8Array): number {
  let register = 0;
  for (let i = 0; i < MSD_BITS; i++) {
    const carry = (register >> (CRC_BITS - 1)) ^ bits[i];
    register = ((register << 1) & MASK) ^ (GENERATOR & -carry);
  }
  return register;
}

function parityBit(crc: number, i: number, order: BitOrder): number {
  return (crc >> (order === 'msb-first' ? CRC_BITS - 1 - i : i)) & 1;
}

/** Fills the last 28 of 1148 bits. */
export function appendCrc(bits: Uint8Array, order: BitOrder): void {
  const crc = remainder(bits);
  for (let i = 0; i < CRC_BITS; i++) bits[MSD_BITS + i] = parityBit(crc, i, order);
}

export function crcHolds(bits: Uint8Array, order: BitOrder): boolean {
  const crc = remainder(bits);
  for (let i = 0; i < CRC_BITS; i++) if (bits[MSD_BITS + i] !== parityBit(crc, i, order)) return false;
  return true;
}
