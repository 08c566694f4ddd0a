// TS 26.267 6.2.5
import { VERSION_SYMBOLS, VERSIONS } from '../constants';

/** The symbols of one transmission, each as the probabilities of its 8 values. */
export class SoftBuffer {
  readonly likelihoods = new Float32Array(8 * VERSIONS * VERSION_SYMBOLS);
  symbols = 0;

  erase(first: number, count: number): void {
    this.likelihoods.fill(1 / 8, 8 * first, 8 * (first + count));
  }

  /** A generous estimate of the bits that the symbols hold. */
  information(): number {
    const { likelihoods } = this;
    let bits = 0;
    for (let at = 0; at < 8 * this.symbols; at += 8) {
      let collision = 0;
      for (let d = at; d < at + 8; d++) collision += likelihoods[d] * likelihoods[d];
      bits += Math.log2(8 * collision);
    }
    return bits;
  }
}
