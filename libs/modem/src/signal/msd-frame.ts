// TS 26.267 5.1.5, Table 2a
import { FRAME_SAMPLES, type ModulatorMode } from '../constants';
import { UPLINK_ALPHABETS } from './modulation';
import { FRAGMENT_SAMPLES } from './sync-frame';

/** A data field, in samples from the start of its MSD data frame. A sync fragment follows at `end`. */
export interface DataPart {
  start: number;
  end: number;
  firstSymbol: number;
  symbols: number;
}

export interface MsdFrameFormat {
  parts: readonly DataPart[];
  samples: number;
}

function format(mode: ModulatorMode, mutedFrames: readonly number[]): MsdFrameFormat {
  let position = 0;
  const parts = [150, 150, 160].map((symbols, i) => {
    const start = position + mutedFrames[i] * FRAME_SAMPLES;
    const end = start + symbols * UPLINK_ALPHABETS[mode].length;
    position = end + FRAGMENT_SAMPLES;
    return { start, end, firstSymbol: 150 * i, symbols };
  });
  return { parts, samples: position + mutedFrames[3] * FRAME_SAMPLES };
}

export const MSD_FRAME_FORMATS: Readonly<Record<ModulatorMode, MsdFrameFormat>> = {
  fast: format('fast', [1, 2, 2, 3]),
  robust: format('robust', [1, 4, 4, 3]),
};
