// GSM 06.10 Table 1.1

export const ORDER = 8;
export const SUBFRAMES = 4;
export const SUBFRAME_SAMPLES = 40;
export const PULSES = 13;

/** What the encoder sends for one frame. */
export class GsmParameters {
  /** Coded log-area ratios, signed. */
  readonly ratios = new Int16Array(ORDER);
  readonly lags = new Int16Array(SUBFRAMES).fill(SUBFRAME_SAMPLES);
  readonly gains = new Int16Array(SUBFRAMES);
  readonly grids = new Int16Array(SUBFRAMES);
  /** Coded block amplitudes. */
  readonly maxima = new Int16Array(SUBFRAMES);
  readonly pulses = new Int16Array(SUBFRAMES * PULSES).fill(4);
}
