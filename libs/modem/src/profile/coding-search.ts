import { HarqDecoder } from '../coding/harq-decoder';
import { encodeMsd } from '../coding/harq-encoder';
import { CODED_BITS, VERSION_BITS } from '../constants';
import { same } from './find-tables';
import { POLYNOMIAL_PAIRS } from './find-trellis';
import { inverse, possibleLayouts } from './layouts';
import { type CodingProfile, type Segment, segmentLength, segmentOffsets } from './profile';
import type { Transmission } from './transmissions';

const blocksKey = (layout: readonly Segment[]): string => {
  const { data, parity1, parity2 } = segmentOffsets(layout);
  return [data, parity1, parity2].join();
};

/** The profile under every open choice that affects decoding, leaving aside the order of the tails. Itself first. */
export function codingVariants(profile: CodingProfile): CodingProfile[] {
  const layouts = new Map<string, readonly Segment[]>();
  for (const layout of [profile.layout, ...possibleLayouts(profile.versions)]) {
    if (!layouts.has(blocksKey(layout))) layouts.set(blocksKey(layout), layout);
  }
  const { feedback, forward } = profile.polynomials;
  const others = POLYNOMIAL_PAIRS.filter((pair) => pair.feedback === feedback && pair.forward !== forward);
  const codes = [profile.polynomials, ...(profile.open.includes('polynomials') ? others : [])];
  const backwards = inverse(profile.interleaver);
  const interleavers = same(backwards, profile.interleaver)
    ? [profile.interleaver]
    : [profile.interleaver, backwards];
  return codes.flatMap((polynomials) =>
    [...layouts.values()].flatMap((layout) =>
      interleavers.map((interleaver) => ({ ...profile, polynomials, layout, interleaver })),
    ),
  );
}

/** The profile with its tails in every order, itself first. */
export function tailVariants(profile: CodingProfile): CodingProfile[] {
  const others = possibleLayouts(profile.versions).filter(
    (layout) => blocksKey(layout) === blocksKey(profile.layout) && layout.join() !== profile.layout.join(),
  );
  return [profile, ...others.map((layout) => ({ ...profile, layout }))];
}

/** Decodes without the tail bits, whose order is settled afterwards, and with either order of the CRC. */
export function decodeLoosely(
  { likelihoods, symbols }: Transmission,
  profile: CodingProfile,
): Pick<CodingProfile, 'crcBitOrder'> & { msd: Uint8Array | undefined } {
  const decoder = new HarqDecoder({ ...profile, open: ['tailOrder'] });
  const msd = decoder.decode(likelihoods, symbols);
  if (msd) return { msd, crcBitOrder: profile.crcBitOrder };
  const crcBitOrder = profile.crcBitOrder === 'msb-first' ? 'lsb-first' : 'msb-first';
  return { msd: decoder.result(crcBitOrder), crcBitOrder };
}

/** For each index of the coded bit buffer, from -1 (surely 0) to 1 (surely 1). 0 if it was not sent. */
export function receivedBits(
  { likelihoods, symbols }: Transmission,
  { versions }: CodingProfile,
): Float64Array {
  const evidence = new Float64Array(CODED_BITS);
  for (let bit = 0; bit < 3 * symbols; bit++) {
    const at = 8 * Math.floor(bit / 3);
    const mask = 4 >> (bit % 3);
    let one = 0;
    let zero = 0;
    for (let d = 0; d < 8; d++) {
      if (d & mask) one += likelihoods[at + d];
      else zero += likelihoods[at + d];
    }
    evidence[versions[Math.floor(bit / VERSION_BITS)][bit % VERSION_BITS]] += Math.log(one / zero);
  }
  return evidence.map((logOdds) => Math.tanh(logOdds / 2));
}

export interface Agreement {
  /** Received bits that match the re-encoded MSD, less those that do not, each weighted by how sure it is. */
  net: number;
  /** What `net` would be if all matched. */
  weight: number;
}

/** Encodes each MSD again, and compares the given segments with what was received. */
export function agreement(
  profile: CodingProfile,
  samples: readonly { msd: Uint8Array; bits: Float64Array }[],
  segments: readonly Segment[] = profile.layout,
): Agreement {
  const offsets = segmentOffsets(profile.layout);
  const total = { net: 0, weight: 0 };
  for (const { msd, bits } of samples) {
    const coded = encodeMsd(msd, profile);
    for (const segment of segments) {
      for (let i = offsets[segment]; i < offsets[segment] + segmentLength(segment); i++) {
        total.net += coded[i] ? bits[i] : -bits[i];
        total.weight += Math.abs(bits[i]);
      }
    }
  }
  return total;
}
