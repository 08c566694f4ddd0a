import { FRAME_SAMPLES, SAMPLE_RATE } from '../constants';
import type { NecEvent } from '../events';
import { NEC_HZ } from '../signal/nec-tone';
import { isSilent } from '../silence';

/** 21 whole periods, so that a steady tone has the same phase in every block. */
const BLOCK = 80;
const angle = (n: number): number => (2 * Math.PI * NEC_HZ * n) / SAMPLE_RATE;
const COSINE = Float64Array.from({ length: BLOCK }, (_, n) => Math.cos(angle(n)));
const SINE = Float64Array.from({ length: BLOCK }, (_, n) => Math.sin(angle(n)));

const CLEAR_SHARE = 0.5;
/** Keeps a tone going: AMR 12.2 can run away on a steady tone and clip. White noise has a share of 0.025. */
const DISTORTED_SHARE = 0.15;
const MIN_AMPLITUDE = 30;
// In blocks of 10 ms.
const MIN_LENGTH = 40;
const MIN_CLEAR = 15;
const MAX_GAP = 30;
/** A speech codec takes a while to follow a reversal. */
const REVERSAL_SPAN = 6;
const MIN_REVERSAL_GAP = 30;

/** Finds the echo canceller disabling tone and counts its phase reversals. */
export class NecDetector {
  private block = 0;
  private first = 0;
  private last = 0;
  private toneBlocks = 0;
  private clearBlocks = 0;
  private reversals = 0;
  private lastReversal = 0;
  /** By block; NaN where there was no clear tone. */
  private readonly phases = new Float64Array(8).fill(NaN);
  /** The summed step from block to block, as a phasor: the tone may be some hertz off. */
  private readonly drift = new Float64Array(2);

  constructor(private readonly emit: (event: NecEvent) => void) {}

  process(frame: Int16Array): void {
    if (this.toneBlocks === 0 && isSilent(frame)) {
      this.block += FRAME_SAMPLES / BLOCK;
      this.phases.fill(NaN);
      return;
    }
    for (let start = 0; start < FRAME_SAMPLES; start += BLOCK, this.block++) {
      let real = 0;
      let imaginary = 0;
      let energy = 0;
      let sum = 0;
      for (let n = 0; n < BLOCK; n++) {
        const sample = frame[start + n];
        real += sample * COSINE[n];
        imaginary += sample * SINE[n];
        energy += sample * sample;
        sum += sample;
      }
      // A DC offset is no sound.
      energy -= (sum * sum) / BLOCK;
      const tone = (2 * (real * real + imaginary * imaginary)) / BLOCK;
      const share = tone > (BLOCK * MIN_AMPLITUDE ** 2) / 2 ? tone / energy : 0;
      const clear = share > CLEAR_SHARE;
      this.phases[this.block & 7] = clear ? Math.atan2(imaginary, real) : NaN;
      if (clear) this.clearBlocks++;
      if (clear || (this.toneBlocks && share > DISTORTED_SHARE)) this.follow();
      else if (this.toneBlocks && this.block - this.last > MAX_GAP) this.finish();
    }
  }

  finish(): void {
    const { toneBlocks, clearBlocks, first, last } = this;
    this.toneBlocks = this.clearBlocks = 0;
    if (clearBlocks < MIN_CLEAR || toneBlocks < MIN_LENGTH || 2 * toneBlocks < last - first) return;
    this.emit({ type: 'NEC', start: first * BLOCK, end: (last + 1) * BLOCK, phaseReversals: this.reversals });
  }

  private follow(): void {
    const { block, phases, drift } = this;
    if (this.toneBlocks++ === 0) {
      this.first = this.lastReversal = block;
      this.reversals = 0;
      drift.fill(0);
    }
    this.last = block;
    const step = phases[block & 7] - phases[(block - 1) & 7];
    if (!Number.isNaN(step)) {
      drift[0] += Math.cos(step);
      drift[1] += Math.sin(step);
    }
    const turn =
      phases[block & 7] -
      phases[(block - REVERSAL_SPAN) & 7] -
      REVERSAL_SPAN * Math.atan2(drift[1], drift[0]);
    if (Math.cos(turn) < -0.5 && block - this.lastReversal > MIN_REVERSAL_GAP) {
      this.reversals++;
      this.lastReversal = block;
    }
  }
}
