// TS 26.267 6.2.5
import { VERSION_SYMBOLS } from '../constants';

/** The symbols of one transmission. */
export class SoftBuffer {
  /** The probabilities of each symbol's 8 values. */
  likelihoods = new Float32Array(8 * VERSION_SYMBOLS);
  /** How much each symbol says, from 0 to 3 bits. */
  bits = new Float32Array(VERSION_SYMBOLS);
  symbols = 0;

  /** Most transmissions need one version of the eight, so room for more is made only when they come. */
  reserve(count: number): void {
    const { likelihoods, bits } = this;
    if (this.symbols + count <= bits.length) return;
    const length = Math.max(2 * bits.length, this.symbols + count);
    this.likelihoods = new Float32Array(8 * length);
    this.likelihoods.set(likelihoods);
    this.bits = new Float32Array(length);
    this.bits.set(bits);
  }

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
