// TS 26.267 6.2.4
import type { SoftBuffer } from './soft-buffer';

export const MAX_BLOCK_SYMBOLS = 160;

/** Symbols to either side that tell how the line is doing: about one speech frame in all. */
const NEIGHBOURS = 4;
const NOISE_FLOOR = 0.003;
/** No symbol is ever beyond doubt. */
const MIN_ERASURE = 2e-4;

/**
 * Turns the equaliser's four outputs for each symbol into probabilities. A speech codec's errors are not
 * Gaussian, so two things are estimated: how sharply the outputs should count, and the chance that the
 * symbol lies in a concealed frame and says nothing. Concealment is weaker and less clean than its
 * surroundings, or repeats the frame before. The constants are a regression on the campaign's channels.
 */
export class SoftValues {
  private readonly peak = new Float64Array(MAX_BLOCK_SYMBOLS);
  private readonly rest = new Float64Array(MAX_BLOCK_SYMBOLS);
  private readonly repeat = new Float64Array(MAX_BLOCK_SYMBOLS);
  private readonly energy = new Float64Array(MAX_BLOCK_SYMBOLS);
  /** The outputs of the last speech frame's symbols, as a ring. */
  private readonly earlier = new Float64Array(40);
  private earlierLength = 40;
  private earlierAt = 0;
  /** Sums over the transmission, older symbols fading: their number, their peaks, and the power beside the peaks. */
  private readonly totals = new Float64Array(3);

  reset(symbolsPerFrame: number): void {
    this.earlierLength = 4 * symbolsPerFrame;
    this.earlierAt = 0;
    this.earlier.fill(0);
    this.totals.fill(0);
  }

  append(slots: Float64Array, symbols: number, memory: number, soft: SoftBuffer): void {
    const { peak, rest, repeat, energy, totals } = this;
    soft.reserve(symbols);
    this.measure(slots, symbols, memory);
    const level = totals[1] / totals[0] + 1e-9;
    const logNoise = Math.log(totals[2] / totals[0] / level ** 2 + NOISE_FLOOR);
    for (let s = 0; s < symbols; s++) {
      const from = Math.max(0, s - NEIGHBOURS);
      const to = Math.min(symbols, s + NEIGHBOURS + 1);
      let peaks = 0;
      let rests = 0;
      let repeats = 0;
      let energies = 1e-9;
      for (let i = from; i < to; i++) {
        peaks += peak[i];
        rests += rest[i];
        repeats += repeat[i];
        energies += energy[i];
      }
      const logGain = Math.log(peaks / (to - from) / level + 0.02);
      const logNearNoise = Math.log(rests / (to - from) / level ** 2 + NOISE_FLOOR);
      const repeated = Math.max(0, repeats / energies - 0.5);
      const sharpness = Math.exp(-0.37 - 0.8 * logGain - 0.57 * logNoise - 0.09 * logNearNoise) / level;
      const odds = Math.exp(
        -2.1 - 10.8 * Math.min(logGain, 0.1) + 3.9 * logNearNoise - 2.6 * logNoise + 12 * repeated,
      );
      const erasure = Math.max(MIN_ERASURE, odds / (1 + odds));

      const { likelihoods } = soft;
      const at = 8 * soft.symbols;
      let total = 0;
      let weighted = 0;
      for (let d = 0; d < 8; d++) {
        const exponent = sharpness * ((d < 4 ? slots[4 * s + d] : -slots[4 * s + 7 - d]) - peak[s]);
        const likelihood = exponent < -12 ? 0 : Math.exp(exponent);
        likelihoods[at + d] = likelihood;
        total += likelihood;
        weighted += likelihood * exponent;
      }
      for (let d = at; d < at + 8; d++)
        likelihoods[d] = ((1 - erasure) * likelihoods[d]) / total + erasure / 8;
      soft.bits[soft.symbols++] = (1 - erasure) * (3 - Math.LOG2E * (Math.log(total) - weighted / total));
    }
  }

  private measure(slots: Float64Array, symbols: number, memory: number): void {
    const { earlier, totals } = this;
    for (let i = 0; i < totals.length; i++) totals[i] *= memory;
    for (let s = 0; s < symbols; s++) {
      let top = 0;
      let power = 0;
      let earlierPower = 0;
      let product = 0;
      for (let j = 0; j < 4; j++) {
        const value = slots[4 * s + j];
        const before = earlier[this.earlierAt + j];
        earlier[this.earlierAt + j] = value;
        top = Math.max(top, Math.abs(value));
        power += value * value;
        earlierPower += before * before;
        product += value * before;
      }
      this.earlierAt = (this.earlierAt + 4) % this.earlierLength;
      this.peak[s] = top;
      this.rest[s] = (power - top * top) / 3;
      this.repeat[s] = product;
      this.energy[s] = Math.sqrt(power * earlierPower);
      totals[0]++;
      totals[1] += top;
      totals[2] += this.rest[s];
    }
  }
}
