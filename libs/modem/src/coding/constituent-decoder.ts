// TS 26.267 6.2.5
import { DATA_BITS, TAIL_BITS } from '../constants';
import type { CodingProfile } from '../profile/profile';
import { taps } from './harq-encoder';

const TRELLIS_STEPS = DATA_BITS + TAIL_BITS;

/** Keeps odds within about 10^-6 to 10^6, so that no product of them overflows. */
const DOUBT = 1e-6;

/**
 * The BCJR algorithm on the 8-state trellis. Every value is the odds of a 1, not their logarithm: the
 * result is exact, and the loops have no branch, exp or log. States 2k and 2k+1 both lead to k and k+4.
 */
export class ConstituentDecoder {
  readonly input = new Float64Array(TRELLIS_STEPS);
  readonly parity = new Float64Array(TRELLIS_STEPS);
  /** What the rest of the trellis says about each bit. */
  readonly inputExtrinsic = new Float64Array(TRELLIS_STEPS);
  readonly parityExtrinsic = new Float64Array(TRELLIS_STEPS);

  private readonly forward = new Float64Array(8 * TRELLIS_STEPS);
  private readonly branch = new Float64Array(4);
  private readonly sums = new Float64Array(4);
  /** Input and parity bit on the branch from state 2k to k. Its neighbours carry the complement. */
  private readonly labels: Int32Array;

  constructor({ feedback, forward }: CodingProfile['polynomials']) {
    this.labels = Int32Array.from([0, 2, 4, 6], (state) => 2 * taps(feedback, state) + taps(forward, state));
  }

  decode(): void {
    this.forwardPass();
    this.backwardPass();
  }

  // prettier-ignore
  private forwardPass(): void {
    const { input, parity, forward, branch, labels } = this;
    const l1 = labels[1] & 3, l2 = labels[2] & 3, l3 = labels[3] & 3;
    let a0 = 1, a1 = 0, a2 = 0, a3 = 0, a4 = 0, a5 = 0, a6 = 0, a7 = 0;
    for (let i = 0, at = 0; i < TRELLIS_STEPS; i++, at += 8) {
      forward[at] = a0; forward[at + 1] = a1; forward[at + 2] = a2; forward[at + 3] = a3;
      forward[at + 4] = a4; forward[at + 5] = a5; forward[at + 6] = a6; forward[at + 7] = a7;
      const g0 = 1 / (a0 + a1 + (a2 + a3) + (a4 + a5 + (a6 + a7)));
      const h0 = g0 * input[i] * parity[i];
      branch[0] = g0; branch[1] = g0 * parity[i]; branch[2] = g0 * input[i]; branch[3] = h0;
      const g1 = branch[l1], h1 = branch[3 - l1];
      const g2 = branch[l2], h2 = branch[3 - l2];
      const g3 = branch[l3], h3 = branch[3 - l3];
      const n0 = a0 * g0 + a1 * h0, n4 = a0 * h0 + a1 * g0;
      const n1 = a2 * g1 + a3 * h1, n5 = a2 * h1 + a3 * g1;
      const n2 = a4 * g2 + a5 * h2, n6 = a4 * h2 + a5 * g2;
      const n3 = a6 * g3 + a7 * h3, n7 = a6 * h3 + a7 * g3;
      a0 = n0; a1 = n1; a2 = n2; a3 = n3; a4 = n4; a5 = n5; a6 = n6; a7 = n7;
    }
  }

  // prettier-ignore
  private backwardPass(): void {
    const { input, parity, forward, branch, sums, labels, inputExtrinsic, parityExtrinsic } = this;
    const l1 = labels[1] & 3, l2 = labels[2] & 3, l3 = labels[3] & 3;
    let b0 = 1, b1 = 0, b2 = 0, b3 = 0, b4 = 0, b5 = 0, b6 = 0, b7 = 0;
    for (let i = TRELLIS_STEPS - 1, at = 8 * i; i >= 0; i--, at -= 8) {
      const u = input[i], p = parity[i];
      const a0 = forward[at], a1 = forward[at + 1], a2 = forward[at + 2], a3 = forward[at + 3];
      const a4 = forward[at + 4], a5 = forward[at + 5], a6 = forward[at + 6], a7 = forward[at + 7];
      sums[0] = a0 * b0 + a1 * b4; sums[1] = 0; sums[2] = 0; sums[3] = a0 * b4 + a1 * b0;
      sums[l1] += a2 * b1 + a3 * b5; sums[3 - l1] += a2 * b5 + a3 * b1;
      sums[l2] += a4 * b2 + a5 * b6; sums[3 - l2] += a4 * b6 + a5 * b2;
      sums[l3] += a6 * b3 + a7 * b7; sums[3 - l3] += a6 * b7 + a7 * b3;
      const u0 = sums[0] + sums[1] * p, u1 = sums[2] + sums[3] * p;
      const p0 = sums[0] + sums[2] * u, p1 = sums[1] + sums[3] * u;
      inputExtrinsic[i] = (u1 + DOUBT * u0) / (u0 + DOUBT * u1);
      parityExtrinsic[i] = (p1 + DOUBT * p0) / (p0 + DOUBT * p1);

      const g0 = 1 / (b0 + b1 + (b2 + b3) + (b4 + b5 + (b6 + b7)));
      const h0 = g0 * u * p;
      branch[0] = g0; branch[1] = g0 * p; branch[2] = g0 * u; branch[3] = h0;
      const g1 = branch[l1], h1 = branch[3 - l1];
      const g2 = branch[l2], h2 = branch[3 - l2];
      const g3 = branch[l3], h3 = branch[3 - l3];
      const n0 = b0 * g0 + b4 * h0, n1 = b0 * h0 + b4 * g0;
      const n2 = b1 * g1 + b5 * h1, n3 = b1 * h1 + b5 * g1;
      const n4 = b2 * g2 + b6 * h2, n5 = b2 * h2 + b6 * g2;
      const n6 = b3 * g3 + b7 * h3, n7 = b3 * h3 + b7 * g3;
      b0 = n0; b1 = n1; b2 = n2; b3 = n3; b4 = n4; b5 = n5; b6 = n6; b7 = n7;
    }
  }
}
