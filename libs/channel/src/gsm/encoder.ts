// GSM 06.10 5.2
import { FRAME_SAMPLES } from '#modem';
import { headroom, largestMagnitude, multiply, multiplyRounded, saturate } from './arithmetic';
import { Excitation, MAX_LAG, normalised } from './excitation';
import { LpcAnalyser, ReflectionCoefficients, SECTIONS } from './lpc';
import { type GsmParameters, ORDER, PULSES, SUBFRAME_SAMPLES, SUBFRAMES } from './parameters';

// Tables 5.3a, 5.4 and 5.5
const GAIN_LIMITS = [6554, 16384, 26214];
const WEIGHTING = Int16Array.of(-134, -374, 0, 2054, 5741, 8192, 5741, 2054, 0, -374, -134);
const INVERSE_MANTISSAS = [29128, 26215, 23832, 21846, 20165, 18725, 17476, 16384];
const MARGIN = 5;

export class GsmEncoder {
  private readonly analyser = new LpcAnalyser();
  private readonly reflection = new ReflectionCoefficients();
  private readonly excitation = new Excitation();
  private readonly lattice = new Int16Array(ORDER);
  private readonly signal = new Int16Array(FRAME_SAMPLES);
  private readonly scaled = new Int16Array(SUBFRAME_SAMPLES);
  private readonly error = new Int16Array(SUBFRAME_SAMPLES + 2 * MARGIN);
  private readonly weighted = new Int16Array(SUBFRAME_SAMPLES);
  /** The last input, the offset filter's 32-bit state and its last output. */
  private readonly memory = new Int32Array(3);

  encode(frame: Int16Array, parameters: GsmParameters): void {
    this.preprocess(frame);
    this.analyser.analyse(this.signal, parameters.ratios);
    this.reflection.startFrame(parameters.ratios);
    for (let section = 0; section < 4; section++) this.whiten(section);
    this.excitation.startFrame();
    for (let subframe = 0; subframe < SUBFRAMES; subframe++) {
      this.findPitch(parameters, subframe);
      this.excitation.predict(parameters, subframe);
      this.weigh(subframe);
      this.quantise(parameters, subframe);
      this.excitation.addPulses(parameters, subframe);
    }
  }

  private preprocess(frame: Int16Array): void {
    const { memory, signal } = this;
    for (let n = 0; n < FRAME_SAMPLES; n++) {
      const input = (frame[n] >> 3) << 2;
      const leak = Math.imul(memory[1] >> 15, 32735) + multiplyRounded(memory[1] & 0x7fff, 32735);
      memory[1] = ((input - memory[0]) << 15) + leak;
      memory[0] = input;
      const centred = (memory[1] + 16384) >> 15;
      signal[n] = saturate(centred + multiplyRounded(memory[2], -28180));
      memory[2] = centred;
    }
  }

  /** Turns one section of the signal into the short-term residual. */
  private whiten(section: number): void {
    const { signal, lattice } = this;
    const coefficients = this.reflection.of(section);
    for (let n = SECTIONS[section]; n < SECTIONS[section + 1]; n++) {
      let forward = signal[n];
      let backward = forward;
      for (let i = 0; i < ORDER; i++) {
        const delayed = lattice[i];
        lattice[i] = backward;
        backward = saturate(delayed + multiplyRounded(coefficients[i], forward));
        forward = saturate(forward + multiplyRounded(coefficients[i], delayed));
      }
      signal[n] = forward;
    }
  }

  private findPitch({ lags, gains }: GsmParameters, subframe: number): void {
    const { signal, scaled } = this;
    const past = this.excitation.samples;
    const start = subframe * SUBFRAME_SAMPLES;
    const largest = largestMagnitude(signal, start, SUBFRAME_SAMPLES);
    const scale = largest === 0 ? 6 : Math.max(0, 6 - headroom(largest << 16));
    for (let n = 0; n < SUBFRAME_SAMPLES; n++) scaled[n] = signal[start + n] >> scale;

    let best = 0;
    lags[subframe] = SUBFRAME_SAMPLES;
    for (let lag = SUBFRAME_SAMPLES; lag <= MAX_LAG; lag++) {
      const from = MAX_LAG + start - lag;
      let sum = 0;
      for (let n = 0; n < SUBFRAME_SAMPLES; n++) sum = (sum + Math.imul(scaled[n], past[from + n])) | 0;
      if (sum <= best) continue;
      best = sum;
      lags[subframe] = lag;
    }
    let power = 0;
    for (let n = 0, from = MAX_LAG + start - lags[subframe]; n < SUBFRAME_SAMPLES; n++) {
      power += 2 * (past[from + n] >> 3) ** 2;
    }
    gains[subframe] = codeGain((best << 1) >> (6 - scale), power);
  }

  /** Low-passes what the long-term prediction leaves. */
  private weigh(subframe: number): void {
    const { signal, error, weighted } = this;
    const prediction = this.excitation.samples;
    for (let n = 0, at = subframe * SUBFRAME_SAMPLES; n < SUBFRAME_SAMPLES; n++, at++) {
      error[MARGIN + n] = saturate(signal[at] - prediction[MAX_LAG + at]);
    }
    for (let n = 0; n < SUBFRAME_SAMPLES; n++) {
      let sum = 4096;
      for (let i = 0; i < WEIGHTING.length; i++) sum = (sum + Math.imul(error[n + i], WEIGHTING[i])) | 0;
      weighted[n] = saturate(sum >> 13);
    }
  }

  private quantise({ grids, maxima, pulses }: GsmParameters, subframe: number): void {
    const { weighted } = this;
    let grid = 0;
    for (let candidate = 0, best = 0; candidate < 4; candidate++) {
      let energy = 0;
      for (let i = 0; i < PULSES; i++) energy += (weighted[candidate + 3 * i] >> 2) ** 2;
      if (energy <= best) continue;
      best = energy;
      grid = candidate;
    }
    const largest = largestMagnitude(weighted, grid, PULSES, 3);
    const exponent = 32 - Math.clz32(largest >> 9);
    grids[subframe] = grid;
    maxima[subframe] = (largest >> (exponent + 5)) + 8 * exponent;
    const scale = normalised(maxima[subframe]);
    for (let i = 0; i < PULSES; i++) {
      const full = weighted[grid + 3 * i] << (6 - (scale >> 3));
      pulses[subframe * PULSES + i] = (multiply(full, INVERSE_MANTISSAS[scale & 7]) >> 12) + 4;
    }
  }
}

function codeGain(correlation: number, power: number): number {
  if (correlation <= 0) return 0;
  if (correlation >= power) return 3;
  const shift = headroom(power);
  let code = 0;
  while (code < 3 && (correlation << shift) >> 16 > multiply((power << shift) >> 16, GAIN_LIMITS[code]))
    code++;
  return code;
}
