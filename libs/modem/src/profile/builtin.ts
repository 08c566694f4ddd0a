import { DATA_BITS, TAIL_BITS, VERSION_BITS, VERSIONS } from '../constants';
import { type CodingProfile, SEGMENTS, segmentOffsets } from './profile';

const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

/** The maximal-length sequence of x^11 + x^9 + 1. */
function scrambler(): number[] {
  let register = 0x5a3;
  return range(DATA_BITS).map(() => {
    const bit = ((register >> 10) ^ (register >> 8)) & 1;
    register = ((register << 1) | bit) & 0x7ff;
    return bit;
  });
}

/** TS 25.212 4.2.3.2.3 for 1148 bits: 20 rows, 58 columns, the prime 59 and its primitive root 2. */
function umtsInterleaver(): number[] {
  const prime = 59;
  const columns = prime - 1;
  const rows = [19, 9, 14, 4, 0, 2, 5, 7, 12, 18, 10, 8, 13, 17, 3, 1, 16, 6, 15, 11];
  const steps = [1, 7, 11, 13, 17, 19, 23, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83];
  const powers = [1];
  while (powers.length < columns) powers.push((2 * powers[powers.length - 1]) % prime);
  return range(columns)
    .flatMap((column) => rows.map((row, i) => row * columns + powers[(column * steps[i]) % columns] - 1))
    .filter((index) => index < DATA_BITS);
}

/** 0 to `length` - 1, ordered so that every run of neighbours is spread evenly over the whole range. */
function evenOrder(length: number): number[] {
  const golden = (Math.sqrt(5) - 1) / 2;
  return range(length).sort((a, b) => ((a * golden) % 1) - ((b * golden) % 1));
}

/**
 * Even versions carry every data bit (5.1.3.3), and parity bits fill the rest in turn. The even order
 * lets each further frame help the whole block, and keeps an erased frame from leaving a hole in it.
 */
function versions(): number[][] {
  const at = segmentOffsets(SEGMENTS);
  const order = evenOrder(DATA_BITS);
  const data = order.map((i) => at.data + i);
  const tails = [at.tail1, at.ptail1, at.tail2, at.ptail2].flatMap((start) =>
    range(TAIL_BITS).map((i) => start + i),
  );
  const parity = [...tails, ...order.flatMap((i) => [at.parity1 + i, at.parity2 + i])];
  let used = 0;
  const nextParity = (count: number): number[] => range(count).map(() => parity[used++ % parity.length]);
  return range(VERSIONS).map((version) => {
    if (version % 2) return nextParity(VERSION_BITS);
    const bits = [...nextParity(VERSION_BITS - DATA_BITS), ...data];
    // 473 shares no factor with 1380, so this stride visits every bit.
    return version ? bits : bits.map((_, i) => bits[(i * 473) % VERSION_BITS]);
  });
}

/** Our own tables, within the rules of TS 26.267. They cannot exchange an MSD with a real device. */
export const BUILTIN_PROFILE: CodingProfile = {
  name: 'builtin',
  confirmed: false,
  notes: ['Our own tables. They cannot exchange an MSD with a real device.'],
  open: [],
  scrambler: scrambler(),
  interleaver: umtsInterleaver(),
  versions: versions(),
  layout: SEGMENTS,
  polynomials: { feedback: 0b1101, forward: 0b1011 },
  msdBitOrder: 'msb-first',
  crcBitOrder: 'msb-first',
  hlAckFirstField: 'high',
  toneAmplitude: 5000,
};
