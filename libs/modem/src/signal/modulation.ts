// TS 26.267 5.1.4 and 6.1.3
import type { ModulatorMode } from '../constants';

export const PULSE = [40, -200, 560, -991, -1400, 7636, 15000, 7636, -1400, -991, 560, -200, 40] as const;
export const PULSE_CENTRE = 6;
export const PULSE_PEAK = PULSE[PULSE_CENTRE];

export interface Alphabet {
  /** Samples in a modulation frame. */
  length: number;
  /** Where the pulse peaks for each cyclic shift. */
  peaks: readonly number[];
  /** By symbol. The second half mirrors the first with the sign changed. */
  waveforms: readonly Int16Array[];
}

function alphabet(length: number, leadingZeros: number, shifts: number): Alphabet {
  const starts = Array.from({ length: shifts }, (_, i) => leadingZeros + (i * length) / shifts);
  const positive = starts.map((start) => {
    const waveform = new Int16Array(length);
    PULSE.forEach((value, n) => (waveform[(start + n) % length] = value));
    return waveform;
  });
  const negative = positive.map((waveform) => waveform.map((value) => -value)).reverse();
  const peaks = starts.map((start) => (start + PULSE_CENTRE) % length);
  return { length, peaks, waveforms: [...positive, ...negative] };
}

export const UPLINK_ALPHABETS: Readonly<Record<ModulatorMode, Alphabet>> = {
  fast: alphabet(16, 3, 4),
  robust: alphabet(32, 5, 4),
};

export const DOWNLINK_ALPHABET = alphabet(32, 0, 8);
