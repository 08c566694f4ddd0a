// TS 26.267 6.2.4
import type { ModulatorMode } from '../constants';
import { UPLINK_ALPHABETS } from '../signal/modulation';
import { type History, WRAP } from './history';

const MAX_SYMBOLS = 160;

/** Turns a data part into the probabilities of each symbol's 8 values. */
export class Demodulator {
  private readonly slots = new Float64Array(4 * MAX_SYMBOLS);
  private readonly peak = new Float64Array(MAX_SYMBOLS);
  private readonly rest = new Float64Array(MAX_SYMBOLS);
  private mode: ModulatorMode = 'fast';
  private gain = 1;

  constructor(private readonly history: History) {}

  /** @param amplitude The height of the preamble's pulses, negative on an inverting line. */
  begin(mode: ModulatorMode, amplitude: number): void {
    this.mode = mode;
    this.gain = 1 / amplitude;
  }

  demodulate(start: number, symbols: number, out: Float32Array, firstSymbol: number): void {
    const { slots, peak, rest } = this;
    const { raw } = this.history;
    const { length, waveforms } = UPLINK_ALPHABETS[this.mode];
    for (let s = 0; s < symbols; s++) {
      let top = 0;
      let energy = 0;
      for (let j = 0; j < 4; j++) {
        let sum = 0;
        for (let n = 0; n < length; n++) sum += waveforms[j][n] * raw[(start + s * length + n) & WRAP];
        slots[4 * s + j] = sum *= this.gain / 2e4;
        top = Math.max(top, Math.abs(sum));
        energy += sum * sum;
      }
      peak[s] = top;
      rest[s] = (energy - top * top) / 3;
    }
    for (let s = 0; s < symbols; s++) {
      let level = 0;
      let noise = 1e-6;
      for (let i = Math.max(0, s - 4); i < Math.min(symbols, s + 5); i++) {
        level += peak[i];
        noise += rest[i];
      }
      const scale = (0.55 * level) / noise;
      const at = 8 * (firstSymbol + s);
      let total = 0;
      for (let d = 0; d < 8; d++) {
        const value = d < 4 ? slots[4 * s + d] : -slots[4 * s + 7 - d];
        total += out[at + d] = Math.exp(scale * (value - peak[s])) + 1e-3;
      }
      for (let d = 0; d < 8; d++) out[at + d] /= total;
    }
  }
}
