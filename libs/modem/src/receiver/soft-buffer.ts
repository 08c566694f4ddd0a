// TS 26.267 6.2.5
import { VERSION_SYMBOLS, VERSIONS } from '../constants';

/** The symbols of one transmission. */
export class SoftBuffer {
  /** The probabilities of each symbol's 8 values. */
  readonly likelihoods = new Float32Array(8 * VERSIONS * VERSION_SYMBOLS);
  /** How much each symbol says, from 0 to 3 bits. */
  readonly bits = new Float32Array(VERSIONS * VERSION_SYMBOLS);
  symbols = 0;

  erase(first: number, count: number): void {
    this.likelihoods.fill(1 / 8, 8 * first, 8 * (first + count));
    this.bits.fill(0, first, first + count);
  }

  information(): number {
    let sum = 0;
    for (let i = 0; i < this.symbols; i++) sum += this.bits[i];
    return sum;
  }
}
