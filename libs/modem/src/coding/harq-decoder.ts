// TS 26.267 6.2.5 and 6.2.6
import { CODED_BITS, DATA_BITS, TAIL_BITS } from '../constants';
import { type BitOrder, type CodingProfile, type Segment, segmentOffsets } from '../profile/profile';
import { ConstituentDecoder } from './constituent-decoder';
import { crcHolds } from './crc';
import { bitsToMsd } from './msd-bits';

const MAX_ITERATIONS = 24;
/** An iteration that leaves this share of the doubt is stuck. */
const STALLED = 0.97;

/**
 * Combines all symbols received so far and turbo-decodes them. The three bits of a symbol are read
 * again on every iteration, each in the light of what the code has learnt about the other two.
 */
export class HarqDecoder {
  private readonly indices: Uint16Array;
  private readonly interleaver: Uint16Array;
  private readonly at: Record<Segment, number>;
  private readonly trellis: ConstituentDecoder;
  // All of these hold the odds of a 1.
  private readonly fromSymbol: Float32Array;
  private readonly fromChannel = new Float64Array(CODED_BITS);
  private readonly fromCode = new Float64Array(CODED_BITS);
  private readonly fromFirst = new Float64Array(DATA_BITS);
  private readonly fromSecond = new Float64Array(DATA_BITS);
  private readonly bits = new Uint8Array(DATA_BITS);

  constructor(private readonly profile: CodingProfile) {
    this.indices = new Uint16Array(profile.versions.length * profile.versions[0].length);
    profile.versions.forEach((version, i) => this.indices.set(version, i * version.length));
    this.fromSymbol = new Float32Array(this.indices.length);
    this.interleaver = Uint16Array.from(profile.interleaver);
    this.at = segmentOffsets(profile.layout);
    this.trellis = new ConstituentDecoder(profile.polynomials);
  }

  /**
   * @param likelihoods Eight for each symbol, from the start of rv0; none may be zero.
   * @returns The MSD, if its CRC holds.
   */
  decode(likelihoods: Float32Array, symbols: number): Uint8Array | undefined {
    this.fromSymbol.fill(1, 0, 3 * symbols);
    this.fromChannel.fill(1);
    this.fromCode.fill(1);
    this.fromSecond.fill(1);
    let previous = Infinity;
    for (let iteration = 0, stalls = 0; iteration < MAX_ITERATIONS && stalls < 2; iteration++) {
      this.readSymbols(likelihoods, symbols);
      this.decodeFirst();
      this.decodeSecond();
      const doubt = this.decide();
      const msd = this.result(this.profile.crcBitOrder);
      if (msd) return msd;
      stalls = doubt > STALLED * previous ? stalls + 1 : 0;
      previous = doubt;
    }
    return undefined;
  }

  /** The last decisions, if their CRC holds when read in this order. */
  result(crcBitOrder: BitOrder): Uint8Array | undefined {
    return crcHolds(this.bits, crcBitOrder) ? bitsToMsd(this.bits, this.profile.msdBitOrder) : undefined;
  }

  private readSymbols(likelihoods: Float32Array, symbols: number): void {
    const { indices, fromSymbol, fromChannel, fromCode } = this;
    for (let bit = 0, at = 0; bit < 3 * symbols; bit += 3, at += 8) {
      const i = indices[bit];
      const j = indices[bit + 1];
      const k = indices[bit + 2];
      const othersI = fromChannel[i] / fromSymbol[bit];
      const othersJ = fromChannel[j] / fromSymbol[bit + 1];
      const othersK = fromChannel[k] / fromSymbol[bit + 2];
      const x = othersI * fromCode[i];
      const y = othersJ * fromCode[j];
      const z = othersK * fromCode[k];
      const l00 = likelihoods[at] + z * likelihoods[at + 1];
      const l01 = likelihoods[at + 2] + z * likelihoods[at + 3];
      const l10 = likelihoods[at + 4] + z * likelihoods[at + 5];
      const l11 = likelihoods[at + 6] + z * likelihoods[at + 7];
      const even =
        likelihoods[at] + y * likelihoods[at + 2] + x * (likelihoods[at + 4] + y * likelihoods[at + 6]);
      const odd =
        likelihoods[at + 1] + y * likelihoods[at + 3] + x * (likelihoods[at + 5] + y * likelihoods[at + 7]);
      fromSymbol[bit] = (l10 + y * l11) / (l00 + y * l01);
      fromSymbol[bit + 1] = (l01 + x * l11) / (l00 + x * l10);
      fromSymbol[bit + 2] = odd / even;
      fromChannel[i] = othersI * fromSymbol[bit];
      fromChannel[j] = othersJ * fromSymbol[bit + 1];
      fromChannel[k] = othersK * fromSymbol[bit + 2];
    }
  }

  private decodeFirst(): void {
    const { at, fromChannel, fromSecond, fromFirst } = this;
    const { input, inputExtrinsic } = this.trellis;
    for (let i = 0; i < DATA_BITS; i++) input[i] = fromChannel[at.data + i] * fromSecond[i];
    this.runTrellis(at.parity1, at.tail1, at.ptail1);
    for (let i = 0; i < DATA_BITS; i++) fromFirst[i] = inputExtrinsic[i];
  }

  private decodeSecond(): void {
    const { at, fromChannel, fromSecond, fromFirst, interleaver } = this;
    const { input, inputExtrinsic } = this.trellis;
    for (let i = 0; i < DATA_BITS; i++)
      input[i] = fromChannel[at.data + interleaver[i]] * fromFirst[interleaver[i]];
    this.runTrellis(at.parity2, at.tail2, at.ptail2);
    for (let i = 0; i < DATA_BITS; i++) fromSecond[interleaver[i]] = inputExtrinsic[i];
  }

  private runTrellis(parityAt: number, tailAt: number, tailParityAt: number): void {
    const { trellis, fromChannel, fromCode } = this;
    const { input, parity, parityExtrinsic } = trellis;
    for (let i = 0; i < DATA_BITS; i++) parity[i] = fromChannel[parityAt + i];
    // Tail bits read from the wrong place would spoil the last data bits.
    const ignoreTails = this.profile.open.includes('tailOrder');
    for (let i = 0; i < TAIL_BITS; i++) {
      input[DATA_BITS + i] = ignoreTails ? 1 : fromChannel[tailAt + i];
      parity[DATA_BITS + i] = ignoreTails ? 1 : fromChannel[tailParityAt + i];
    }
    trellis.decode();
    for (let i = 0; i < DATA_BITS; i++) fromCode[parityAt + i] = parityExtrinsic[i];
  }

  /** Decides and descrambles the data bits, and returns a measure of how many are still in doubt. */
  private decide(): number {
    const { fromChannel, fromCode, fromFirst, fromSecond, bits } = this;
    const { scrambler } = this.profile;
    const data = this.at.data;
    let doubt = 0;
    for (let i = 0; i < DATA_BITS; i++) {
      fromCode[data + i] = fromFirst[i] * fromSecond[i];
      const odds = fromCode[data + i] * fromChannel[data + i];
      bits[i] = +(odds > 1) ^ scrambler[i];
      doubt += odds / ((1 + odds) * (1 + odds));
    }
    return doubt;
  }
}

const decoders = new WeakMap<CodingProfile, HarqDecoder>();

/** A decoder keeps nothing from one attempt to the next, and takes 260 kB, so all receivers share it. */
export function decoderFor(profile: CodingProfile): HarqDecoder {
  const decoder = decoders.get(profile) ?? new HarqDecoder(profile);
  decoders.set(profile, decoder);
  return decoder;
}
