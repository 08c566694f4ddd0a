// TS 26.267 6.2.4
import { FRAME_SAMPLES, type ModulatorMode } from '../constants';
import { UPLINK_ALPHABETS } from '../signal/modulation';
import type { EchoCanceller } from './echo-canceller';
import { Equaliser, REACH } from './equaliser';
import { type History, WRAP } from './history';
import type { SoftBuffer } from './soft-buffer';
import { MAX_BLOCK_SYMBOLS, SoftValues } from './soft-values';

/** What is learnt about the line fades over this many samples, so that a drifting clock can be followed. */
const MEMORY_SAMPLES = 12000;
const DECISION_SHARPNESS = 8;

/** Turns modulated data into the probabilities of each symbol's values. */
export class Demodulator {
  private readonly equaliser = new Equaliser();
  private readonly softValues = new SoftValues();
  private readonly samples = new Float64Array(MAX_BLOCK_SYMBOLS * UPLINK_ALPHABETS.robust.length + 2 * REACH);
  /** Each symbol has four slots, one for each position of its pulse. */
  private readonly slotStarts = new Int32Array(4 * MAX_BLOCK_SYMBOLS);
  private readonly slots = new Float64Array(4 * MAX_BLOCK_SYMBOLS);
  private symbolSamples = 0;
  private amplitude = 1;
  private trained = false;

  constructor(
    private readonly history: History,
    private readonly echo: EchoCanceller,
  ) {}

  /** @param amplitude The height of the preamble's pulses, negative on an inverting line. */
  begin(mode: ModulatorMode, amplitude: number): void {
    const { length, peaks } = UPLINK_ALPHABETS[mode];
    this.symbolSamples = length;
    this.amplitude = amplitude;
    for (let slot = 0; slot < this.slotStarts.length; slot++)
      this.slotStarts[slot] = (slot >> 2) * length + peaks[slot & 3];
    this.softValues.reset(FRAME_SAMPLES / length);
    this.retrain(Math.sign(amplitude));
  }

  /** What the equaliser has learnt holds for one timing only. */
  retrain(polarity: number): void {
    this.amplitude = polarity * Math.abs(this.amplitude);
    this.equaliser.reset();
    this.trained = false;
  }

  /** Adds the symbols from sample `start` to the buffer. */
  demodulate(start: number, symbols: number, soft: SoftBuffer): void {
    const { equaliser, samples, slotStarts, slots } = this;
    const { raw } = this.history;
    const length = symbols * this.symbolSamples;
    const gain = 1 / this.amplitude;
    for (let n = 0, from = (start - REACH) & WRAP; n < length + 2 * REACH; n++)
      samples[n] = gain * raw[(from + n) & WRAP];
    this.echo.cancel(samples, start - REACH, length + 2 * REACH, gain);

    const memory = Math.exp(-length / MEMORY_SAMPLES);
    // The first decisions come from the plain matched filter, so they are made again and replaced.
    for (let pass = this.trained ? 1 : 0; pass < 2; pass++) {
      equaliser.apply(samples, slotStarts, 4 * symbols, slots);
      this.decideSoftly(symbols);
      equaliser.learn(samples, slotStarts, 4 * symbols, slots, this.trained ? memory : 0);
    }
    this.trained = true;
    equaliser.apply(samples, slotStarts, 4 * symbols, slots);
    this.softValues.append(slots, symbols, memory, soft);
  }

  /** Replaces each slot by the expected value of what was sent in it. */
  private decideSoftly(symbols: number): void {
    const { slots } = this;
    let peaks = 1e-9;
    for (let at = 0; at < 4 * symbols; at += 4) {
      peaks += Math.max(
        Math.abs(slots[at]),
        Math.abs(slots[at + 1]),
        Math.abs(slots[at + 2]),
        Math.abs(slots[at + 3]),
      );
    }
    const sharpness = (DECISION_SHARPNESS * symbols) / peaks;
    for (let at = 0; at < 4 * symbols; at += 4) {
      let total = 0;
      for (let j = at; j < at + 4; j++) {
        const positive = Math.exp(Math.max(-50, Math.min(50, sharpness * slots[j])));
        slots[j] = positive - 1 / positive;
        total += positive + 1 / positive;
      }
      for (let j = at; j < at + 4; j++) slots[j] /= total;
    }
  }
}
