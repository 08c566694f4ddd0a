import { DATA_BITS, TAIL_BITS } from '../constants';

/** The turbo encoder's outputs, named as in TS 26.267 Figure 6. */
export const SEGMENTS = ['data', 'tail1', 'tail2', 'parity1', 'ptail1', 'parity2', 'ptail2'] as const;
export type Segment = (typeof SEGMENTS)[number];

export type BitOrder = 'msb-first' | 'lsb-first';

/** What the tables of an archive do not say, and a recording can. */
export const OPEN_CHOICES = [
  'blockOrder',
  'tailOrder',
  'interleaverDirection',
  'polynomials',
  'crcBitOrder',
  'msdBitOrder',
  'hlAckFirstField',
] as const;
export type OpenChoice = (typeof OPEN_CHOICES)[number];

/** What TS 26.267 leaves to the C source of TS 26.268. Plain JSON, so it can be stored and cross threads. */
export interface CodingProfile {
  name: string;
  /** A recording from outside has been decoded with it. */
  confirmed: boolean;
  /** Where the tables came from, for people. */
  notes: readonly string[];
  /** The choices that are still guesses. */
  open: readonly OpenChoice[];
  /** 1148 bits. */
  scrambler: readonly number[];
  /** The second encoder's bit `i` is data bit `interleaver[i]`. */
  interleaver: readonly number[];
  /** For each of the 8 redundancy versions, 1380 indices into the coded bit buffer. */
  versions: readonly (readonly number[])[];
  /** The order of the coded bit buffer. */
  layout: readonly Segment[];
  /** The constituent code; bit `n` is the coefficient of D^n. */
  polynomials: { feedback: number; forward: number };
  /** How an MSD's bytes become bits. */
  msdBitOrder: BitOrder;
  /** Which end of the CRC remainder follows the MSD. */
  crcBitOrder: BitOrder;
  /** Which two bits of an HL-ACK its first field carries. */
  hlAckFirstField: 'high' | 'low';
  toneAmplitude: number;
}

export function segmentLength(segment: Segment): number {
  return segment.includes('tail') ? TAIL_BITS : DATA_BITS;
}

/** Where each segment starts in the coded bit buffer. */
export function segmentOffsets(layout: readonly Segment[]): Record<Segment, number> {
  const offsets = { data: 0, tail1: 0, tail2: 0, parity1: 0, ptail1: 0, parity2: 0, ptail2: 0 };
  let next = 0;
  for (const segment of layout) {
    offsets[segment] = next;
    next += segmentLength(segment);
  }
  return offsets;
}
